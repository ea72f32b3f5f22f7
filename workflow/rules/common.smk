"""The checked configuration, and the names that every stage shares."""

import os
import shlex
import sys

from wexp.study.simulation import design
from wexp.workflow.config import checked, with_added_cells
from wexp.workflow.config_file import check_files
from wexp.workflow.stamps import Stamps

check_files(PROJECT / "config/config.yaml")


configfile: PROJECT / "config/config.yaml"


if os.getenv("WEXP_QUICK"):
    check_files(PROJECT / "config/quick.yaml")

    configfile: PROJECT / "config/quick.yaml"


config = checked(config, PROJECT)
if (PROJECT / "config/quick.yaml").resolve() in {
    Path(file).resolve() for file in workflow.configfiles
}:
    config = with_added_cells(config, PROJECT)

RESULTS = str(Path(config["output"]["results"]))
FIGURES = str(Path(config["output"]["figures"]))
LOGS, WORK = f"{RESULTS}/logs", f"{RESULTS}/.work"
SEED, METHODS = config["seed"], [*config["methods"]]
# Each stage adds the files that a complete run must leave, each after those it is made from.
TARGETS = []

# stamp(rule, "module:function", setting=value, ...) names what a rule runs. It is an input file
# that changes when that code or those settings do.
stamp = Stamps(PROJECT, WORK)


def source(name):
    """A file of the project, by a path that stays the same when a checkout is moved."""
    return Path(name) if PROJECT.samefile(".") else PROJECT / name


def job(wildcards, input, output, threads):
    """The command that calls the stamp's function, with the rule's files as named arguments.

    As this takes `threads`, Snakemake reruns nothing when only the path to Python changes.
    """
    words = [sys.executable, "-P", "-m", "wexp.workflow.job", stamp.calls[input.stamp]]
    for prefix, files in (("--", input), ("--out-", output)):
        for name, paths in files.items():
            words += [prefix + name, *([paths] if isinstance(paths, str) else paths)]
    return shlex.join(words)


def method_stamp(name, call, method, **settings):
    return stamp(name, call, design.method_module(method), seed=SEED, **settings)


def cell_flags(wildcards):
    cell = {"hybrid": "II", **CELLS[wildcards.cell]}
    return "--n {n} --T {T} --R {R} --hybrid {hybrid}".format(**cell)
