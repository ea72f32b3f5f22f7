"""Replicate Kohansal and Rezakhah (arXiv:1203.0094). docs/workflow.md explains the stages."""

from pathlib import Path

# The workflow may be installed elsewhere than the folder it writes into.
PROJECT = Path(workflow.snakefile).parent


configfile: PROJECT / "config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/guinea_pigs.smk"
include: "workflow/rules/learning.smk"


rule all:
    default_target: True
    input:
        plan.everything(TARGETS),


onstart:
    plan.tidy()
