"""Assess a hybrid test, or choose the cheapest that gives a wanted precision."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from wexp import distribution
from wexp._checks import Seed, probability, whole_number
from wexp.censoring import HybridKind
from wexp.lifetest.output.plan_sections import sections
from wexp.lifetest.output.terminal import as_text
from wexp.lifetest.planning import exact, request
from wexp.lifetest.planning.exact import Setup
from wexp.lifetest.planning.plan_result import Candidate, Result, Scenario
from wexp.lifetest.planning.plan_warnings import cautions
from wexp.lifetest.planning.search import MOST_UNITS, RARE, Costs, Option, Search
from wexp.lifetest.planning.simulation import Simulation, simulate

# From Gamma(2) to nearly the exponential.
_OTHER_ALPHAS = (0, 1, 10, 100)
_FEWEST_SIMULATIONS = 20


class Plan(Result):
    """Everything `wexp plan` reports. `print` it, or see docs/lifetest/planning.md."""

    def __repr__(self) -> str:
        return as_text(sections(self))


def plan(
    alpha: float,
    lam: float | None = None,
    *,
    mean_life: float | None = None,
    n: int | None = None,
    R: int | None = None,
    T: float | None = None,
    kind: HybridKind = "II",
    precision: float | None = None,
    target: str = "b10",
    unit_cost: float | None = None,
    time_cost: float | None = None,
    other_alphas: Sequence[float] | None = None,
    level: float = 0.95,
    simulations: int = 1000,
    rng: Seed = 0,
    progress: Callable[[int, int], object] | None = None,
) -> Plan:
    """What a hybrid life test will give, or the cheapest one that gives a wanted precision.

    With D ~ binomial(n, F(T)) and X_k the k-th failure, a Type-II test sees max(D, R) failures
    and lasts min(max(X_R, T), X_n); a Type-I test sees min(D, R) and lasts min(X_R, T). Their
    means are exact. The precision of a life is the geometric mean of sqrt(upper / lower) for its
    profile interval in simulated tests. The cost is unit_cost n + time_cost E(duration).

    Parameters
    ----------
    alpha, lam, mean_life
        The guess at the distribution: alpha, and either lambda or the mean life.
    n, R, T, kind
        The units on test and the stopping rule: "II" stops at the later of the R-th failure
        and T, and "I" at the earlier. T = 0 is plain Type-II censoring.
    precision
        The factor wanted, such as 1.5. Whichever of n, R and T is left out is then chosen.
    target
        The life that it is wanted for: "mean", "median", or a B-life such as "b10".
    unit_cost, time_cost
        The cost of a unit, and of running the test for a unit of time. Needed to choose n.
    other_alphas
        Values at which to assess the plan too, with the same mean life. By default 0, 1, 10
        and 100 for a search, and otherwise none.
    level
        The coverage of the intervals.
    simulations, rng
        The simulated tests behind each figure (0 for the exact results alone), and their seed.
    progress
        Called with (tests simulated, tests in all).

    Returns
    -------
    Plan
        With `n`, `R`, `T`, `expected_failures`, `expected_duration`, `cases`, `cost`,
        `simulation`, `sensitivity` and `trade_off`. Print it, or call `to_dict()`.

    Examples
    --------
    >>> import wexp
    >>> test = wexp.plan(alpha=2.5, lam=3, n=40, R=35, T=1, simulations=100)
    >>> round(test.expected_failures, 2), round(test.cases["II"], 3)
    (37.3, 0.887)
    >>> round(test.simulation.life["mean"].factor.value, 1)
    1.3
    >>> shortest = wexp.plan(2.5, mean_life=1000, n=30, precision=2, other_alphas=[])
    >>> shortest.R, shortest.T
    (5, 221.0)
    """
    alpha = request.quantity(alpha, "alpha", zero=True)
    lam = request.rate(alpha, lam, mean_life)
    n, R, T = request.scheme(n, R, T, kind, precision is not None)
    searching = None in (n, R, T)
    if other_alphas is None:
        other_alphas = _OTHER_ALPHAS if searching else ()
    others = {request.quantity(other, "alpha", zero=True) for other in other_alphas} - {alpha}
    least = 0 if precision is None and simulations == 0 else _FEWEST_SIMULATIONS
    simulations = whole_number(simulations, "The number of simulations", least)
    done, total = count(1), simulations * (1 + searching) * (1 + len(others))
    planner = _Planner(
        fixed=(n, R, T),
        kind=kind,
        target=request.life_name(target),
        precision=None if precision is None else request.precision(precision),
        costs=request.costs(unit_cost, time_cost, n is None),
        level=probability(level),
        simulations=simulations,
        rng=np.random.default_rng(rng),
        after_each=lambda: progress and progress(next(done), total),
    )
    if n is None or R is None or T is None:
        options = planner.search(alpha, lam)
        if math.isinf(options[0].cost):
            raise ValueError(planner.why_impossible(options[0]))
        test = options[0].test
    else:
        test, options = Setup(alpha, lam, n, R, T, kind), []
    result = Plan(
        alpha=alpha,
        lam=lam,
        mean_life=float(distribution.mean(alpha, lam)),
        n=test.n,
        R=test.R,
        T=test.T or None,
        kind=kind,
        expected_failures=exact.expected_failures(test),
        expected_duration=exact.expected_duration(test),
        cases=exact.cases(test),
        chance_of_no_failure=exact.chance_of_no_failure(test),
        level=planner.level,
        target=planner.target,
        precision=planner.precision,
        costs=planner.costs,
        cost=planner.cost(test.n, exact.expected_duration(test)),
        simulation=planner.simulate(test, "mean", "median", "b10"),
        trade_off=planner.trade_off(options),
        sensitivity=tuple(planner.scenario(test, other) for other in sorted(others)),
        warnings=(),
    )
    return replace(result, warnings=tuple(cautions(result)))


@dataclass(frozen=True)
class _Planner:
    """The parts of a request that stay the same for every alpha."""

    fixed: tuple[int | None, int | None, float | None]
    kind: HybridKind
    target: str
    precision: float | None
    costs: Costs | None
    level: float
    simulations: int
    rng: np.random.Generator
    after_each: Callable[[], object]

    def cost(self, n: int, duration: float) -> float | None:
        return self.costs.total(n, duration) if self.costs else None

    def simulate(self, test: Setup, *other_lives: str) -> Simulation | None:
        if not self.simulations:
            return None
        lives = list(dict.fromkeys([*other_lives, self.target]))
        return simulate(test, lives, self.level, self.simulations, self.rng, self.after_each)

    def search(self, alpha: float, lam: float) -> list[Option]:
        """Search by the forecast, correct it by simulating the best plan, and search again."""
        if self.precision is None or None not in self.fixed:
            return []
        costs, width = self.costs or Costs(0, 1), math.log(self.precision)
        search = Search(alpha, lam, self.fixed, self.kind, costs, self.target, self.level)
        options = search.options(width)
        best = options[0]
        # The forecast is never this far out, so the goal is beyond reach.
        trial = None if best.width > 1.5 * width else self.simulate(best.test)
        if not trial or not trial.life:
            return [replace(best, cost=math.inf)]
        # Two standard errors of margin, so that the plan seldom falls short by chance.
        factor = trial.life[self.target].factor
        error = math.log(factor.value + 2 * factor.mcse) / best.width
        options = search.options(width / error)
        return [replace(option, width=option.width * error) for option in options]

    def why_impossible(self, best: Option) -> str:
        if exact.chance_of_no_failure(best.test) > RARE:
            return f"T = {best.test.T:g} is so short that no unit might fail: raise T or n."
        names = zip(("n", "R", "T"), self.fixed, strict=True)
        limits = [f"{name} = {value:g}" for name, value in names if value is not None]
        remedy = ", or leave more of n, R and T to be chosen" if limits else ""
        limits += [] if self.fixed[0] else [f"up to {MOST_UNITS:,} units"]
        return (
            f"No test with {' and '.join(limits)} gives a precision of {self.precision:g} for "
            f"{self.target}: the best reaches about {math.exp(best.width):.4g}. Ask for less "
            f"precision{remedy}."
        )

    def trade_off(self, options: list[Option]) -> tuple[Candidate, ...]:
        met = [option for option in options if math.isfinite(option.cost)]
        return tuple(map(self._candidate, sorted(met, key=lambda option: option.test.n)))

    def scenario(self, chosen: Setup, alpha: float) -> Scenario:
        lam = request.rate(alpha, None, float(distribution.mean(chosen.alpha, chosen.lam)))
        test = replace(chosen, alpha=alpha, lam=lam)
        duration, simulation = exact.expected_duration(test), self.simulate(test)
        options = self.search(alpha, lam)
        trade_off = self.trade_off(options)
        return Scenario(
            alpha=alpha,
            expected_failures=exact.expected_failures(test),
            expected_duration=duration,
            cost=self.cost(test.n, duration),
            factor=simulation.life[self.target].factor if simulation and simulation.life else None,
            cheapest=self._candidate(options[0]) if trade_off else None,
            trade_off=trade_off,
        )

    def _candidate(self, option: Option) -> Candidate:
        test, duration = option.test, option.duration
        return Candidate(test.n, test.R, test.T or None, duration, self.cost(test.n, duration))
