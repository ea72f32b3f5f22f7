"""From a published and a replicated number to a verdict: docs/replication/verdicts.md."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wexp.study.audit.thresholds import SHORT as SHORT

VERDICTS = ("reproduced", "close", "explained", "inconclusive", "differs", "undefined")
NOT_ASSESSED = "not assessed"
# What accounts for a printed number, and the agreements that are no evidence.
ACCOUNTS = ("reproduced", "close", "explained", "reconstructed")
APART = ("clipped", "knob", "null", "consistency", "stray")
NO_ACCOUNT = "none"

# With 260 comparisons, three standard errors raise less than one false alarm on average.
STANDARD_ERRORS = 3
CLOSE = 0.05
# Monte Carlo error excuses a gap only while the allowance is within this share of the scale.
# An MSE is in squared units, and at best has an allowance of 19% after 1,000 replicates.
WIDEST_ALLOWANCE = 0.10
WIDEST_ALLOWANCE_FOR_MSE = 0.25


@dataclass(frozen=True)
class Comparison:
    """A published number against a replicated one.

    `scale` is what distances are relative to. `error` is the Monte Carlo standard error of the
    gap, 0 if both numbers are exact, and `own_error` is that of the replicated number alone.
    `floor` is a value that the method's result surely exceeds. With `few` replicates, the standard
    errors are themselves too uncertain to decide anything. `errors` is how many are allowed.
    """

    published: float
    rounding: float
    scale: float
    replicated: float
    error: float = 0.0
    widest: float = WIDEST_ALLOWANCE
    floor: float = -math.inf
    own_error: float = 0.0
    few: bool = False
    errors: float = STANDARD_ERRORS

    @property
    def gap(self) -> float:
        return abs(self.replicated - self.published)

    @property
    def allowance(self) -> float:
        return self.errors * self.error

    @property
    def precise(self) -> bool:
        return not self.few and self.allowance <= self.widest * self.scale

    @property
    def tolerance(self) -> float:
        return self.rounding + (self.allowance if self.precise else 0.0)

    @property
    def reproduced(self) -> bool:
        return self.precise and self.gap <= self.tolerance * (1 + 1e-9)

    @property
    def close(self) -> bool:
        """A replicated number that could have landed anywhere is not close by landing here."""
        steady = not self.few and STANDARD_ERRORS * self.own_error <= self.widest * self.scale
        return steady and self.gap <= self.rounding + CLOSE * self.scale

    @property
    def below_floor(self) -> bool:
        return self.published + self.rounding < self.floor

    @property
    def beyond_error(self) -> bool:
        """Whether chance is ruled out as the cause of the gap."""
        return self.below_floor or (not self.few and self.gap > self.rounding + self.allowance)


def verdict(comparison: Comparison, *, explained: bool = False) -> str:
    """The verdict on a quantity that exists; `explained` if a named deviation reproduces it."""
    if comparison.reproduced:
        return "reproduced"
    if explained:
        return "explained"
    if comparison.close:
        return "close"
    return "differs" if comparison.beyond_error else "inconclusive"


class Finding(NamedTuple):
    """The verdict on a statement. A theorem also has the conditions it needs, and an argument."""

    verdict: str
    evidence: str
    conditions: str = ""
    argument: str = ""


def above(value: float, limit: float, error: float) -> bool | None:
    """Whether `value` exceeds `limit`; None if chance leaves it open."""
    if value - limit > STANDARD_ERRORS * error:
        return True
    return False if limit - value >= STANDARD_ERRORS * error else None


def outcome(comparisons: Sequence[bool | None]) -> str:
    """The verdict on a statement, from comparisons that support it, refute it or leave it open."""
    supporting = sum(map(bool, comparisons))
    if all(x is None or x for x in comparisons):
        return "holds" if 0 < supporting == len(comparisons) else "inconclusive"
    return "partly holds" if 4 * supporting >= len(comparisons) else "fails"
