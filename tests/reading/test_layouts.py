"""Each layout, under many names and in many styles, is read rightly or refused with safe advice.

A layout is a function of a random source. It gives the columns, and the units that they hold as
(time, failed, count).
"""

import csv
import datetime
import random
from collections import Counter

import pytest

# The last name in each list is one that the reader has never heard of.
TIME = ["time", "Hours", "cycles", "Zeit", "heures", "Betriebsstunden", "wiek"]
STATUS = ["status", "Event", "Zustand", "stan"]
FAILED = ["failures", "Failed", "No. failed", "deaths", "Ausfälle", "défaillances", "awarie"]
REMOVED = ["suspensions", "Censored", "withdrawn", "zensiert", "retirados", "wycofane"]
SEEDS = range(15)


def lives(pick, n=None):
    return sorted(pick.sample(range(30, 3000), n or pick.randint(6, 12)))


def readouts(pick):
    n = pick.randint(5, 7)
    weeks = list(range(1, n + 1))
    return pick.choice([weeks, [50 * w for w in weeks], [24, 48, 168, 500, 1000, 2000, 5000][:n]])


def mixed(pick, n, choices=(0, 1, 1)):
    """Values in any order, among which is each choice."""
    values = [*choices, *pick.choices(choices, k=n - len(choices))]
    return pick.sample(values, n)


def status(pick, failed):
    codes = pick.choice([("S", "F"), ("running", "failed"), ("censored", "dead")])
    return {pick.choice(STATUS[:3]): [codes[value] for value in failed]}


def table_units(times, failures, removed):
    return [(t, 1, d) for t, d in zip(times, failures, strict=True)] + [
        (t, 0, c) for t, c in zip(times, removed, strict=True)
    ]


def plain(times, failed):
    return [(time, value, 1) for time, value in zip(times, failed, strict=True)]


def progressive(pick):
    times = lives(pick)
    removed = [*mixed(pick, len(times) - 1, (0, 0, 0, 0, 2)), pick.randint(2, 9)]
    name = pick.choice(["R", "R_i", "removals", *REMOVED])
    return {pick.choice(TIME): times, name: removed}, table_units(times, [1] * len(times), removed)


def life_table(pick):
    times = readouts(pick)
    failures = mixed(pick, len(times), (1, 3, 4, 0))
    removed = [*mixed(pick, len(times) - 1, (0, 0, 0, 2)), 30]
    columns = {pick.choice(TIME): times, pick.choice(FAILED): failures}
    zero = pick.choice([0, ""])
    columns[pick.choice(REMOVED)] = [value or zero for value in removed]
    return columns, table_units(times, failures, removed)


def readout(pick):
    times = readouts(pick)
    failures = mixed(pick, len(times), (1, 2, 5))
    removed = [0] * len(times)
    removed[-1] = 40
    after = pick.random() < 0.3
    removed[2] = 0 if after else pick.choice([0, 7])
    on_test = [sum(failures[i + after :]) + sum(removed[i:]) for i in range(len(times))]
    name = pick.choice(["on test", "n.risk", "im Test", "N", "remaining", "badane"])
    columns = {pick.choice(TIME): times, pick.choice(FAILED): failures, name: on_test}
    return columns, table_units(times, failures, removed)


def two_lists(pick):
    failures, others = lives(pick, pick.choice([4, 7])), [*lives(pick, 3), 3000, 3000]
    first, second = pick.choice(
        [
            ("Failures", "Suspensions"),
            ("failure time", "censoring time"),
            ("Failed at (h)", "Still running (h)"),
            ("Ausfälle", "Zensiert"),
            ("awarie", "wycofane"),
        ]
    )
    units = plain(failures, [1] * len(failures)) + plain(others, [0] * 5)
    return {
        first: failures + [""] * (5 - len(failures)),
        second: others + ["", ""] * (len(failures) > 5),
    }, units


def a_time_in_either_column(pick):
    times = pick.sample(lives(pick, 8), 8)
    failed = mixed(pick, 8)
    rows = list(zip(times, failed, strict=True))
    columns = {
        "serial": [f"P{i}" for i in range(8)],
        "hours at failure": [time if value else "" for time, value in rows],
        "hours running": ["" if value else time for time, value in rows],
    }
    return columns | pick.choice([{}, status(pick, failed)]), plain(times, failed)


def status_for_each_group(pick):
    times, failed = lives(pick, 9), mixed(pick, 9)
    names = pick.choice([["Group A", "Group B"], ["Control", "Drug 1", "Drug 2"], ["alt", "neu"]])
    columns = {
        name: [value if row % len(names) == at else "" for row, value in enumerate(failed)]
        for at, name in enumerate(names)
    }
    return {pick.choice(TIME): times} | columns, plain(times, failed)


