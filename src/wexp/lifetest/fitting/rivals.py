"""The usual lifetime models, fitted by maximum likelihood, with likelihood-ratio intervals.

Each is written for d = ln(time) - location, in which its density is log-concave. At each spread
the location therefore has one best value and two at which the likelihood falls to the cut-off.
The interval for a life or a share is its range along that edge.
"""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from wexp._checks import Floats, Interval
from wexp.censoring import Sample, scaled
from wexp.lifetest.fitting.families import Family

_SLICES = 40
_NUDGE = np.array([[-1e-4], [1e-4]])  # for a slope, by central differences


class Rival:
    """One family at its maximum, and along the edge of its likelihood region."""

    @np.errstate(all="ignore")
    def __init__(self, family: Family, sample: Sample, level: float) -> None:
        unit, failures, censored = scaled(sample)
        self._family = family
        self._rows = (
            np.log(failures[0] * unit),
            failures[1],
            np.log(censored[0] * unit),
            censored[1],
        )
        self._guess = float(self._rows[0][-1])
        # The maximum comes first, then the edge in order round the region.
        self._locations, self._spreads = self._trace(NormalDist().inv_cdf((1 + level) / 2) ** 2 / 2)
        location, spread = self._locations[0], self._spreads[0]
        self.parameters = {k: float(v) for k, v in family.parameters(location, spread).items()}
        # The search ran on the condensed sample; an AIC needs the whole one.
        densities = family.logpdf(np.log(sample.failure_times) - location, spread)
        self.loglik = float(
            (sample.failure_counts * (densities - np.log(sample.failure_times))).sum()
            + (sample.censoring_counts * self.logsf(sample.censoring_times)).sum()
        )

    @np.errstate(all="ignore")
    def logsf(self, times: ArrayLike) -> Floats:
        d = np.log(times) - self._locations[0]
        return np.where(d == -math.inf, 0, self._family.logsf(d, self._spreads[0]))

    @np.errstate(all="ignore")
    def life(self, share: float | None) -> tuple[float, Interval]:
        """The age by which `share` of units have failed, or the mean life for None."""
        spreads = self._spreads
        if share is None:
            offsets = self._family.log_mean(spreads)
        else:
            goal = math.log(-math.log1p(-share))
            offsets = _crossing(lambda d: goal - self._log_hazard(d), 0 * spreads, spreads)
        estimate, low, high = np.exp(_range(self._locations + offsets)).tolist()
        return estimate, (low, high)

    @np.errstate(all="ignore")
    def reliability(self, age: float) -> tuple[float, Interval]:
        """The share of units that outlast `age`."""
        if age == 0:
            return 1.0, (1.0, 1.0)
        hazards = np.exp(_range(self._log_hazard(np.log(age) - self._locations)))
        estimate, high, low = np.exp(-hazards).tolist()
        return estimate, (low, high)

    def draws(self, size: int, generator: np.random.Generator) -> tuple[Floats, Floats]:
        """Locations and spreads in the region, under a prior flat in location and ln spread."""
        left, right = np.split(self._locations[1:], 2)
        widths, spreads = right[::-1] - left, self._spreads[1 : 1 + left.size]
        centres = (np.arange(_SLICES) + 0.5) / _SLICES
        heights = self._height(left + widths * centres[:, None], spreads)
        # The slices are evenly spaced in angle, and so crowd towards both ends.
        mass = np.exp(heights - heights.max()) * widths * np.sin(np.pi * centres[: left.size])
        drawn = generator.choice(mass.size, size, p=mass.ravel() / mass.sum())
        cell, row = np.divmod(drawn, left.size)
        return left[row] + widths[row] * (cell + generator.random(size)) / _SLICES, spreads[row]

    def _log_hazard(self, d: Floats) -> Floats:
        return np.log(-self._family.logsf(d, self._spreads)).clip(-800, 800)

    def _trace(self, drop: float) -> tuple[Floats, Floats]:
        top = around = np.zeros(1)  # logarithms of spreads
        if self._family.has_spread:
            top = _crossing(self._profile_slope, top, 0.5)
        best = self._best_locations(np.exp(top))
        cutoff, sides = self._height(best, np.exp(top)) - drop, np.array([-1.0, 1.0])
        width = math.sqrt(2 * drop / self._rows[1].sum())

        def room(log_spreads: Floats) -> Floats:
            spreads = np.exp(log_spreads)
            return _signed_root(self._height(self._best_locations(spreads), spreads) - cutoff, drop)

        if self._family.has_spread:
            low, high = _crossing(lambda at: sides * room(at), top + sides * width, width / 4)
            # Even steps of angle make the edge a smooth closed curve, however it is skewed.
            turn = np.cos(np.pi * (np.arange(_SLICES) + 0.5) / _SLICES)
            around = (low + high) / 2 + (high - low) / 2 * turn
        spreads, side = np.exp(around), sides[:, None]
        middles = self._best_locations(spreads)
        depths = self._height(middles, spreads) - cutoff
        # In the logarithm of the distance from the middle, a search cannot cross to the other side.
        reach = _crossing(
            lambda at: _signed_root(
                self._height(middles + side * np.exp(at), spreads) - cutoff, depths
            ),
            np.tile(np.log(width * spreads * np.sqrt(depths / drop)), (2, 1)),
            0.2,
        )
        left, right = middles + side * np.exp(reach)
        return np.hstack([best, left, right[::-1]]), np.hstack(
            [np.exp(top), spreads, spreads[::-1]]
        )

    def _best_locations(self, spreads: Floats) -> Floats:
        def slope(locations: Floats) -> Floats:
            below, above = self._height(locations + _NUDGE * spreads, spreads)
            return (above - below) / (2 * _NUDGE[1] * self._rows[1].sum())

        found = _crossing(slope, np.full(spreads.shape, self._guess), spreads / 4)
        self._guess = float(found.mean())
        return found

    def _profile_slope(self, log_spread: Floats) -> Floats:
        location = self._best_locations(np.exp(log_spread))
        below, above = self._height(location, np.exp(log_spread + _NUDGE))
        return (above - below) / (2 * _NUDGE[1] * self._rows[1].sum())

    def _height(self, locations: Floats, spreads: Floats) -> Floats:
        """The log-likelihood of the log times."""
        failures, failure_weights, censored, censored_weights = self._rows
        locations, spreads = locations[..., None], spreads[..., None]
        height = (self._family.logpdf(failures - locations, spreads) * failure_weights).sum(-1)
        if censored.size:
            height += (self._family.logsf(censored - locations, spreads) * censored_weights).sum(-1)
        return height


