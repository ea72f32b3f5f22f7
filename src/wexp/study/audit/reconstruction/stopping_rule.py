"""Section 6's MLEs, as an iteration that stopped just short of its fixed point."""

from wexp.study.audit.published import PARAMETERS
from wexp.study.audit.reconstruction.procedure import TIGHT, Procedure, Values
from wexp.study.results import Results

START, TOLERANCE = "complete", 1e-6


def _predict(results: Results) -> Values:
    rows = results.rows("evidence/literal.csv", start=START, tolerance=TOLERANCE)
    return {
        (x["sample"], "mle", name, "estimate", ""): x[name] for x in rows for name in PARAMETERS
    }


PROCEDURE = Procedure(
    "stopping-rule",
    "Section 6, MLEs: a stopping rule",
    "Iterate h literally, and end both loops when β moves by less than a tolerance.",
    _predict,
    knobs=f"The tolerance, {TOLERANCE:g}, and the start, at the complete sample's estimate.",
    set_by="Scheme 1's α, which fits no other of the four tolerances tried. It does not "
    "single out the start: one at α = 3 fits as well.",
    sets_knob=lambda number: (number.sample, number.parameter) == ("scheme1", "alpha"),
    tolerance=TIGHT,
)