def ends(pick):
    times = lives(pick)
    failed, none = mixed(pick, len(times)), pick.choice(["", "Inf", "NA", -1, "*", 99999])
    lower, upper = pick.choice([("left", "right"), ("L", "R"), ("time1", "time2"), ("od", "do")])
    uppers = [time if value else none for time, value in zip(times, failed, strict=True)]
    return {lower: times, upper: uppers}, plain(times, failed)


def dates(pick):
    times = lives(pick)
    failed = mixed(pick, len(times))
    starts = [datetime.date(2012, 3, 25) + datetime.timedelta(pick.randrange(900)) for _ in times]
    stops = [start + datetime.timedelta(time) for start, time in zip(starts, times, strict=True)]
    style = pick.choice(
        ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%Y%m%d", "%d-%b-%y", "%B %d, %Y", None]
    )

    def written(day):
        return day.strftime(style) if style else (day - datetime.date(1899, 12, 30)).days

    start, stop = pick.choice(
        [("install date", "end date"), ("start", "end"), ("Einbau", "Ausbau"), ("od", "do")]
    )
    columns = {start: list(map(written, starts))}
    if pick.random() < 0.7:
        columns |= {stop: list(map(written, stops))} | status(pick, failed)
    else:
        rows = list(zip(map(written, stops), failed, strict=True))
        columns["failure date"] = [day if value else "" for day, value in rows]
        columns["last seen"] = ["" if value else day for day, value in rows]
    other = {pick.choice(["cost", "age", "cena"]): [pick.randint(20, 90) for _ in times]}
    return columns | pick.choice([{}, other]), plain(times, failed)


def counts_under_any_name(pick):
    times = lives(pick, 6)
    failed, counts = [1, 1, 1, 0, 1, 0], [*mixed(pick, 3, (1, 2, 3)), 9, 2, pick.randint(12, 90)]
    name = pick.choice(["amount", "number of events", "Stück", "total", "#", "ile"])
    columns = {pick.choice(TIME[:5]): times, name: counts} | status(pick, failed)
    return columns, list(zip(times, failed, counts, strict=True))


def survivors_marked(pick):
    times = [*lives(pick, 6), 5000, 5000]
    failed = [1] * 6 + [0] * 2
    name, failures, survivor = pick.choice(
        [
            ("runout", [0], 1),
            ("Durchläufer", ["no"], "yes"),
            ("wynik", [0], 1),
            ("wynik", ["awaria"], "sprawny"),
            ("cause", ["seal", "shaft", "motor"], ""),
            ("powód", ["wał", "silnik", "pas"], ""),
            ("mode", ["seal", "shaft", "motor"], "none"),
            ("uwagi", [""], "running"),
        ]
    )
    marks = mixed(pick, 6, failures) + [survivor] * 2
    return {pick.choice(TIME): times, name: marks}, plain(times, failed)


def inspections(pick):
    grid = [0, *readouts(pick)]
    at = [0, 1, 2, *pick.choices(range(len(grid) - 1), k=4)]
    lower, upper = pick.choice([("lower", "upper"), ("from", "hours"), ("od", "do"), ("a", "b")])
    columns = {lower: [grid[i] for i in at] + [grid[-1]], upper: [grid[i + 1] for i in at]}
    if pick.random() < 0.5:
        return columns | {upper: [*columns[upper], ""]}, "interval"
    return columns | {upper: [*columns[upper], grid[-1]]} | status(pick, [1] * 7 + [0]), "interval"


def found_at_one_inspection(pick):
    times = readouts(pick)
    columns = {pick.choice(TIME): times, pick.choice(FAILED): mixed(pick, len(times), (0, 3, 8))}
    name = pick.choice(["inspected", "tested", "n", "zbadane"])
    return columns | {name: mixed(pick, len(times), (20, 35, 50))}, "inspection"


def left_censored(pick):
    name = pick.choice(["left_censored", "linkszensiert", "before first check", "przed"])
    columns = {pick.choice(TIME[:5]): [20, 20, *lives(pick, 5)], name: [1, 1, 0, 0, 0, 0, 0]}
    return columns | status(pick, [1, 1, 1, 1, 0, 1, 0]), "left-"


def curve(pick):
    times = [6 * month for month in (1, 2, 3, 4, 6, 8)]
    shares = sorted(pick.sample(range(20, 99), 6), reverse=True)
    name = pick.choice(["Percent surviving", "S(t)", "survival", "Anteil intakt", "udział"])
    style = pick.choice([str, "{}%".format, lambda share: share / 100])
    return {pick.choice(TIME): times, name: list(map(style, shares))}, "survival curve"