def _signed_root(room: Floats, depth: Floats | float) -> Floats:
    """0 where `room` is, but nearly straight where `room` is a parabola that peaks at `depth`."""
    return 1 - np.sqrt(np.maximum(1 - room / depth, 0))


def _crossing(falling: Callable[[Floats], Floats], start: Floats, step: ArrayLike) -> Floats:
    """Where each element of a decreasing function is 0, by Anderson and Bjorck's false position.

    Steps grow until the root is bracketed. asinh tames a function that grows exponentially.
    """
    old, f_old = start, np.arcsinh(falling(start))
    new = start + np.copysign(step, f_old)
    f_new = np.arcsinh(falling(new))
    tolerance = 1e-6 * np.asarray(step)
    for _ in range(200):
        bracketed = f_old * f_new <= 0
        move = np.where(bracketed, f_new / (f_old - f_new), 3) * (new - old)
        moving = abs(move) > tolerance
        if not moving.any():
            break
        trial = np.where(moving, new + move, new)
        f_trial = np.arcsinh(falling(trial))
        stays = ~moving | bracketed & (f_trial * f_new > 0)
        shrink = np.where(abs(f_trial) < 0.9 * abs(f_new), 1 - f_trial / f_new, 0.5)
        old = np.where(stays, old, new)
        f_old = np.where(stays, f_old * np.where(moving, shrink, 1), f_new)
        new, f_new = trial, f_trial
    return new + move


def _range(values: Floats) -> Floats:
    """The first value, and the least and greatest on the closed curve through the rest."""
    edge, found = values[1:], [values[0]]
    for at in (edge.argmin(), edge.argmax()):
        before, middle, after = edge.take([at - 1, at, at + 1], mode="wrap")
        bend = before - 2 * middle + after
        found.append(middle - (after - before) ** 2 / (8 * bend) if bend else middle)
    return np.array(found)
