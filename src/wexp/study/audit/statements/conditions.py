"""The paper's theorems: the conditions that each needs, why, and what evidence.theorems found.

In the conditions and the arguments, mathematics is LaTeX between dollars.
"""

from wexp.study.audit.number_formats import figure, percent, span
from wexp.study.audit.numbers.judgement import Finding, outcome
from wexp.study.results import Record, Results

_FILE = "evidence/theorems.csv"


def _passed(rows: list[Record]) -> list[bool]:
    return [row["value"] <= row["limit"] for row in rows]


def _distance(row: Record) -> str:
    return f"{figure(row['value'], 2)}, where chance allows {figure(row['limit'], 2)}"


def derivatives(results: Results) -> Finding:
    rows = results.rows(_FILE, check="relative error")
    return Finding(
        outcome(_passed(rows)),
        f"Of the {len(rows)} printed first, second and third derivatives, {sum(_passed(rows))} "
        f"agree with differences of the likelihood to {percent(rows[0]['limit'])}.",
    )


def log_concave(results: Results) -> Finding:
    passed = _passed(results.rows(_FILE, check="rise of the slope in beta"))
    return Finding(
        outcome(passed),
        f"The slope of the log density never rises in {sum(passed)} of {len(passed)} cases, which "
        "vary the sample, the prior and α.",
        r"$w_2 + r \ge 1$, which every Type-II hybrid sample meets.",
        r"The log density is $(w_2 + r - 1) \ln \beta$, a linear term, and logarithms of the "
        r"concave functions $\alpha + 1 - e^{-\beta c}$ and $1 - e^{-\beta x}$. Each is concave. "
        "The second derivative in the paper's appendix B is right, in spite of the misprint in "
        "the density above it.",
    )


def finite_maximum(results: Results) -> Finding:
    inside, outside = (
        _passed(results.rows(_FILE, check=check))
        for check in ("ends against the peak in alpha", "the same outside the conditions")
    )
    return Finding(
        outcome(inside),
        f"The density peaks between its ends in {sum(inside)} of {len(inside)} cases, which vary "
        f"the sample, the prior and β. With w3 = 0 and w4 = r + 2 it does so in {sum(outside)} of "
        f"{len(outside)}.",
        "$w_3 > 0$ or $w_4 < r + 1$. Every prior in the paper meets this, $w = 0$ included.",
        r"The density is continuous, vanishes like $e^{-\beta S / \alpha}$ at 0, and behaves like "
        r"$\alpha^{w_4 - r - 1} e^{-w_3 \alpha}$ for large $\alpha$. If that tends to 0, a maximum "
        "is attained. The paper's appendix C bounds it by a gamma density, which needs $w_3 > 0$; "
        "the two limits suffice.",
    )


def _sampler(results: Results, prior: str) -> list[Record]:
    checks = ("excess over the envelope", "distance of the draws", "share accepted")
    return [results.row(_FILE, check=check, case=prior) for check in checks]


def corollary(results: Results) -> Finding:
    runs = [_sampler(results, prior) for prior in ("informative", "reversed")]
    bounds, draws, shares = (list(rows) for rows in zip(*runs, strict=True))
    return Finding(
        outcome(_passed(bounds + draws)),
        f"On scheme 1, under the informative prior and its reverse, the envelope holds in "
        f"{sum(_passed(bounds))} of {len(runs)} cases and the draws pass a Kolmogorov-Smirnov test "
        f"in {sum(_passed(draws))}. It accepts {span((x['value'] for x in shares), 'percent')} of "
        "its proposals.",
        "$w_3 > 0$, as the paper's section 4 assumes, and a WE rate below $w_3$.",
        "Rejection needs a bounded ratio of densities, which a finite maximum alone does not give. "
        "At 0 the conditional vanishes faster than a WE density, and its tail is lighter than "
        "that of any WE density with a rate below $w_3$.",
    )


def corollary_flat(results: Results) -> Finding:
    bound, draws, _ = _sampler(results, "flat")
    verb = "keeps to" if all(_passed([bound])) else "outgrows"
    return Finding(
        outcome(_passed([bound, draws])),
        f"On scheme 1, the ratio of densities {verb} "
        "the bound that holds for α below 100. With that bound the sampler's draws are at a "
        f"Kolmogorov-Smirnov distance of {_distance(draws)}.",
        "$w = 0$, as in the paper's sections 5 and 6.",
        r"The conditional's tail is a power of $\alpha$ and a WE tail is exponential, so no WE "
        "density is an envelope, and the sampler cannot be exact. With many failures, that tail "
        "holds almost no mass.",
    )


def truncated(results: Results) -> Finding:
    rows = results.rows(_FILE, check="beyond c")
    literal = results.row(_FILE, check="beyond the last failure", case="Case II")
    return Finding(
        outcome(_passed(rows)),
        f"Simulated unseen lifetimes follow f(z) / (1 - F(c)) in {sum(_passed(rows))} of the "
        f"{len(rows)} cases, I and II. With the last failure for c, Case II is at a "
        f"Kolmogorov-Smirnov distance of {_distance(literal)}.",
        "$z > c$, and the printed failure time read as the censoring time $c$, as $A(c)$ and "
        "$B(c)$ do.",
        "Lifetimes are independent, and all that is known of a survivor is that it outlived $c$. "
        "In Case I, $c$ is the last failure, as printed. In Case II it is $T$.",
    )
