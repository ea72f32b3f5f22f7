"""Quantiles of the likelihood ratio for alpha in a hybrid test, by simulation.

A change of the unit of time leaves the ratio alone, so its distribution depends only on n, R,
alpha and F(T). The table has rows in ln(1 + alpha) and columns in the log-odds of F(T). A cell
is simulated when first needed, from a stream of its own, and kept.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from wexp._checks import Floats
from wexp.censoring import HybridKind, stopping_time
from wexp.distribution import inverse_hazard
from wexp.estimators.kernels.peaks import maximise
from wexp.likelihood import TIME, WEIGHT, profile_at

Progress = Callable[[int, int], object]
_ROWS = 13
_BATCH = 1000


@dataclass(frozen=True)
class CutoffTable:
    """The `level` quantile of the ratio, from `draws` simulated tests in each cell."""

    n: int
    R: int
    kind: HybridKind
    level: float
    draws: int
    seed: int
    _cells: dict[tuple[int, int], float] = field(default_factory=dict, compare=False)

    @property
    def rows(self) -> Floats:
        """ln(1 + alpha), up to where no test of n units can tell the model from the exponential."""
        return math.log(50 * self.n) * np.linspace(0, 1, _ROWS) ** 1.3

    def cutoffs(self, alphas: Floats, hazards: Floats, progress: Progress | None = None) -> Floats:
        """The quantile at each alpha and cumulative hazard -ln S(T), by bilinear interpolation."""
        row = np.interp(np.log1p(alphas), self.rows, np.arange(_ROWS))
        column = self._column(hazards)
        rows = np.array([np.floor(row), np.ceil(row)] * 2, int)
        columns = np.array([np.floor(column)] * 2 + [np.ceil(column)] * 2, int)
        corners = list(zip(rows.ravel().tolist(), columns.ravel().tolist(), strict=True))
        missing = sorted(set(corners) - self._cells.keys())
        for done, cell in enumerate(missing, 1):
            self._cells[cell] = self._simulate(*cell)
            if progress:
                progress(done, len(missing))
        down, across = row % 1, column % 1
        weights = np.array([1 - down, down] * 2) * np.array([1 - across] * 2 + [across] * 2)
        return (weights * np.reshape([self._cells[cell] for cell in corners], (4, -1))).sum(0)

    @property
    def _log_odds(self) -> tuple[int, int]:
        """The range of the log-odds of F(T) in which T still changes what a test sees."""
        n, R = self.n, self.R
        centre, reach = math.log(R / (n + 1 - R)), 1.5 * math.sqrt(1 / R + 1 / (n + 1 - R))
        # Below this, too few simulated tests would have the two failures that a ratio needs.
        lowest, highest = math.ceil(-math.log(n)), math.ceil(math.log(n))
        if self.kind == "I":
            return lowest, min(math.ceil(centre + reach), highest)
        return (highest if n == R else max(math.floor(centre - reach), lowest)), highest

    def _column(self, hazards: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.clip(hazards + np.log(-np.expm1(-hazards)), *self._log_odds)

    def _simulate(self, row: int, column: int) -> float:
        first = self._log_odds[0]
        rng = np.random.default_rng([self.seed, row, column - first])
        alpha, at_T = math.expm1(self.rows[row]), math.log1p(math.exp(column))
        if column == first and self.kind == "II" and self.R > 1:
            at_T = 0.0  # the limit, which is plain Type-II censoring
        ratios: list[float] = []
        while len(ratios) < self.draws:
            ratios += self._ratios(alpha, at_T, min(self.draws - len(ratios), _BATCH), rng)
        return float(np.quantile(ratios, self.level, method="weibull"))

    def _ratios(
        self, alpha: float, at_T: float, tests: int, rng: np.random.Generator
    ) -> list[float]:
        """The ratio in each simulated test with two failures or more."""
        n, R = self.n, self.R
        by_T = -n * math.expm1(-at_T)
        most = min(n, math.ceil(by_T + 7 * math.sqrt(by_T) + 7))
        most = max(most, R) if self.kind == "II" else min(most, R)
        # The cumulative hazards of the first failures alone, however large n is (Renyi).
        hazards = (rng.standard_exponential((tests, most)) / (n - np.arange(most))).cumsum(1)
        at_R = hazards[:, R - 1] if most >= R else math.inf
        at_stop = stopping_time(at_R, np.full(tests, at_T), self.kind)
        counts = (hazards <= at_stop[:, None]).sum(1)

        failures, censored = np.ones((tests, 2, most)), np.empty((tests, 2, 1))
        time_at = inverse_hazard(alpha, 1.0)
        failures[:, TIME] = time_at(hazards)
        censored[:, TIME, 0], censored[:, WEIGHT, 0] = time_at(at_stop), n - counts
        ratios = []
        for seen, running, r in zip(failures, censored, counts.tolist(), strict=True):
            if r > 1:
                seen = seen[:, :r].copy()
                ratios.append(
                    2 * (maximise(seen, running)[2] - profile_at(alpha, seen, running)[0])
                )
        return ratios
