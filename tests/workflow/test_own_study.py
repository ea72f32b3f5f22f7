"""docs/replication/own-study.md: other schemes and other lifetimes, by configuration alone."""

import json
import re
import shutil
import zipfile

import numpy as np
import pytest
import yaml
from project_copy import QUICK, ROOT, SNAKEMAKE, append, environment, jobs_in, make, run

import wexp
from wexp.study.records import read_csv
from wexp.workflow.dataset_files import usable_files

EXAMPLE = ROOT / "examples/own-study.yaml"
METHODS = ["em", "mle", "bootstrap", "lindley", "gibbs", "posterior"]
UNIT = r"<i>h</i> $\x$ *{a}*"


def study(project, config, *arguments):
    return run([*SNAKEMAKE, *arguments, *QUICK, config], project, environment(project)).stdout


def test_the_page_shows_the_example_file():
    page = (ROOT / "docs/replication/own-study.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)
    assert yaml.safe_load(shown) == yaml.safe_load(EXAMPLE.read_bytes())


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (None, {}, "datasets.a.file: Cannot read"),
        (None, {"file": "{lot}.csv"}, "datasets.a.file: a path may hold no braces"),
        ("%PDF-1.7", {}, "datasets.a.file: The file is a PDF"),
        ("time\n5\n-7\n", {}, "datasets.a.file: Row 3"),
        ("time,status\n5,censored\n7,censored\n", {}, "No unit failed"),
        ("time\n5\n7\n", {"time": "days"}, "'days'"),
        ("a,b\n5,30\n7,41\n9,18\n", {}, 'add {"time": "a"}'),
        ("time\n5\n7\n", {"decimal": "dot"}, "decimal must be point or comma"),
        ("5\n7\n", {"schemes": {"s": {"R": 3, "T": 1}}}, "a.schemes.s.R: 3 is more than the 2"),
        ("5\n7+\n", {"schemes": {"s": {"R": 1, "T": 1}}}, "a.schemes: a scheme cuts complete"),
    ],
)
def test_a_fault_of_a_data_set_names_its_key_and_cause(tmp_path, content, keys, message):
    if content:
        (tmp_path / "a.csv").write_text(content)
    with pytest.raises(SystemExit, match=re.escape(message)):
        usable_files({"a": {"file": str(tmp_path / "a.csv"), "schemes": {}, **keys}}, [])


def test_a_file_is_sought_from_the_command_and_then_from_the_configuration(tmp_path, monkeypatch):
    monkeypatch.setenv("WEXP_CALLED_FROM", str(tmp_path))
    datasets = {"a": {"file": "relays.csv", "schemes": {}}}
    assert usable_files(datasets, [EXAMPLE]) == {"a": ROOT / "examples/relays.csv"}
    (tmp_path / "relays.csv").write_text("5\n7\n")
    assert usable_files(datasets, [EXAMPLE]) == {"a": tmp_path / "relays.csv"}


def test_a_data_set_has_jobs_of_its_own_and_no_informative_prior(own_project):
    config = own_project / "own.yaml"
    config.write_text("datasets: {pumps: {file: examples/pumps.csv, time: 2}}")
    estimates = {f"dataset_estimates pumps {method}" for method in METHODS}
    own = {"dataset_samples pumps", *estimates, "dataset_notebook pumps"}
    assert jobs_in(study(own_project, config, "--dry-run")) == own

    fits = "quick/results/datasets/pumps/posterior.csv"
    study(own_project, config, fits)
    rows = [*read_csv(own_project / fits)]
    assert {(x["sample"], x["prior"]) for x in rows} == {
        ("complete", p) for p in ("flat", "default")
    }
    table = np.loadtxt(ROOT / "examples/pumps.csv", str, delimiter=",", skiprows=2)
    exact = wexp.posterior(wexp.Sample(table[:, 1].astype(float), table[:, 2] == "failed"))
    assert float(rows[-1]["estimate"]) == pytest.approx(exact.mean("lambda"))
    assert [*rows[0]] == [*next(read_csv(own_project / "quick/results/guinea_pigs/posterior.csv"))]


@pytest.mark.slow
def test_the_example_runs_reruns_and_is_archived_with_a_file_from_anywhere(own_project, tmp_path):
    file, config = tmp_path / "far away/mes relais.csv", tmp_path / "own.yaml"
    file.parent.mkdir()
    shutil.copy(ROOT / "examples/relays.csv", file)
    settings = yaml.safe_load(EXAMPLE.read_bytes())
    del settings["output"]
    settings["simulation"]["cells"].append({"n": 5, "T": 0.08, "R": 5, "hybrid": "I"})
    settings["datasets"]["relays"] |= {"file": str(file), "unit": UNIT}
    settings["datasets"]["relays"]["schemes"]["none"] = {"R": 3, "T": 1, "hybrid": "I"}
    config.write_text(json.dumps(settings))
    make(own_project, "quick", f"ARGS=archive --configfile {config}")

    results = own_project / "quick/results"
    for method in METHODS:
        rows = [*read_csv(results / f"datasets/relays/{method}.csv")]
        assert {row["sample"] for row in rows} == {"complete", "early", "capped", "none"}
        assert {row["note"] for row in rows if row["sample"] == "none"} == {"no unit failed"}
    page = (results / "notebooks/relays-analysis.html").read_text(encoding="utf-8")
    body = page.partition("<body>")[2]
    assert not re.search("guinea|printed|<i>h", re.sub('base64,[^"]*', "", body), re.IGNORECASE)
    assert r"&lt;i&gt;h&lt;/i&gt; $\x$ *{a}*" in body
    tables = (results / "tables/paper_way.md").read_text(encoding="utf-8")
    for words in ("Type-I hybrid censoring", "Type-II censoring", "conditional on a fit"):
        assert words in tables
    numbers = [row for row in read_csv(results / "verdicts.csv") if "Table" in row["place"]]
    assert {row["verdict"] for row in numbers} == {"not assessed", "undefined"}

    with zipfile.ZipFile(own_project / "quick/dist/wexp-replication.zip") as packed:
        assert packed.read("data/datasets/relays/mes relais.csv") == file.read_bytes()
        rerun, archived = tmp_path / "rerun", json.loads(packed.read("provenance.json"))
        packed.extractall(rerun, [x for x in packed.namelist() if not x.startswith("quick/")])
    append(file, "R41,333")
    rules = {job.split()[0] for job in jobs_in(study(own_project, config, "--dry-run"))}
    assert rules == {"dataset_samples", "dataset_estimates", "dataset_notebook"}

    # As `wexp verify --rerun` does it, for one result.
    file.unlink()
    config.write_text(json.dumps(archived["configuration"]))
    fits = "quick/results/datasets/relays/gibbs.csv"
    run([*SNAKEMAKE, fits, "--configfile", config], rerun, environment(rerun))
    assert (rerun / fits).read_bytes() == (own_project / fits).read_bytes()
