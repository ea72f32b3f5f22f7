"""The consistency checks as a table. They relate printed numbers, and reconstruct none."""

import math
from collections.abc import Iterator
from statistics import fmean, median, stdev
from typing import NamedTuple

from wexp.study.audit.number_formats import figure, span
from wexp.study.audit.numbers import consistency
from wexp.study.audit.numbers.judgement import CLOSE
from wexp.study.audit.published import SCHEMES, TRUTH, Number, Published

# A Lindley mean of alpha follows the MLE's if it lies below it by no more than this.
_FOLLOWS = 0.005


class Check(NamedTuple):
    """`numbers` has the ids of those that follow from other printed numbers."""

    id: str
    title: str
    agreeing: int
    of: int
    finding: str
    numbers: str = ""


def checks(paper: Published) -> Iterator[Check]:
    yield _squared_bias(paper)
    yield _lindley_follows_mle(paper)
    yield _misprinted_mean(paper)
    yield _misprinted_length(paper)
    yield _uniform(paper)
    outside, inside = consistency.means_outside_their_intervals(paper)
    title = "Section 6's estimates lie inside their intervals"
    yield Check("inside-intervals", title, inside - outside, inside, f"{outside} lie outside.")
    obeying = sum(consistency.beta_is_alpha_times_lambda(name, paper) for name in SCHEMES)
    finding = f"{obeying} do so to within rounding."
    yield Check("beta-product", "Section 6's MLEs obey β = αλ", obeying, len(SCHEMES), finding)


def _row(paper: Published, method: str, parameter: str, measure: str) -> list[Number]:
    return [x for cell in paper.cells if (x := paper.find(cell, method, parameter, measure))]


def _where(number: Number) -> str:
    return f"{number.place}, R = {number.cell[2]}" if number.cell else number.place


def _squared_bias(paper: Published) -> Check:
    bare, entries = consistency.lacking_variance(paper)
    rounded = len(consistency.lacking_variance(paper, cut_off=False)[0])
    at_face_value = [
        sum(consistency.equals_squared_bias(x, paper, cut_off=cut, exact_mean=True) for x in bare)
        for cut in (False, True)
    ]
    return Check(
        "squared-bias",
        "The MSEs for Lindley and for the MLE of λ are the squared bias alone",
        len(bare),
        entries,
        f"With the printed mean taken as exact, {at_face_value[0]} equal (mean - true value)² "
        f"rounded, and {at_face_value[1] - at_face_value[0]} more equal it cut off. Allowing for "
        f"the rounding of the mean, the counts are {rounded} and {len(bare) - rounded}.",
        " ".join(x.id for x in bare),
    )


def _gaps(paper: Published) -> dict[Number, float]:
    """How far each MLE mean of alpha lies above Lindley's."""
    return {
        x: x.value - paper.value(x.cell or "", "lindley", "alpha", "mean")
        for x in _row(paper, "mle", "alpha", "mean")
    }


def _lindley_follows_mle(paper: Published) -> Check:
    gaps = _gaps(paper)
    following = {x.cell: gap for x, gap in gaps.items() if 0 < gap < _FOLLOWS}
    return Check(
        "lindley-follows-mle",
        "Lindley's mean of α is the MLE's, less a little",
        len(following),
        len(gaps),
        f"In these cells it is lower by {span(following.values(), digits=1)}.",
        " ".join(x.id for x in _row(paper, "lindley", "alpha", "mean") if x.cell in following),
    )


def _misprinted_mean(paper: Published) -> Check:
    gaps = _gaps(paper)
    odd = max(gaps, key=lambda x: abs(gaps[x]))
    shift = round(-gaps[odd], 1)
    finding = (
        f"In {_where(odd)}, it is {odd.text}, beside Lindley's {odd.value - gaps[odd]:.3f}; the "
        f"other cells have {span((x.value for x in gaps if x != odd), digits=4)}. It is probably a "
        f"misprint for {odd.value + shift:.3f}."
    )
    title = "The MLE's mean of α is in line with the other cells"
    agreeing = sum(not round(gap, 1) for gap in gaps.values())
    return Check("misprint-mle-alpha", title, agreeing, len(gaps), finding if shift else "It is.")


def _misprinted_length(paper: Published) -> Check:
    lengths = _row(paper, "gibbs", "alpha", "length")
    usual = median(x.value for x in lengths)
    odd = [x for x in lengths if x.value < usual / 5]
    others = span((x.value for x in lengths if x not in odd), digits=3)
    finding = " ".join(
        f"In {_where(x)}, it is {x.text}; the other cells have {others}. It is probably a "
        f"misprint for {figure(10 * x.value)}."
        for x in odd
    )
    title, total = "The Gibbs length for α is in line with the other cells", len(lengths)
    return Check("misprint-gibbs-length", title, total - len(odd), total, finding or "It is.")


def _uniform(paper: Published) -> Check:
    truth, means = TRUTH["alpha"], consistency.column(paper, "gibbs", "alpha", "mean")
    length = median(consistency.column(paper, "gibbs", "alpha", "length"))
    uniform, mses = consistency.Uniform(truth, length), _row(paper, "gibbs", "alpha", "mse")
    agreeing = [x for x in mses if math.isclose(x.value, uniform.variance, rel_tol=CLOSE)]
    error = stdev(means) / math.sqrt(len(means))
    return Check(
        "uniform-gibbs",
        "The Gibbs MSE for α is the variance of a uniform with the printed length",
        len(agreeing),
        len(mses),
        f"A uniform on {truth} ± {figure(uniform.half_width, 2)} has that length, and a variance "
        f"of {figure(uniform.variance, 2)}. It does not account for the means: "
        f"{sum(x < truth for x in means)} of {len(means)} are below {truth}, and they average "
        f"{fmean(means):.3f} (t = {(fmean(means) - truth) / error if error else math.nan:.1f}).",
        " ".join(x.id for x in agreeing),
    )
