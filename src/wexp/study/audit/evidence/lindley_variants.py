"""Lindley's approximation around three estimates, and with the prior reversed."""

from collections.abc import Iterator
from pathlib import Path

from wexp.estimators.estimate import Point
from wexp.estimators.lindley import lindley
from wexp.estimators.mle import mle
from wexp.study.audit.evidence.common import FLAT, INFORMATIVE, REVERSED, Variant, paper_samples
from wexp.study.audit.paper_way.em_bootstrap import printed_em
from wexp.study.audit.published import OWN_EM, PARAMETERS, Published
from wexp.study.records import write_csv

# The paper's label for the prior, the deviation, the prior used, and where it expands.
_WAYS = (
    ("flat", "", FLAT, "mle"),
    ("flat", "the printed MLE", FLAT, "printed"),
    ("informative", "", INFORMATIVE, "mle"),
    ("informative", "the printed MLE", INFORMATIVE, "printed"),
    ("informative", "the prior reversed", REVERSED, "mle"),
    ("informative", "the printed MLE and the prior reversed", REVERSED, "printed"),
    ("flat", OWN_EM, FLAT, "em"),
    ("informative", OWN_EM, INFORMATIVE, "em"),
    ("informative", f"{OWN_EM} and the prior reversed", REVERSED, "em"),
)


def write(*, data: Path, published: Path, lindley_variants: Path) -> None:
    write_csv(lindley_variants, Variant._fields, _variants(data, Published(published)))


def _variants(data: Path, paper: Published) -> Iterator[Variant]:
    for name, sample in paper_samples(data).items():
        points: dict[str, Point] = {
            "mle": mle(sample),
            "printed": paper.estimate(name),
            "em": printed_em(sample),
        }
        for label, deviation, prior, point in _WAYS:
            means = lindley(sample, prior, at=points[point])
            for parameter in PARAMETERS:
                yield Variant(name, label, deviation, parameter, "estimate", means[parameter])
