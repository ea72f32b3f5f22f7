"""How a run departs from the paper's settings, and so which comparisons it cannot support."""

from collections.abc import Iterator

from wexp.study.audit import published
from wexp.study.audit.published import OF_INTERVAL, Number
from wexp.study.audit.thresholds import LOOSEST_TOLERANCE
from wexp.study.results import Results

# The paper states none of these. Less effort than this would not be a fair attempt at it.
FEWEST_RESAMPLES = 1000
FEWEST_DRAWS = 10_000
FEWEST_ITERATIONS = 1000

_NO_CELL = "this cell was not simulated"


def of_number(number: Number, results: Results) -> list[str]:
    """Why this run says nothing about `number`; empty if it does."""
    found = list(_of_table(number, results) if number.cell else _of_data(number, results))
    level = results.settings["level"]
    if number.measure in OF_INTERVAL and level != published.LEVEL:
        found.append(f"the level is {level:g}, not {published.LEVEL:g}")
    return [*found, *_of_effort(number, results)]


def of_run(results: Results, *, tables: bool | None = None) -> list[str]:
    """Each departure once: for the tables, for the data analysis, or for both."""
    numbers = [x for x in results.published.numbers if tables in (None, bool(x.cell))]
    found = dict.fromkeys(reason for x in numbers for reason in of_number(x, results))
    missing = [cell for cell in results.published.cells if cell not in results.cells]
    summary = f"the run lacks {len(missing)} of the paper's {len(results.published.cells)} cells"
    return [summary if reason == _NO_CELL else reason for reason in found]


def _of_table(number: Number, results: Results) -> Iterator[str]:
    if number.cell not in results.cells:
        yield _NO_CELL
    for name, truth in published.TRUTH.items():
        if (used := results.settings["simulation"][name]) != truth:
            yield f"the true {name} is {used:g}, not {truth:g}"
    if number.prior and results.weights(number.method) != published.PRIORS[number.prior]:
        yield f"{number.method.title()} is simulated under another prior than the paper's"


def _of_data(number: Number, results: Results) -> Iterator[str]:
    times = results.row("guinea_pigs/samples.csv", sample="complete")["failure_times"].split()
    if (len(times), sum(map(float, times))) != published.DATA:
        yield "the guinea-pig data are not the paper's"
    used = results.settings["guinea_pigs"]["schemes"].get(number.sample)
    if used != published.SCHEMES.get(number.sample):
        yield f"scheme {number.sample[-1]} is not the paper's"
    if number.prior and not results.prior_named(published.PRIORS[number.prior]):
        yield f"no configured prior is the paper's {number.prior} one"


def _of_effort(number: Number, results: Results) -> Iterator[str]:
    methods, replicates = results.settings["methods"], results.settings["simulation"]["replicates"]
    is_bootstrap = number.parameter == "alpha" and number.measure in OF_INTERVAL
    # In the tables, Lindley and the bootstrap rest on the configured EM too.
    by_em = number.method == "mle" and not is_bootstrap
    if by_em or (number.cell and number.method != "gibbs"):
        em = methods["em"]
        if em["tolerance"] > LOOSEST_TOLERANCE or em["max_iterations"] < FEWEST_ITERATIONS:
            yield "EM may stop early"
    if not number.cell:
        return
    if replicates < published.REPLICATES:
        yield f"a cell has {replicates} replicates, not {published.REPLICATES:,}"
    draws = methods["gibbs"]["sweeps"] - methods["gibbs"]["burn_in"]
    if number.method == "gibbs" and draws < FEWEST_DRAWS:
        yield f"a chain keeps fewer than {FEWEST_DRAWS:,} draws"
    resamples = methods["bootstrap"]["resamples"]
    if number.method == "mle" and is_bootstrap and resamples < FEWEST_RESAMPLES:
        yield f"a bootstrap has fewer than {FEWEST_RESAMPLES:,} resamples"
