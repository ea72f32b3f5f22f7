"""Lifetimes between two dates."""

import re

import pytest

UNSURE = "in,out,status\n03/04/2021,05/06/2021,F\n01/02/2021,02/02/2021,S\n"
RUNNING = "installed,failed\n2021-03-02,2021-03-12\n2021-04-11,\n"
THREE = "built,installed,removed,status\n2020-01-01,2020-01-11,2020-01-31,failed\n"


@pytest.fixture
def read(tmp_path, follow):
    def times(text, flags=""):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        sample, reading = follow(tmp_path / "data.csv", flags)
        return list(sample.failure_times), list(sample.censoring_times), reading.time_label

    return times


@pytest.mark.parametrize(
    ("text", "message", "flags", "failures", "censored"),
    [
        (UNSURE, "(?s)--dates day-first.*--dates month-first", "--dates day-first", [63], [1]),
        (UNSURE, "'01/02/2021'", "--dates month-first", [63], [31]),
        (RUNNING, "Row 3.*--censored-times DATE", "--censored-times 2021-05-01", [10], [20]),
        (THREE, "--start", "--start installed --time removed", [20], []),
        ("failed on\n2021-01-15\n", "needs two", "--start 2021-01-01", [14], []),
    ],
)
def test_what_the_file_cannot_tell_is_asked(
    read, command, text, message, flags, failures, censored
):
    assert re.search(message, command(text).err)
    assert read(text, flags) == (failures, censored, "days")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b\n2021-03-02 08:00,2021-03-03T20:00:00\n", ([1.5], [], "days")),
        ("a,b\n3/13/2021 6:00 AM,3/13/2021 12:00 PM\n", ([0.25], [], "days")),
        ("a,b\n2021-03-02T00:00+06:00,2021-03-02T00:00Z\n", ([0.25], [], "days")),
        ("von;bis\n28. März 2021;2. Mai 2021\n", ([35], [], "days")),
        ("a,b\n2020年2月28日,2020年3月1日\n", ([2], [], "days")),
        ("built,scrapped,status\n2001,2010,F\n2003,2020,S\n", ([9], [17], "years")),
        ("a,b,hours\n2021-03-02,2021-03-04,31\n", ([31], [], "hours")),
        (
            "a,b,tyg\n2021-03-01,2021-03-08,1\n2021-03-01,2021-03-29,4\n2021-03-08,2021-03-29,3\n",
            ([1, 3, 4], [], "tyg"),
        ),
    ],
)
def test_ways_to_write_them(read, text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n2021-01-01,2021-03-01\n2021-02-01,2021-01-20\n", "Row 3.*before the start"),
        ("a,b\n2021-01-01,2021-03-01\n2021-01-01,2021-02-30\n2021-01-01,2021-04-01\n", "Row 3"),
        ("a,b\n13/04/2021,05/26/2022\n", "Row 2.*is not a date, written"),
        ("20220115\n20230630\n", "holds dates"),
        ("when,status\n202201,F\n202306,S\n202112,F\n", "holds dates"),
    ],
)
def test_a_bad_date_is_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