def one_date(pick):
    days = [f"20{pick.randint(10, 24)}{pick.randint(1, 12):02}{day:02}" for day in range(1, 29, 5)]
    days = pick.choice(
        [days, [day[:4] for day in days], [f"{d[:4]}-{d[4:6]}-{d[6:]}" for d in days]]
    )
    other = pick.choice([{}, {"cost": lives(pick, 6)}, {"age": [3, 9, 4, 4, 7, 1]}])
    name = pick.choice(["failure date", "installed", "kiedy"])
    return {name: days} | other | status(pick, mixed(pick, 6)), "dates"


def late_entry(pick):
    entries = [pick.randint(45, 70) for _ in range(8)]
    name = pick.choice(["enter", "age in", "Eintrittsalter", "wejście"])
    columns = {name: entries, pick.choice(TIME[:5]): [age + pick.randint(1, 25) for age in entries]}
    return columns | status(pick, mixed(pick, 8)), name


def repairs(pick):
    rows = [
        (unit, time, time < 3000)
        for unit, repairs in zip((11, 15, 19), (3, 2, 0), strict=True)
        for time in [*lives(pick, 4)[:repairs], 3000]
    ]
    name, style = pick.choice(["machine id", "Anlage", "maszyna"]), pick.choice(["M{}", "{}"])
    units, times, failed = zip(*rows, strict=True)
    columns = {name: list(map(style.format, units)), pick.choice(TIME[:5]): times}
    return columns | status(pick, failed), name


def stress_levels(pick):
    name, levels = pick.choice([("temp", (85, 105, 125)), ("dostawca", "ABC"), ("lot", (1, 2, 3))])
    times = [pick.randint(100, 250) * scale for scale in (30, 9, 3) for _ in range(4)]
    columns = {name: [level for level in levels for _ in range(4)], pick.choice(TIME[:5]): times}
    return columns | status(pick, [0] + [1] * 11), name


@pytest.fixture
def write(tmp_path):
    def save(columns, pick):
        names = list(columns)
        # With nothing else to go by, failures stand before survivors, and lower before upper.
        if not {"awarie", "od", "time1", "a"} & set(names):
            pick.shuffle(names)
        path = tmp_path / "data.csv"
        with path.open("w", newline="", encoding="utf-8") as stream:
            writer = csv.writer(stream, delimiter=pick.choice(",;\t"))
            writer.writerows([names, *zip(*(columns[name] for name in names), strict=True)])
        return str(path)

    return save


@pytest.mark.parametrize(
    "layout",
    [
        progressive,
        life_table,
        readout,
        two_lists,
        a_time_in_either_column,
        status_for_each_group,
        ends,
        dates,
        counts_under_any_name,
        survivors_marked,
    ],
)
@pytest.mark.parametrize("seed", SEEDS)
def test_right_censored_data_are_read_at_once_or_by_following_the_advice(
    write, follow, layout, seed
):
    pick = random.Random(seed)
    columns, units = layout(pick)
    sample, _ = follow(write(columns, pick))
    expected = Counter()
    for time, failed, count in units:
        expected[time, failed] += count
    found = {(t, 1): n for t, n in zip(sample.failure_times, sample.failure_counts, strict=True)}
    found |= {
        (t, 0): n for t, n in zip(sample.censoring_times, sample.censoring_counts, strict=True)
    }
    assert found == +expected


@pytest.mark.parametrize(
    "layout", [inspections, found_at_one_inspection, left_censored, curve, one_date]
)
@pytest.mark.parametrize("seed", SEEDS)
def test_other_data_are_named_and_no_advice_leads_to_a_fit(write, follow, layout, seed):
    pick = random.Random(seed)
    columns, kind = layout(pick)
    with pytest.raises(ValueError, match=kind):
        follow(write(columns, pick))


@pytest.mark.parametrize("layout", [late_entry, repairs, stress_levels])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_column_that_undermines_the_fit_is_named_in_a_warning(write, follow, layout, seed):
    pick = random.Random(seed)
    columns, name = layout(pick)
    kind = {late_entry: "Late entry", repairs: "several rows", stress_levels: "--by"}[layout]
    (warning,) = follow(write(columns, pick))[1].warnings
    assert repr(name) in warning and kind in warning


@pytest.mark.parametrize("layout", [progressive, life_table, two_lists, dates, survivors_marked])
@pytest.mark.parametrize("seed", SEEDS)
def test_every_answer_to_every_question_ends_in_a_fit_or_a_refusal(write, explore, layout, seed):
    pick = random.Random(seed)
    columns, units = layout(pick)
    totals = [sample.total_time for sample, _ in explore(write(columns, pick)).values()]
    assert sum(time * count for time, _, count in units) in totals
