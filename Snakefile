"""Replicate Kohansal and Rezakhah (arXiv:1203.0094). docs/workflow.md explains the stages."""

from pathlib import Path

from wexp.jobs import seconds

# The workflow may be installed elsewhere than the folder it writes into.
PROJECT = Path(workflow.snakefile).parent


report: "workflow/report/captions/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/guinea_pigs.smk"
include: "workflow/rules/learning.smk"
include: "workflow/rules/verdicts.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/cluster.smk"


rule all:
    default_target: True
    input:
        plan.everything(TARGETS),


onstart:
    plan.tidy()


onsuccess:
    seconds.record(plan.receipts, design.METHODS, Path(RESULTS, "logs/seconds.csv"))
