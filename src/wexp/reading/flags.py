"""What the user says about a file, and what the reader has to say back."""

import math
from dataclasses import dataclass, field

NO_COLUMN = "none"
EVERY_CELL = "all"


@dataclass(frozen=True)
class Options:
    """The flags of `wexp fit` that settle how a file is read; None means "work it out"."""

    time: str | None = None
    event: str | None = None
    failed: str | None = None
    count: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    removed: str | None = None
    at_risk: str | None = None
    censored_times: str | None = None
    start: str | None = None
    dates: str | None = None
    stopped_at: float | None = None
    skip_unusable: bool = False

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise ValueError(f"--decimal must be point or comma, not {self.decimal!r}.")
        if self.dates not in (None, "day-first", "month-first"):
            raise ValueError(f"--dates must be day-first or month-first, not {self.dates!r}.")
        if self.stopped_at is not None and not 0 < self.stopped_at < math.inf:
            raise ValueError(f"--stopped-at must be a time above 0, not {self.stopped_at:g}.")

    @property
    def decimal_mark(self) -> str | None:
        return self.decimal and {"point": ".", "comma": ","}[self.decimal]


@dataclass
class Remarks:
    """Notes record a choice that the reader made; warnings ask the user to check one.

    The preamble is the text of titles and comments, which may explain the status codes.
    """

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)
    overruled: bool = False

    def refuse(self, message: str) -> None:
        """Stop at a sign of another kind of data, or warn if the user has named every role."""
        if not self.overruled:
            raise ValueError(message)
        self.warnings.append(message)


def quoted(text: str) -> str:
    """A user's text, shortened and with control characters escaped, for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: list[str], most: int = 8) -> str:
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
