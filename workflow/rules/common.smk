"""The checked configuration, and the names that every stage shares."""

import sys

from wexp.jobs.own_code import use_code_of

use_code_of(PROJECT)

from wexp.jobs import design
from wexp.jobs.config import problems
from wexp.jobs.plan import RUN, Plan, Source

DATA = PROJECT / "data/guinea_pigs.txt"
if faults := problems(config, PROJECT / "workflow/schemas/config.schema.yaml", DATA):
    sys.exit("\n  ".join(["The configuration cannot run:", *faults]))

RESULTS = str(Path(config["output"]["results"]))
FIGURES = str(Path(config["output"]["figures"]))
SEED = config["seed"]
METHOD = "wexp.study.methods.{method}:estimate"
# Each stage adds the files that a complete run must leave.
TARGETS = []

plan = Plan(workflow, RESULTS, FIGURES)


wildcard_constraints:
    cell=r"n\d+-T[^/]+-R\d+",
    chunk=r"\d+-\d+",
    method="|".join(design.METHODS),
