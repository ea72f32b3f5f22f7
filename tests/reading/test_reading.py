"""Ordinary files are read exactly; doubtful ones are refused or questioned, never misread."""

import csv
import io
import random

import pytest

from wexp.reading import delimited, source

TABLE = "time,status\n10.5,1\n20,0\n1300,1\n"
UNITS = "10.5 20+ 1300"


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.rstrip(),
        *(TABLE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        TABLE.encode("utf-32"),
        ("Prüfung bei 20 °C\n" + TABLE).encode("cp1252"),
        ("Испытание насосов\n" + TABLE).encode("cp1251"),
        ("寿命試験の結果\n" + TABLE).encode("cp932"),
        TABLE.replace("\n", "\r\n"),
        TABLE.replace("\n", "\r"),
        TABLE.replace("\n", "\n\n") + ",\n,,\n",
        TABLE.replace("\n", ",\n"),
        TABLE.upper().replace(",", " ,  "),
        *(TABLE.replace(",", separator) for separator in ("\t", ";", "|", " ", "    ")),
        "sep=;\ntime;status\n10,5;1\n20;0\n1.300;1\n",
        'time,status\n"10,5",1\n20,0\n1 300,1\n',
        'time,status\n10.5,1.0\n2e1,0.0\n"1,300",1.0\n',
        "Failure times, second batch\n\n" + TABLE,
        "2024\n" + TABLE,
        "Temperature:,170\n" + TABLE,
        "# a comment\n" + TABLE,
        "# time status\n10.5 1\n20 0\n1300 1\n",
        "time,status\n(h),\n10.5,1\n20,0\n1300,1\n",
        "| time | status |\n|---|---|\n| 10.5 | 1 |\n| 20 | 0 |\n| 1300 | 1 |\n",
        ",time,status\n0,10.5,1\n1,20,0\n2,1300,1\n",
        '"time" "status"\n"1" 10.5 1\n"2" 20 0\n"3" 1300 1\n',
        "   time  status\n0  10.5       1\n1    20       0\n2  1300       1\n",
        "Time to failure   State\n10.5   failed\n20     still running\n1300   failed\n",
        "id,Life (h),Result\nA,10.5,Failed\nB,20,SUSPENDED\nC,1300,failed\n",
        "T,E\n10.5,TRUE\n20,FALSE\n1300,TRUE\n",
        "time,cens\n10.5,dead\n20,alive\n1300,dead\n",
        "time,status (0=failed)\n10.5,0\n20,1\n1300,0\n",
        "time,event,censored\n10.5,1,0\n20,0,1\n1300,1,0\n",
        "year,value,status\n2001,10.5,1\n2002,20,0\n2002,1300,1\n",
        "grade,time,status\naverage,10.5,1\ngood,20,0\naverage,1300,1\n",
        "time,sex\n10.5,F\n20+,M\n1300,F\n",
        "time,Failure (yes/no)\n10.5,yes\n20,no\n1300,yes\n",
        "unit number,time,status,qc\n4,10.5,1,ok\n2,20,0,ok\n9,1300,1,ok\n",
        "10.5,F\n20,S\n1300,F\n",
        "10.5\n20+\n1300\n",
        "Test 7\n10.5\n>20\n1300\n",
        "hours\n10,5\n20+\n1300\n",
        "1300, 10.5, 20+\n",
        "[1300, 10.5,\n 20+]\n",
        "c(1300, 10.5, 20+)",
    ],
)
def test_the_same_units_saved_another_way(read, content):
    assert read(content) == (UNITS, "")


