"""The paper's theorems: the conditions that each needs, why, and what evidence.theorems found.

In the conditions and the arguments, mathematics is LaTeX between dollars.
"""

from wexp.study.audit.number_formats import figure, percent, span
from wexp.study.audit.statements.outcomes import Finding, outcome
from wexp.study.results import Record, Results

_FILE = "evidence/theorems.csv"


def _passed(rows: list[Record]) -> list[bool]:
    return [row["value"] <= row["limit"] for row in rows]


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
        f"the sample, the prior and β. Under a prior outside the theorem's conditions it does so "
        f"in {sum(outside)} of {len(outside)}.",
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
    """Under the proper priors that section 4 assumes. The authors claim nothing for w = 0."""
    runs = [_sampler(results, prior) for prior in ("informative", "reversed")]
    bounds, draws, shares = (list(rows) for rows in zip(*runs, strict=True))
    flat = "holds too" if all(_passed(_sampler(results, "flat")[:1])) else "fails"
    return Finding(
        outcome(_passed(bounds + draws)),
        f"On scheme 1, under the informative prior and its reverse, the envelope holds in "
        f"{sum(_passed(bounds))} of {len(runs)} cases and the draws pass a Kolmogorov-Smirnov test "
        f"in {sum(_passed(draws))}. It accepts {span((x['value'] for x in shares), 'percent')} of "
        f"its proposals. The non-informative prior is outside the section's assumptions, and "
        f"there the envelope {flat}.",
        "$w_3 > 0$, as the paper's section 4 assumes, and a proposal with a rate below $w_3$.",
        "Rejection needs a bounded ratio of densities, which a finite maximum alone does not give. "
        "At 0 the conditional vanishes faster than the proposal, and its tail is lighter than that "
        r"of any proposal with a rate below $w_3$. With $w_3 = 0$ its tail is a power of $\alpha$, "
        "so no weighted exponential density is an envelope.",
    )


def truncated(results: Results) -> Finding:
    """As printed, with the last failure as the point of truncation."""
    rows = results.rows(_FILE, check="beyond the last failure")
    distances = "; in ".join(
        f"{x['case']} it is {figure(x['value'], 2)}, where chance allows {figure(x['limit'], 2)}"
        for x in rows
    )
    mended = _passed(results.rows(_FILE, check="beyond c"))
    return Finding(
        outcome(_passed(rows)),
        "We measured the Kolmogorov-Smirnov distance of simulated unseen lifetimes from that "
        f"density. In {distances}. Truncated at the end of the test instead, as the paper's E-step "
        f"has it, the density fits in {sum(mended)} of the {len(mended)} cases.",
        "The test ends at a failure, as in Case I.",
        "Lifetimes are independent, and all that is known of a survivor is that it outlived $c$. "
        "In Case I, $c$ is the last failure, as printed. In Case II it is $T$.",
    )
