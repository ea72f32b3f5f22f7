"""Follow docs/development/extending.md to the letter."""

import re

import pytest
from project_copy import ROOT, append, jobs_in, planned, replace, snakemake

PAGE = (ROOT / "docs/development/extending.md").read_text(encoding="utf-8")
BLOCKS = dict(re.findall(r"```\w+\n# ([\w/.]+).*\n((?:.*\n)*?)```", PAGE))
SCHEMA = "workflow/schemas/config.schema.yaml"


@pytest.fixture
def extended(own_project):
    (module,) = (name for name in BLOCKS if name.startswith("src/"))
    (own_project / module).write_text(BLOCKS[module])
    for name, before in (("config/config.yaml", "  bootstrap:"), (SCHEMA, "      bootstrap:")):
        replace(own_project / name, before, BLOCKS[name] + before)
    append(own_project / "notebooks/figures.py", BLOCKS["notebooks/figures.py"])
    replace(
        own_project / "workflow/rules/report.smk", '"censoring",', '"censoring", "one_density",'
    )
    return own_project


def test_the_new_estimator_runs_alone_and_reaches_the_summary(extended):
    summary = "quick/results/simulation/summary.csv"
    rules = {job.split()[0] for job in jobs_in(snakemake(extended, summary).stdout)}
    assert rules == {"fixed_shape", "collect", "summarise"}
    assert "40,1,25,fixed_shape,alpha,mse,0.25," in (extended / summary).read_text()
    assert "figures_notebook" in planned(extended, "quick/figures/one_density.png")


@pytest.mark.slow
def test_both_reach_the_tables_figures_and_article(extended):
    snakemake(extended)
    for name in ("tables/overview.md", "tables/guinea_pigs.csv", "report.html"):
        assert "fixed_shape" in (extended / "quick/results" / name).read_text().replace("\\", "")
    assert (extended / "quick/figures/one_density.png").read_bytes().startswith(b"\x89PNG")