@pytest.mark.parametrize(
    ("content", "units"),
    [
        ("5", "5"),
        ("failures,suspensions,remarks\n10,50,leak\n30,,\n", "10 30 50+"),
        ("id,failure time,hours running\nA,,90\nB,30,90\nC,,70\n", "30 70+ 90+"),
        ("kcycles\n7\n9\n", "7 9"),
        ("300 100 200", "100 200 300"),
        ("time\n120,340,560,780\n", "120 340 560 780"),
        ("cycles\n1,200,000\n2,300,000\n", "1200000 2300000"),
        ("1 2 3\n4 5\n", "1 2 3 4 5"),
        ("Bearing test hours\n10 20 30\n40 50 60\n", "10 20 30 40 50 60"),
        ("9 3 7 1 8\n6 2\n", "1 2 3 6 7 8 9"),
        ("9+ 3 7\n6 2 5+\n", "2 3 5+ 6 7 9+"),
        ("time\n0+\n1e-9\n2E+10\n", "0+ 1e-09 20000000000"),
        ("time,status,Count\n10,F,2\n20,S,1e9\n30,F,0\n", "10x2 20+x1000000000"),
        ("# of units,time,status\n3,10,F\n2,20,S\n", "10x3 20+x2"),
        ("Number in State,State F or S,State End Time\n1,F,10\n3,S,20\n", "10 20+x3"),
    ],
)
def test_lists_and_counts(read, content, units):
    assert read(content) == (units, "")


@pytest.mark.parametrize(
    ("content", "options", "units"),
    [
        ("time,status\n10,2\n20,1\n", {"failed": "2"}, "10 20+"),
        ("time,cens\n10,1\n20,0\n", {"failed": "1"}, "10 20+"),
        ("time,censored\n10,no\n20,yes\n", {"failed": "No"}, "10 20+"),
        ("time,isCensored\n10,0\n20,1\n", {"failed": "0"}, "10 20+"),
        ("time,pass/fail\n10,0\n20,1\n", {"failed": "0"}, "10 20+"),
        ("time,survival status\n10,0\n20,1\n", {"failed": "0"}, "10 20+"),
        ("# 0 = failed\ntime,status\n10,0\n20,1\n", {"failed": "0"}, "10 20+"),
        ("time,status\n10,wear\n20,ok\n30,crack\n", {"failed": "wear,crack"}, "10 20+ 30"),
        ("time,censored\n10,\n20,x\n", {"failed": ""}, "10 20+"),
        ("time,failed\n10,x\n20,\n", {"failed": "x"}, "10 20+"),
        ("days,Group A\n10,1\n20,0\n", {"event": "2"}, "10 20+"),
        ("time,d\n10,1\n20,0\n", {"event": "d"}, "10 20+"),
        ("time,smoking_status\n10,1\n20,0\n", {"event": "none"}, "10 20"),
        ("time,status\n10,\n20,\n", {"event": "none"}, "10 20"),
        ("time,event,dead\n10,1,0\n20,0,0\n", {"event": "event"}, "10 20+"),
        ("time,n\n10,1\n20,2\n30,3\n", {"count": "n"}, "10 20x2 30x3"),
        ("time,status,pieces\n10,1,4\n20,0,1 000\n", {"count": "pieces"}, "10x4 20+x1000"),
        ("time,status,k\n10,1,1\n15,1,1\n20,0,30\n", {"count": "k"}, "10 15 20+x30"),
        ("time,weight\n10,4\n20,7\n", {"count": "none"}, "10 20"),
        ("a,b\n10,15\n30,20\n", {"time": "B"}, "15 20"),
        ("start time,stop\n1,10\n5,20\n", {"time": "stop"}, "10 20"),
        ("10,1\n20,0\n", {"time": "1", "event": "2"}, "10 20+"),
        ("1 250\n2 980\n", {"time": "2"}, "250 980"),
        ("time\n100 200\n300 400\n", {"time": "all"}, "100 200 300 400"),
        ("Failure times (h):\n10, 20, 5\n40, 50\n", {"time": "all"}, "5 10 20 40 50"),
        ("1 250\n2 980\n", {"decimal": "point"}, "1250 2980"),
        ("hours\n1,250\n980\n", {"decimal": "point"}, "980 1250"),
        ("hours\n1.250\n980\n", {"decimal": "comma"}, "980 1250"),
        ("10,5\n20,25\n", {"decimal": "comma"}, "10.5 20.25"),
    ],
)
def test_a_doubt_is_refused_and_the_flag_it_names_settles_it(read, content, options, units):
    with pytest.raises(ValueError, match=f"--{next(iter(options))}"):
        read(content)
    assert read(content, **options)[0] == units


