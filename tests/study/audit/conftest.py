"""The audit, run again on edited results."""

import shutil

import pytest
import yaml
from editable import Editable
from project_copy import ROOT

from wexp.study.audit.numbers import verdicts
from wexp.study.audit.reconstruction import stage
from wexp.study.audit.statements import listing
from wexp.study.results import Results
from wexp.study.simulation.design import cell_name


class Study(Editable):
    def verdicts(self):
        verdicts.write(sources=[self.folder], verdicts=self.folder / "verdicts.csv")
        return {row["id"]: row for row in self.rows("verdicts.csv")}

    def claims(self):
        listing.write(sources=[self.folder], claims=self.folder / "claims.csv")
        return {row["id"]: row for row in self.rows("claims.csv")}

    def predictions(self):
        files = {x: self.results().path(f"{x}.csv") for x in ("procedures", "predictions")}
        stage.write(sources=[self.folder], **files, consistency=self.folder / "consistency.csv")
        return {(row["procedure"], row["id"]): row for row in self.rows("predictions.csv")}


@pytest.fixture(scope="session")
def results(quick_project):
    """The quick study, to read."""
    return Results([quick_project / "quick/results"])


@pytest.fixture
def study(quick_project, tmp_path):
    """The quick study, to edit."""
    left_out = shutil.ignore_patterns(".work", "logs", "notebooks", "*.pdf", "*.html")
    return Study(shutil.copytree(quick_project / "quick/results", tmp_path / "r", ignore=left_out))


@pytest.fixture
def full_study(study):
    """The paper's settings, with the second quick cell standing in for each of the twelve."""
    config = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())
    cells, replicates = config["simulation"]["cells"], study.folder / "simulation/replicates"
    for name in ("simulation/summary.csv", "paper_way/summary.csv", "paper_way/bootstrap.csv"):
        second = [row for row in study.rows(name) if row["R"] == "35"]
        study.save(name, [row | cell for cell in cells for row in second])
    for method in ("em", "em_interior", "lindley_em"):
        name = "simulation/summary.csv" if method == "em" else "paper_way/summary.csv"
        study.edit(name, {"method": method, "measure": "replicates"}, value=1000)
    samples = (replicates / "n40-T1-R35/samples.csv").read_bytes()
    for cell in cells:
        (replicates / cell_name(cell)).mkdir(exist_ok=True)
        (replicates / cell_name(cell) / "samples.csv").write_bytes(samples)
    for key in ("simulation", "methods"):
        study.configure(key, config[key])
    return study
