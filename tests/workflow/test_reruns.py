"""After each kind of change, which jobs run again, and that the result is a clean run's."""

import os
import shutil
import time

import pytest
from project_copy import append, copy_sources, jobs_in, replace, results_of, snakemake

METHODS = {"em", "mle", "bootstrap", "lindley", "gibbs", "posterior"}
SIMULATION = {"simulate", *METHODS}
RENDERING = {"tables", "figures", "report"}
LINDLEY = "src/wexp/estimators/lindley.py"
NEW_CELL = "n30-T1-R20"


def rules(jobs):
    return {job.split()[0] for job in jobs}


def planned(project):
    return jobs_in(snakemake(project, "--dry-run").stdout)


def edit_lindley(project):
    """The file keeps its size, and its results change."""
    replace(project / LINDLEY, "prior.w4 - 1", "prior.w4 - 2")


def only_lindley(jobs):
    assert rules(jobs) & SIMULATION == {"lindley"}
    assert {"guinea_pig_estimates lindley", "summarise", "verdicts", "report"} <= jobs
    assert not {"guinea_pig_estimates gibbs", "learning_estimates mle"} & jobs


def edit_with_an_older_time(project):
    edit_lindley(project)
    os.utime(project / LINDLEY, (1e9, 1e9))


def edit_without_snakemakes_records(project):
    shutil.rmtree(project / ".snakemake")
    edit_with_an_older_time(project)


def edit_likelihood(project):
    replace(
        project / "src/wexp/likelihood.py", "slope = r + r * share", "slope = r + 1 + r * share"
    )


def every_estimator(jobs):
    assert rules(jobs) & SIMULATION == METHODS
    assert {f"guinea_pig_estimates {method}" for method in METHODS} <= jobs


def edit_notebook(project):
    append(project / "notebooks/tables.py", "# %%\nprint('one more cell')")


def only_tables(jobs):
    assert {"tables"} <= jobs <= RENDERING - {"figures"}


def edit_style(project):
    append(project / "src/wexp/report/style.py", "UNUSED = 1")


def only_rendering(jobs):
    assert {"figures"} <= jobs <= RENDERING


def add_cell(project):
    replace(project / "config/quick.yaml", "  cells:\n", "  cells:\n    - { n: 30, T: 1, R: 20 }\n")


def only_the_new_cell(jobs):
    of_cells = {job for job in jobs if job.split()[0] in {*SIMULATION, "collect"}}
    assert of_cells == {f"collect {NEW_CELL}", *(f"{rule} {NEW_CELL} 1-40" for rule in SIMULATION)}
    assert "summarise" in jobs
    assert not any(job.startswith(("guinea_pig", "learning")) for job in jobs)


def remove_cell(project):
    replace(project / "config/quick.yaml", "    - { n: 40, T: 1, R: 35 }\n", "")


def only_summaries(jobs):
    assert "summarise" in jobs and not rules(jobs) & {*SIMULATION, "collect"}


def edit_prior(project):
    replace(project / "config/config.yaml", "default: [0, 0, 0.1, 1]", "default: [0, 0, 0.3, 1]")


def only_users_of_the_prior(jobs):
    assert rules(jobs) & SIMULATION == {"posterior"}
    # The data analysis runs each Bayesian method under every prior.
    in_data = {job.split()[1] for job in jobs if job.startswith("guinea_pig_estimates")}
    assert in_data == {"lindley", "gibbs", "posterior"}
    assert {job for job in jobs if "learning_estimates" in job} == {"learning_estimates posterior"}


def edit_data(project):
    replace(project / "data/guinea_pigs.txt", "\n12\n", "\n13\n")


def only_the_data_analysis(jobs):
    assert {"guinea_pig_samples", "guinea_pig_estimates em"} <= jobs
    assert not rules(jobs) & {*SIMULATION, "learning_estimates"}


def edit_a_rule(project):
    """Every output keeps its name, and gets the content of another."""
    rule = '[f"{REPLICATES}/{method}.csv" for method in design.METHODS]'
    replace(project / "workflow/rules/simulation.smk", rule, f"{rule}[::-1]")


def only_collecting(jobs):
    assert "collect" in rules(jobs) and not rules(jobs) & SIMULATION


def edit_and_delete_results(project):
    replace(project / "quick/results/simulation/replicates/n40-T1-R25/mle.csv", "\n1,", "\n0,")
    (project / "quick/results/guinea_pigs/em.csv").unlink()


def only_their_jobs(jobs):
    assert {"collect n40-T1-R25", "guinea_pig_estimates em"} <= jobs
    assert not {"collect n40-T1-R35", "guinea_pig_estimates mle"} & jobs
    assert not rules(jobs) & SIMULATION


