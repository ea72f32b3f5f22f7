"""Tests of what the paper says about its methods and results.

Both sides of a comparison see the same samples, and no chain under w = 0 is evidence.
"""

import math
from statistics import median

from wexp.study.audit.number_formats import SYMBOLS, count, figure, listed, span, weights
from wexp.study.audit.numbers.consistency import Z, steps_in_R
from wexp.study.audit.numbers.judgement import Finding, above, outcome
from wexp.study.audit.published import OWN_EM, PARAMETERS, PRIORS, SCHEMES
from wexp.study.audit.thresholds import SHORT
from wexp.study.results import Measured, Results

# Two methods perform alike if neither's error is more than this multiple of the other's.
ALIKE = 1.25
_SIMULATED = ("lambda", "alpha")


def em_converges(results: Results) -> Finding:
    """A run gets there if its log-likelihood is within SHORT of the highest."""
    printed, exact = (
        results.rows("evidence/em_starts.csv", m_step=step) for step in ("printed", "exact")
    )
    reached = [run["shortfall"] <= SHORT for run in printed]
    near = [run for run, there in zip(printed, reached, strict=True) if there]
    offsets = span(100 * abs(run["alpha"] / run["mle"] - 1) for run in near)
    shortfall = figure(max((run["shortfall"] for run in near), default=math.nan), 1)
    at_zero = sum(run["alpha"] == 0 for run in printed)
    exactly = sum(math.isclose(run["alpha"], run["mle"], rel_tol=1e-4) for run in exact)
    return Finding(
        outcome(reached),
        f"From {len(printed)} starts on the two schemes, the printed EM ends beside the MLE "
        f"{len(near)} times: α is off by {offsets} per cent, and the log-likelihood by at most "
        f"{shortfall}. It falls to α = 0 from {at_zero} starts. With the exact M-step, {exactly} "
        "runs end at the MLE itself.",
    )


def mse_falls(results: Results) -> Finding:
    paper, steps = results.published, steps_in_R(results.published.cells)
    falls = [
        above(fall.value, 0, fall.mcse)
        for _, high in steps
        for method in ("em", "lindley_em")
        for name in _SIMULATED
        for fall in [results.measure(high, "step_in_R", name, f"{method}_mse_fall")]
    ]
    printed = [
        paper.value(high, method, name, "mse") < paper.value(low, method, name, "mse")
        for low, high in steps
        for method in ("mle", "lindley", "gibbs")
        for name in _SIMULATED
    ]
    idle = sum(not results.measure(c, "step_in_R", "sample", "changed").value for _, c in steps)
    return Finding(
        outcome(falls),
        f"With the same lifetimes on test under both values of R, {idle} of the {len(steps)} steps "
        f"in R change no sample, and so no MSE. Of {len(falls)} comparisons for EM and Lindley, "
        f"the MSE falls beyond Monte Carlo error in {falls.count(True)}, and {falls.count(None)} "
        f"are within it. The printed MSE falls in {sum(printed)} of {len(printed)}.",
    )


def alike(results: Results) -> Finding:
    """By the median absolute error, which the heavy tail of alpha leaves intact."""

    def ratios(bayes: str, usual: str, name: str) -> list[Measured]:
        pairs = (
            [results.measure(cell, m, name, "median_absolute_error") for m in (bayes, usual)]
            for cell in results.published.cells
        )
        return [
            Measured(a.value / b.value, math.hypot(a.mcse / a.value, b.mcse / b.value))
            for a, b in pairs
        ]

    lindley = {name: ratios("lindley_em", "em_beside_lindley", name) for name in _SIMULATED}
    within = [
        above(math.log(ALIKE), abs(math.log(ratio)), error)
        for name in _SIMULATED
        for ratio, error in lindley[name]
    ]
    own = {name: span(x.value for x in lindley[name]) for name in _SIMULATED}
    exact = {name: span(x.value for x in ratios("posterior", "mle", name)) for name in _SIMULATED}
    return Finding(
        outcome(within),
        f"On the samples that have both, Lindley's median absolute error is {own['alpha']} times "
        f"EM's for α and {own['lambda']} for λ. Of these {len(within)} ratios, "
        f"{within.count(True)} are within a factor of {ALIKE}, {within.count(False)} are outside "
        f"it, and chance leaves {within.count(None)} open. No Gibbs estimate exists under w = 0. "
        f"Under w = {weights(results.weights('posterior'))}, the exact posterior mean has "
        f"{exact['alpha']} times the global MLE's error for α, and {exact['lambda']} for λ.",
    )


