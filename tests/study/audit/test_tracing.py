"""Every number can be followed to its source, and every results file read without surprises."""

import csv
import pkgutil
import re

import pandas as pd
import pytest
from project_copy import ROOT

from wexp.study.results import Results

PAGE = (ROOT / "docs/replication/tracing.md").read_text("utf-8")
BY_HAND, WITH_PANDAS = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
# The defaults of pandas' read_csv, which include R's NA and NaN.
READ_AS_MISSING = {
    *("#N/A", "#N/A N/A", "#NA", "-1.#IND", "-1.#QNAN", "-NaN", "-nan", "1.#IND", "1.#QNAN"),
    *("<NA>", "N/A", "NA", "NULL", "NaN", "None", "n/a", "nan", "null"),
}


@pytest.mark.parametrize("which", ["study", "full_study"])
def test_every_row_can_be_recomputed_from_its_source(which, request):
    study = request.getfixturevalue(which)
    rows = study.verdicts().values()
    files = {name: pd.read_csv(study.folder / name) for name in {row["source"] for row in rows}}
    for row in rows:
        assert callable(pkgutil.resolve_name(row["computed_by"]))
        value = files[row["source"]].query(row["source_rows"]).eval(row["source_value"]).mean()
        assert value == pytest.approx(float(row["replicated"] or row["published"]), rel=1e-9)


def test_the_guide_recomputes_its_number(full_study, monkeypatch, capsys):
    expected = float(full_study.verdicts()["table1-R25-mle-lambda-mean"]["replicated"])
    full_study.folder.rename(full_study.folder.with_name("results"))
    monkeypatch.chdir(full_study.folder.parent)
    for snippet in (BY_HAND, WITH_PANDAS):
        assert len(snippet.splitlines()) < 10
        exec(snippet, {})
        assert float(capsys.readouterr().out) == pytest.approx(expected, abs=1e-3)


def test_no_results_file_holds_a_word_that_is_read_as_missing(quick_project):
    files = [x for x in (quick_project / "quick/results").rglob("*.csv") if ".work" not in x.parts]
    assert len(files) > 50
    for path in files:
        with path.open(newline="", encoding="utf-8") as file:
            _, *rows = csv.reader(file)
        assert not READ_AS_MISSING & {cell.strip() for row in rows for cell in row}, path


def test_a_results_file_is_not_mistaken_for_a_deeper_one_of_the_same_name(tmp_path):
    for folder in ("datasets/guinea_pigs", "guinea_pigs"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "em.csv").touch()
    assert Results([tmp_path]).path("guinea_pigs/em.csv") == tmp_path / "guinea_pigs/em.csv"
