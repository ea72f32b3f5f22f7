"""What the repository shows of the study must be what a full run gives.

The slow tests run the study in a copy. To check a finished run instead, name its folder:
`WEXP_RESULTS=results pytest -m slow tests/report/test_committed.py`.
"""

import os
import re
from difflib import SequenceMatcher
from pathlib import Path

import pytest
from project_copy import ROOT, SNAKEMAKE, copy_sources, environment, run, snakemake
from pypdf import PdfReader

from wexp.report.facts import Run
from wexp.study.results import Results

REMEDY = "Run `make`, then follow the last section of docs/development/extending.md."
# A table of chains ends within this many words of its heading.
REACH = 250


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    if given := os.getenv("WEXP_RESULTS"):
        return Path(given)
    project = copy_sources(tmp_path_factory.mktemp("full") / "project")
    run([*SNAKEMAKE, "report"], project, environment(project))
    return project / "results"


def differences(committed, fresh, *, chains_may_part):
    """The passages that differ. On another machine a Gibbs chain can take another path."""
    old, new = committed.split(), fresh.split()
    found = []
    for kind, i, j, k, m in SequenceMatcher(None, old, new).get_opcodes() if old != new else []:
        of_chains = re.search("Gibbs|chain|sampler", " ".join(old[max(i - REACH, 0) : i]))
        only_numbers = not re.search("[a-z]{3}", " ".join(old[i:j] + new[k:m]).replace("times", ""))
        if kind != "equal" and not (chains_may_part and of_chains and only_numbers):
            found.append((" ".join(old[i:j]), " ".join(new[k:m])))
    return found


def test_only_numbers_from_chains_may_differ():
    text = "The MLE is 1.5 and a chain gives 2.5 here."
    assert not differences(text, text.replace("2.5", "2.6"), chains_may_part=True)
    assert differences(text, text.replace("2.5", "2.6"), chains_may_part=False)
    assert differences(text, text.replace("1.5", "1.6"), chains_may_part=True)
    assert differences(text, text.replace("here", "there"), chains_may_part=True)


def test_every_figure_and_the_article_are_committed(quick_project):
    made = {path.name for path in (quick_project / "quick/figures").iterdir()}
    assert {path.name for path in (ROOT / "figures").iterdir()} == made, REMEDY


def test_the_readmes_graph_has_every_rule(quick_project):
    rules = re.findall(r'label = "(\w+)"', snakemake(quick_project, "--rulegraph").stdout)
    drawn = re.findall(r">(\w+)</text>", (ROOT / "docs/development/rules.svg").read_text("utf-8"))
    assert rules and sorted(drawn) == sorted(rules), "Redraw it as extending.md says."


@pytest.mark.slow
def test_the_committed_article_and_errata_are_those_of_a_full_run(results):
    errata = [
        x.read_text("utf-8") for x in (ROOT / "docs/replication/errata.md", results / "errata.md")
    ]
    assert not differences(*errata, chains_may_part=True), REMEDY
    committed, fresh = (
        [page.extract_text() for page in PdfReader(path).pages]
        for path in (ROOT / "figures/report.pdf", results / "report.pdf")
    )
    assert committed[0] == fresh[0], REMEDY
    # The errata show whether the chains took the same path here.
    parted = errata[0] != errata[1]
    assert not differences(" ".join(committed), " ".join(fresh), chains_may_part=parted), REMEDY


@pytest.mark.slow
def test_the_readme_has_the_figures_of_a_full_run(results):
    readme = (ROOT / "README.md").read_text("utf-8")
    _, table = (results / "tables/verdicts_by_part.md").read_text("utf-8").split("\n\n")
    assert f"\n\n{table}\n" in readme, REMEDY
    found = Results([results])
    tally, alarms = Run(found).tally, found.row("false_alarms.csv", method="all")
    data = tally(tables=False, method="mle") + tally(tables=False, method="lindley")
    tables, gibbs = tally(tables=True), tally(tables=False, method="gibbs")
    for phrase in (
        f"for {data['agree']} of those {data['judged']} numbers, {data['explained']} of them",
        f"{tables['differs']} of the {tables['judged']} numbers that can be tested differ",
        f"affects {tally()['undefined']} numbers",
        f"of its other {gibbs['judged']}, {gibbs['differs']} differ",
        f"on all {len(found.rows('evidence/agreement.csv', agrees=1))} quantities",
        f"call {alarms['differs']:.0f} of {alarms['numbers']:,.0f} correct numbers",
    ):
        assert phrase in " ".join(readme.split()), REMEDY


@pytest.mark.slow
def test_the_main_text_takes_at_most_eight_pages(results):
    pages = PdfReader(results / "report.pdf").pages[:8]
    assert any("\nReferences\n" in f"\n{page.extract_text()}" for page in pages)
