"""The four plots of the HTML report."""

import math
from statistics import NormalDist

import numpy as np
from matplotlib.axes import Axes

from wexp import distribution
from wexp._checks import Floats
from wexp.estimators.mle import local_maxima
from wexp.estimators.profile import profile_loglik
from wexp.lifetest.kaplan_meier import kaplan_meier
from wexp.lifetest.result import Analysis

_FIT, _DATA, _BAND = "#0b62a4", "#333333", "#d9d9d9"
_MOST_STEPS, _MOST_TICKS = 1000, 200


def survival(axes: Axes, analysis: Analysis) -> None:
    sample, grid = analysis.sample, _times(analysis)
    steps = kaplan_meier(sample, analysis.level)
    shown = _thinned(steps.times.size, _MOST_STEPS)
    times = np.concatenate([[0], steps.times[shown], [_last_time(analysis)]])
    middle, low, high = (
        np.concatenate([[1], values[shown], values[-1:]])
        for values in (steps.survival, steps.low, steps.high)
    )
    # Explicit corners keep the last step of the band, which ends where the band is undefined.
    corners, low, high = np.repeat(times, 2)[1:-1], np.repeat(low[:-1], 2), np.repeat(high[:-1], 2)
    label = f"{100 * analysis.level:g}% pointwise band"
    axes.fill_between(corners, low, high, color=_BAND, linewidth=0, label=label)
    axes.step(times, middle, where="post", color=_DATA, linewidth=1.2, label="Kaplan-Meier")
    if 0 < sample.censoring_times.size <= _MOST_TICKS:
        heights = np.append(1, steps.survival)[
            np.searchsorted(steps.times, sample.censoring_times, "right")
        ]
        axes.plot(sample.censoring_times, heights, "|", color=_DATA, label="censored")
    fitted = distribution.sf(grid, analysis.mle.alpha, analysis.mle.lam)
    axes.plot(grid, fitted, color=_FIT, label="fit")
    # When few units fail, the full range of 0 to 1 would flatten everything against the top.
    lowest = min(fitted[-1], middle[-1], np.nanmin(low))
    bottom = max(0, 1 - 1.3 * (1 - lowest))
    axes.set(ylabel="share surviving", xlim=(0, grid[-1]), ylim=(bottom, 1 + 0.02 * (1 - bottom)))
    axes.legend()


def density(axes: Axes, analysis: Analysis) -> None:
    grid, steps = _times(analysis), kaplan_meier(analysis.sample, analysis.level)
    bins = int(np.clip(min(math.sqrt(analysis.sample.failures), steps.times.size), 4, 40))
    edges = np.linspace(0, _last_time(analysis), bins + 1)
    # Weighting by the Kaplan-Meier jumps makes the histogram allow for censoring.
    mass = np.histogram(steps.times, edges, weights=-np.diff(steps.survival, prepend=1))[0]
    axes.stairs(mass / np.diff(edges), edges, fill=True, color=_BAND, label="data")
    fitted = distribution.pdf(grid, analysis.mle.alpha, analysis.mle.lam)
    axes.plot(grid, fitted, color=_FIT, label="fit")
    axes.set(ylabel="density", xlim=(0, grid[-1]), ylim=(0, None))
    axes.legend()


def hazard(axes: Axes, analysis: Analysis) -> None:
    grid, best = _times(analysis), analysis.mle
    fitted = distribution.hazard(grid, best.alpha, best.lam)
    axes.plot(grid, fitted, color=_FIT, label="fit")
    top = fitted[-1]
    if best.lam < 3 * top:
        axes.axhline(best.lam, color=_DATA, linestyle="--", linewidth=1, label="lambda, its limit")
        top = best.lam
    axes.set(ylabel="failures per unit of time", xlim=(0, grid[-1]), ylim=(0, 1.1 * top))
    axes.legend(loc="lower right")


def profile(axes: Axes, analysis: Analysis) -> None:
    best, (low, high) = analysis.mle, analysis.profile["alpha"]
    drop = NormalDist().inv_cdf((1 + analysis.level) / 2) ** 2 / 2
    peaks = [peak.alpha for peak in local_maxima(analysis.sample)]
    start, stop = 0.0, 2 * high if math.isfinite(high) else 100 * max(*peaks, low, 10)
    if high < 3 * low:
        start, stop = max(0, 1.5 * low - high / 2), 1.5 * high - low / 2
    elif stop > 20:
        stride = math.ceil(math.log10(stop) / 7)  # decades between labels, so that none overlap
        axes.set_xscale("symlog", linthresh=1, linscale=0.5 * stride)
        axes.set_xticks([0, *10.0 ** np.arange(0, math.log10(stop), stride)])
    alphas = np.expm1(np.linspace(math.log1p(start), math.log1p(stop), 150))
    alphas = np.union1d(alphas, [best.alpha])
    axes.axvspan(low, min(high, stop), color=_BAND, label=f"{100 * analysis.level:g}% interval")
    axes.axhline(-drop, color=_DATA, linestyle="--", linewidth=1, label="cut-off")
    axes.plot(alphas, profile_loglik(analysis.sample, alphas) - best.loglik, color=_FIT)
    axes.plot(best.alpha, 0, "o", color=_FIT, clip_on=False, label="estimate")
    axes.set(xlabel="alpha", ylabel="log-likelihood less its maximum")
    axes.set(xlim=(start, stop), ylim=(-3 * drop, 0.2 * drop))
    axes.legend()


def _last_time(analysis: Analysis) -> float:
    sample = analysis.sample
    return float(max(sample.failure_times[-1], sample.censoring_times.max(initial=0)))


def _times(analysis: Analysis) -> Floats:
    """Times that crowd towards 0, where the curves are steep if alpha is large."""
    return 1.03 * _last_time(analysis) * np.linspace(0, 1, 400) ** 3


def _thinned(size: int, most: int) -> np.ndarray:
    return np.unique(np.linspace(0, size - 1, min(size, most)).round().astype(int))