SCENARIOS = {
    edit_likelihood: every_estimator,
    edit_data: only_the_data_analysis,
    edit_prior: only_users_of_the_prior,
    edit_lindley: only_lindley,
    edit_with_an_older_time: only_lindley,
    edit_without_snakemakes_records: only_lindley,
    edit_a_rule: only_collecting,
    edit_and_delete_results: only_their_jobs,
    add_cell: only_the_new_cell,
    remove_cell: only_summaries,
    edit_style: only_rendering,
    edit_notebook: only_tables,
}


@pytest.mark.parametrize("change", SCENARIOS, ids=lambda change: change.__name__)
def test_a_change_reruns_just_what_it_can_affect(own_project, change):
    change(own_project)
    SCENARIOS[change](planned(own_project))


def test_nothing_reruns_after_a_copy_a_touch_a_comment_or_a_docstring(own_project):
    before = results_of(own_project / "quick")
    shutil.rmtree(own_project / ".snakemake")
    append(own_project / "src/wexp/likelihood.py", "# A comment.")
    replace(own_project / LINDLEY, '"""', '"""Other words.\n\n')
    append(own_project / "config/config.yaml", "# A comment.")
    append(own_project / "workflow/rules/simulation.smk", "# A comment.")
    # Each file seems newer than those made from it, and all are dated in the future.
    files = sorted(own_project.rglob("*"), key=lambda path: ".work" in path.parts)
    for index, path in enumerate(files):
        os.utime(path, (time.time() + 1000 + index,) * 2)
    assert "Nothing to be done" in snakemake(own_project).stdout
    assert results_of(own_project / "quick") == before


@pytest.mark.parametrize("library", ["numpy", "scipy", "numba"])
def test_another_version_of_a_library_reruns_everything_numerical(own_project, library):
    record = own_project / f"src/{library}-99.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Name: {library}\nVersion: 99.0\n")
    jobs = planned(own_project)
    assert rules(jobs) >= {*SIMULATION, "guinea_pig_estimates", "learning_estimates"}
    assert "record_settings" not in jobs


def test_an_edit_that_keeps_size_and_time_stamp_reaches_the_result(own_project):
    result = own_project / "quick/results/guinea_pigs/lindley.csv"
    target, before = result.relative_to(own_project), result.read_bytes()
    shutil.rmtree(own_project / "src/wexp/estimators/__pycache__")
    result.unlink()
    snakemake(own_project, target)
    assert result.read_bytes() == before

    source = (own_project / LINDLEY).stat()
    edit_lindley(own_project)
    os.utime(own_project / LINDLEY, ns=(source.st_atime_ns, source.st_mtime_ns))
    # Neither may a result or a source that is dated in the future stand in the way.
    for path in (result, own_project / "data/guinea_pigs.txt"):
        os.utime(path, (time.time() + 1000,) * 2)
    assert "code changed: wexp.estimators.lindley" in snakemake(own_project, target).stdout
    assert result.read_bytes() != before


def test_a_result_that_the_study_no_longer_makes_is_removed_unless_edited(own_project):
    results = own_project / "quick/results"
    rules_file = own_project / "workflow/rules/learning.smk"
    original = rules_file.read_text()
    append(rules_file, 'TARGETS += expand(f"{LEARNING}/{{name}}.csv", name=["em", "lindley"])')
    snakemake(own_project)
    append(results / "learning/em.csv", "a note by hand")
    (results / "learning/notes.txt").write_text("mine")
    rules_file.write_text(original)

    snakemake(own_project, "--dry-run")
    assert (results / "learning/lindley.csv").exists()
    output = snakemake(own_project).stdout
    assert not (results / "learning/lindley.csv").exists()
    assert "no longer makes quick/results/learning/em.csv" in output
    assert (results / "learning/em.csv").exists() and (results / "learning/notes.txt").exists()


@pytest.mark.slow
def test_after_all_changes_the_results_are_those_of_a_clean_run(own_project, tmp_path):
    # From the widest change to the narrowest, so that a later rerun hides little.
    changes = [edit_likelihood, edit_data, edit_prior, edit_without_snakemakes_records]
    changes += [edit_and_delete_results, add_cell, remove_cell, edit_style, edit_notebook]
    clean = copy_sources(tmp_path / "clean")
    for change in changes:
        before = results_of(own_project / "quick")
        change(own_project)
        SCENARIOS[change](jobs_in(snakemake(own_project).stdout))
        after = results_of(own_project / "quick")
        assert (after == before) == (change in (edit_and_delete_results, edit_style))
        if change is not edit_and_delete_results:
            (clean / ".snakemake").mkdir(exist_ok=True)
            change(clean)
    snakemake(clean, WEXP_CACHE_DIR=str(tmp_path / "cold"))
    assert after == results_of(clean / "quick")