@pytest.mark.parametrize("bad", ["-3", "0", "abc", "12 hours", "(12)", "NA", '""', "#N/A", "1e999"])
@pytest.mark.parametrize("position", [0, 1, 3])
@pytest.mark.parametrize("status", ["", ",1", ",failed"])
def test_a_bad_time_is_refused_by_its_row(read, bad, position, status):
    times = ["10", "20", "30"]
    times.insert(position, bad)
    lines = ["time,status" if status else "time", *(time + status for time in times)]
    with pytest.raises(ValueError, match=rf"^Row {position + 2}\b"):
        read("\n".join(lines))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("time,status\n", "no rows of data"),
        ("1O\n10\n20\n", "Row 1"),
        ("ten,failed\n10,failed\n20,censored\n", "Row 1.*not a number"),
        ("id,x\nA,\nB,10\nC,20\n", "Row 2.*missing"),
        ("10, 2o, 30, x\n", "Row 1.*'2o'"),
        ("title\n\n# note\ntime\n\n10\n-1\n", "Row 7.*negative"),
        ("time,status\n10,1\n20,\n30,0\n", "Row 3 has a missing status"),
        ("time,status\n10,failed\n20,faild\n30,censored\n", "'faild' in row 3"),
        ("time,status\n10,failed\n20,left censored\n", "Row 3.*only right censoring"),
        ("time,status\n10+,1\n20,0\n", "Row 2.*marked as censored"),
        ("time,status\n10,5,1\n20,0\n", "Row 2 has 3"),
        ('time,status\n10,1\n20,"0\n30,1\n40,1\n', "Row 3.*quotation mark"),
        ("time;status\n1.5;1\n2,5;0\n", "mixes decimal"),
        ("time,count\n10,1.5\n", "Row 2.*not a count"),
        ("time,count\n10,-1\n", "Row 2.*not a count"),
        ("time,count\n10,0\n", "Every count is 0"),
        ("id,time\nA,10\nB,20\nTotal,30\n", "Row 4.*summary"),
        ("id,time\nA,10\nB,20\nMean,15\n", "Row 4.*summary"),
        ("time,unit\n10,hours\n20,days\n", "several units of time"),
        ("time,failures\n10,1\n20,3\n30,2\n", "no column counts the units that did not fail"),
        ("failures,suspensions\n10,50\n,90\n30,90\n", "Row 2.*two lists"),
        ("time\n<10\n20\n", "Row 2.*Only right censoring"),
        ("span,failures,removed\n0-10,2,1\n10-20,3,9\n", "Row 2.*an interval"),
        ("time,failed,censored\n10,1,0\n20,1,1\n30,0,1\n", "Several columns"),
        ("time,event,censored\n10,1,1\n20,0,0\n", "Several columns"),
        ("time,status\n10,0\n20,S\n30,F\n", "'0' in row 2"),
        ("time,unit,status\n,hours,F\n10,hours,F\n20,hours,S\n", "Row 2.*missing"),
        ("time,status\nday one,failed\n10,failed\n", "Row 2.*not a number"),
        ("time,status\nhours,0=failed\n10,1\n20,0\n", "does not mean a failure"),
        ("status\n1\n1\n", "no column of lifetimes"),
        (b"\xd0\xcf\x11\xe0 old Excel", "save it as"),
        (b"PK\x03\x04 cut short", "damaged"),
        (bytes(range(256)), "not text"),
    ],
)
def test_an_error_names_the_cause(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("l2\n10\n20\n", "Row 1, 'l2'"),
        ("time,note\n10,a\n20,b\n30,c\n40,not failed yet\n", "--event note"),
        ("time,status,units\n10,1,100\n20,0,300\n", "--count units"),
        ("time,status,k\n10,1,1\n15,1,3\n20,0,2\n", "--count k"),
        ("time,status,failure mode\n10,1,wear\n20,0,\n30,1,crack\n", "'failure mode'"),
        ("time,status,num_nodes\n10,1,5\n20,0,0\n30,1,2\n", "--count num_nodes"),
        ("cycles,Frequency\n10,50\n20,50\n", "hertz"),
        ("T,x\n170,10\n180,25\n", "--time"),
        ("time,status\n10,0\n20,0\n50,1\n50,1\n", "outlasted the test"),
        ("entry,time\n3,10\n7,25\n", "Late entry"),
        ("id,time,status\n# 1,10,1\nx,30,1\n", "looks like a row of data"),
    ],
)
def test_a_lesser_doubt_is_a_warning(read, content, named):
    assert named in read(content)[1]