def hpd_shorter(results: Results) -> Finding:
    paper = results.published
    printed = [
        paper.value(cell, "gibbs", name, "length") < paper.value(cell, "mle", name, "length")
        for cell in paper.cells
        for name in _SIMULATED
    ]
    chains, exact = (
        [results.measure(c, "against_wald", "lambda", f"{m}_length_ratio") for c in paper.cells]
        for m in ("gibbs", "posterior")
    )
    beside = (
        f"The printed tables agree with the statement in {sum(printed)} of {len(printed)} pairs. "
        f"Under w = {weights(results.weights('posterior'))}, the exact HPD interval for λ is "
        f"{span(x.value for x in exact)} times as long as the paper's Wald interval, by the median "
        "over the samples that have both."
    )
    if all(math.isnan(x.value) for x in chains):
        return Finding("undefined", f"Under w = 0 there is no HPD interval. {beside}")
    shorter = [above(1, ratio, error) for ratio, error in chains]
    return Finding(outcome(shorter), f"{beside} For the chains, {span(x.value for x in chains)}.")


def bayes_costs_most(results: Results) -> Finding:
    """By passes over the data, which repeat exactly, where seconds do not."""
    sweeps = results.settings["methods"]["gibbs"]["sweeps"]
    passes, tried, finished, same = (
        [results.measure(c, "em_literal", "alpha", name).value for c in results.published.cells]
        for name in ("median_passes", "replicates", "finished", "same_end")
    )
    return Finding(
        outcome([each < sweeps for each in passes]),
        f"A chain of {count(sweeps)} sweeps, our choice, passes over the data at least once a "
        "sweep. The paper's EM at its slowest, with h iterated literally, needs a median of "
        f"{count(median(passes))} passes ({span(passes, 'count')} by cell), and fewer than a chain "
        f"on {count(sum(finished))} of {count(sum(tried))} samples; on "
        f"{count(sum(same))} of those it ends where a root finder does. Lindley adds one pass to "
        "EM, so it costs more by construction and is not counted as a test.",
    )


def scheme1_smaller(results: Results) -> Finding:
    """By the paper's own intervals or by the observed information, whichever suits it better."""

    def errors(file: str, method: str, name: str) -> list[float]:
        rows = (results.row(file, sample=s, method=method, parameter=name) for s in SCHEMES)
        return [row["standard_error"] for row in rows]

    def spread(sample: str) -> float:
        rows = results.rows("evidence/bootstrap.csv", sample=sample, deviation=OWN_EM)
        ends = {row["measure"]: row["value"] for row in rows}
        return (ends["upper"] - ends["lower"]) / (2 * Z)

    observed = {name: errors("guinea_pigs/mle.csv", "wald", name) for name in PARAMETERS}
    own = {name: errors("guinea_pigs/em.csv", "em", name) for name in PARAMETERS}
    own["alpha"] = [spread(sample) for sample in SCHEMES]
    smaller = max(([a < b for a, b in way.values()] for way in (own, observed)), key=sum)
    first, second = (
        listed(f"{figure(a)} against {figure(b)} for {SYMBOLS[p]}" for p, (a, b) in way.items())
        for way in (own, observed)
    )
    widths = [[results.published.width(s, "mle", name) for s in SCHEMES] for name in PARAMETERS]
    return Finding(
        outcome(smaller),
        f"The paper's bootstrap and information matrix imply {first}. The observed information "
        f"gives {second}. Of the {len(widths)} printed intervals around the MLE, scheme 1 has the "
        f"shorter in {sum(a < b for a, b in widths)}.",
    )


def priors_shorten(results: Results) -> Finding:
    def lengths(prior: str, name: str) -> list[float]:
        where = {"prior": results.prior_named(PRIORS[prior]), "parameter": name}
        rows = (results.row("guinea_pigs/posterior.csv", sample=s, **where) for s in SCHEMES)
        return [row["upper"] - row["lower"] for row in rows]

    def reverse(sample: str) -> float:
        where = {"sample": sample, "deviation": "the prior reversed", "parameter": "alpha"}
        ends = {x["measure"]: x["value"] for x in results.rows("evidence/gibbs.csv", **where)}
        return ends["upper"] - ends["lower"]

    paper, (*_, w3, w4) = results.published, PRIORS["informative"]
    printed = [
        paper.width(s, "gibbs", name, "informative") < paper.width(s, "gibbs", name)
        for s in SCHEMES
        for name in PARAMETERS
    ]
    beside = (
        f"The printed intervals agree with the statement in {sum(printed)} of {len(printed)} "
        f"pairs. The informative prior gives α a mean of {w4 / w3:g}, and exact intervals of "
        f"length {listed(figure(x, 2) for x in lengths('informative', 'alpha'))}. Reversed, it "
        f"gives {listed(figure(reverse(s), 2) for s in SCHEMES)}."
    )
    pairs = [
        pair
        for name in PARAMETERS
        for pair in zip(lengths("informative", name), lengths("flat", name), strict=True)
    ]
    if all(math.isnan(flat) for _, flat in pairs):
        return Finding("undefined", f"Under w = 0 there is no interval to shorten. {beside}")
    return Finding(outcome([informed < flat for informed, flat in pairs]), beside)
