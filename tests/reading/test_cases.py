"""Small invented files, one for each layout. The log-likelihoods were found by brute force."""

from pathlib import Path

import pytest

import wexp

CASES = Path(__file__).parent / "cases"


@pytest.mark.parametrize(
    ("name", "tempting", "n", "failures", "loglik"),
    [
        ("progressive_R.csv", "", 21, 8, -28.89715),
        ("life_table.csv", "", 50, 17, -59.85706),
        ("failures_suspensions.csv", "--time Failures --count Suspensions", 10, 5, -40.54652),
        ("two_lists.xlsx", "--time failures", 8, 5, -38.50864),
        ("number_of_events.xlsx", "", 17, 6, -50.5051),
        ("left_right.csv", "--time left", 17, 5, -43.51194),
        ("dates_and_cost.csv", "", 5, 3, -22.83677),
        ("runout_flag.csv", "--event runout", 6, 4, -60.34121),
        ("readout.csv", "--count failures", 50, 16, -153.27384),
        ("status_under_group_name.csv", "", 10, 6, -35.96387),
        ("count_named_amount.csv", "", 72, 7, -68.79259),
        ("cause_blank_if_running.csv", "", 8, 5, -38.90743),
        ("one_column_header.txt", "", 6, 6, -28.42518),
    ],
)
def test_right_censored_data(follow, name, tempting, n, failures, loglik):
    sample, reading = follow(CASES / name)
    assert (sample.n, sample.failures) == (n, failures)
    assert wexp.mle(sample).loglik == pytest.approx(loglik, abs=1e-4)
    assert reading.warnings == []
    if name == "failures_suspensions.csv":
        with pytest.raises(ValueError, match="--censored-times"):
            follow(CASES / name, tempting)
    else:
        assert follow(CASES / name, tempting)[0].total_time == sample.total_time


@pytest.mark.parametrize(
    ("name", "tempting", "named"),
    [
        ("date_as_digits.csv", "", "date"),
        ("last_inspected.csv", "", "Last Inspected"),
        ("lower_upper.csv", "--time upper", "interval"),
        ("interval_open_end.csv", "--time upper", "interval"),
        ("start_stop_year.csv", "", "start"),
        ("percent_surviving.csv", "", "Percent surviving"),
        ("left_censored_flag.csv", "--event status", "left_censored"),
    ],
)
def test_other_data_stop_whatever_the_flag(follow, name, tempting, named):
    for flags in ("", tempting):
        with pytest.raises(ValueError, match=named):
            follow(CASES / name, flags)


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("enter_column.csv", "enter"),
        ("repair_history.csv", "machine id"),
        ("stress_levels.csv", "temp"),
    ],
)
def test_a_doubtful_fit_has_a_warning(follow, name, named):
    (warning,) = follow(CASES / name)[1].warnings
    assert repr(named) in warning


def test_the_unit_of_times_from_dates_is_stated(follow):
    sample, reading = follow(CASES / "only_dates.csv")
    assert (list(sample.failure_times), list(sample.censoring_times)) == ([195, 319], [810])
    assert reading.time_label == "days"
    assert reading.notes == ["The times are in days, from 'installed' to 'removed'."]


def test_naming_every_role_turns_a_stop_into_a_warning(follow):
    sample, reading = follow(CASES / "last_inspected.csv", "--time 4 --event 3")
    assert sample.n == 20 and "give an interval" in reading.warnings[0]