def test_a_suggested_flag_never_repeats_a_name_that_a_shell_would_expand(read):
    with pytest.raises(ValueError, match="--event 2 "):
        read("time,it's $HOME\n10,1\n20,0\n")


@pytest.mark.parametrize("seed", range(150))
def test_random_tables_in_random_styles(read, seed):
    pick = random.Random(seed)
    times = sorted(pick.sample(range(1, 99_999), pick.randint(2, 12)))
    units = [(time / 100, pick.random() < 0.6, pick.randint(1, 4)) for time in times]
    separator = pick.choice(",;\t ")
    mark = "." if separator == "," else pick.choice(".,")
    no, yes = pick.choice([("0", "1"), ("Censored", "Failed"), ("S", "failure"), ("no", "yes")])
    columns = [
        [
            pick.choice(["time", "Hours", "life_h"]),
            *(f"{u[0]:.2f}".replace(".", mark) for u in units),
        ],
        [pick.choice(["status", "EVENT", "failed"]), *(yes if u[1] else no for u in units)],
        [pick.choice(["count", "Qty"]), *(u[2] for u in units)],
        *pick.choice([[], [["serial", *(f"SN {time}" for time in times)]]]),
    ]
    pick.shuffle(columns)
    text = io.StringIO(pick.choice(["", "Life test of the new pumps in hall B\n\n"]))
    text.seek(0, io.SEEK_END)
    quoting = pick.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(zip(*columns, strict=True))
    expected = " ".join(
        f"{time:g}{'' if failed else '+'}{f'x{count}' if count > 1 else ''}"
        for time, failed, count in units
    )
    assert read(text.getvalue().encode(pick.choice(["utf-8", "utf-16"]))) == (expected, "")


@pytest.mark.parametrize(
    ("module", "limit", "content"),
    [
        (source, "MOST_BYTES", "10\n" * 50),
        (source, "MOST_ROWS", "10\n" * 300),
        (delimited, "MOST_CELLS", "1,2,3\n" * 50),
        (delimited, "MOST_CELLS", "1  2  3\n" * 50),
    ],
)
def test_size_limits(read, monkeypatch, module, limit, content):
    monkeypatch.setattr(module, limit, 100)
    with pytest.raises(ValueError, match="beyond the limit"):
        read(content)


def test_two_times_on_one_line_are_questioned(read):
    assert "'30 400' is read as one time" in read("12\n25\n30 400\n510\n")[1]
    assert read("120\n850\n1 400\n2 900\n510\n") == ("120 510 850 1400 2900", "")


@pytest.mark.parametrize(
    ("content", "unit"),
    [
        ("Life (hrs)\n5\n", "hours"),
        ("os_days\n5\n", "days"),
        ("t\n5 d\n", "days"),
        ("t\n5\n", None),
    ],
)
def test_the_unit_comes_from_the_cells_or_the_name(follow, saved, content, unit):
    assert follow(saved(content))[1].time_unit == unit
