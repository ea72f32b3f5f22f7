"""What to know about a plan before running it."""

import math
from collections.abc import Iterator

from wexp.lifetest.fitting.fit_result import Caution
from wexp.lifetest.planning.plan_result import Result
from wexp.lifetest.planning.search import MOST_UNITS, RARE


def cautions(plan: Result) -> Iterator[Caution]:
    if plan.chance_of_no_failure > RARE:
        yield Caution(
            "no_failure",
            f"With a chance of {plan.chance_of_no_failure:.1%} no unit fails, and nothing can be "
            "estimated. The precision shown is that of the other tests. Raise T or n.",
        )
    if len(plan.trade_off) > 1 and plan.n == MOST_UNITS:
        yield Caution(
            "most_units", f"The search ends at {MOST_UNITS:,} units; more might cost less."
        )
    life = plan.simulation.life.get(plan.target) if plan.simulation else None
    if not plan.simulation or not life:
        return
    if plan.precision and life.factor.value - 2 * life.factor.mcse > plan.precision:
        yield Caution(
            "precision_not_met",
            f"In simulation the precision for {plan.target} is {life.factor.value:.3f}, short of "
            f"the {plan.precision:g} wanted. Add units or failures.",
        )
    tests = plan.simulation.tests - plan.simulation.without_failure
    if life.coverage.value < plan.level - 3 * math.sqrt(plan.level * (1 - plan.level) / tests):
        yield Caution(
            "low_coverage",
            f"The interval for {plan.target} covered only {life.coverage.value:.1%} of the time, "
            "so it overstates the precision. Plan for more failures.",
        )
