"""Maximum likelihood as each peer library would have it. Each returns (alpha, lambda).

All start at alpha = 1 with the mean life matched, where the library accepts a start.
"""

import autograd.numpy as anp
import numpy as np
from lifelines.fitters import ParametricUnivariateFitter
from scipy import optimize, stats
from surpyval import Hypoexponential

from wexp._checks import Floats

Point = tuple[float, float]


def loglik(alpha: float, lam: float, failures: Floats, censored: Floats) -> float:
    seen = failures.size * np.log(lam + lam / alpha) - lam * failures.sum()
    seen += np.log(-np.expm1(-alpha * lam * failures)).sum()
    return seen + (np.log1p(-np.expm1(-alpha * lam * censored) / alpha) - lam * censored).sum()


def _start_rate(times: Floats, failed: np.ndarray) -> float:
    return 1.5 * failed.sum() / times.sum()


def lbfgsb(times: Floats, failed: np.ndarray) -> Point:
    data = times[failed], times[~failed]
    start = [0, np.log(_start_rate(times, failed))]
    found = optimize.minimize(lambda logs: -loglik(*np.exp(logs), *data), start, method="L-BFGS-B")
    return tuple(np.exp(found.x))


def lbfgsb_with_gradient(times: Floats, failed: np.ndarray) -> Point:
    failures, censored, total = times[failed], times[~failed], times.sum()

    def objective(logs: Floats) -> tuple[float, Floats]:
        alpha, lam = np.exp(logs)
        y, z = alpha * lam * failures, alpha * lam * censored
        gap = -np.expm1(-z)
        in_beta = (y / np.expm1(y)).sum() + (z * (1 - gap) / (alpha + gap)).sum()
        in_alpha = -failures.size / (1 + alpha) - (gap / (alpha + gap)).sum()
        slope = np.array([in_alpha, failures.size - lam * total]) + in_beta
        return -loglik(alpha, lam, failures, censored), -slope

    start = [0, np.log(_start_rate(times, failed))]
    return tuple(np.exp(optimize.minimize(objective, start, jac=True, method="L-BFGS-B").x))


class _SciPyModel(stats.rv_continuous):
    def _logpdf(self, x: Floats, alpha: Floats) -> Floats:
        return np.log1p(1 / alpha) - x + np.log(-np.expm1(-alpha * x))

    def _logsf(self, x: Floats, alpha: Floats) -> Floats:
        return np.log1p(-np.expm1(-alpha * x) / alpha) - x

    def _cdf(self, x: Floats, alpha: Floats) -> Floats:
        return -np.expm1(self._logsf(x, alpha))


_SCIPY_MODEL = _SciPyModel(a=0, shapes="alpha")


def scipy_stats(times: Floats, failed: np.ndarray) -> Point:
    data = stats.CensoredData.right_censored(times, ~failed)
    alpha, _, scale = _SCIPY_MODEL.fit(data, 1, floc=0, scale=1 / _start_rate(times, failed))
    return alpha, 1 / scale


class _LifelinesModel(ParametricUnivariateFitter):
    _fitted_parameter_names = ("alpha_", "lambda_")

    def _cumulative_hazard(self, parameters: Floats, times: Floats) -> Floats:
        alpha, lam = parameters
        return lam * times - anp.log1p(-anp.expm1(-alpha * lam * times) / alpha)


def lifelines(times: Floats, failed: np.ndarray) -> Point:
    start = np.array([1, _start_rate(times, failed)])
    found = _LifelinesModel().fit(times, failed, initial_point=start)
    return found.alpha_, found.lambda_


def surpyval(times: Floats, failed: np.ndarray) -> Point:
    slow, fast = sorted(Hypoexponential.fit(times, c=(~failed).astype(int), stages=2).params)
    return fast / slow - 1, slow
