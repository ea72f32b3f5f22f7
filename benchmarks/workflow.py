"""The full study on 2 cores: a clean run, a no-op, a notebook edit, and where the time goes."""

import shutil

from benchmarks.measure import table
from benchmarks.runs import costs, peak, scratch_copy, snakemake, total


def _row(name: str, value: float, limit: int, unit: str) -> list[str]:
    return [name, f"{value:.3g} {unit}", f"{limit} {unit}", "met" if value <= limit else "MISSED"]


def run() -> bool:
    with scratch_copy() as project:
        clean, cold = snakemake(project), costs(project)
        no_op = snakemake(project)
        edits = []
        for notebook in sorted((project / "notebooks").glob("*.py")):
            with notebook.open("a", encoding="utf-8") as file:
                file.write('\n# %%\nprint("edited")\n')
            edits.append(_row(f"After an edit to {notebook.name}", snakemake(project), 30, "s"))
        shutil.rmtree(project / "results")
        compiled, warm = snakemake(project), costs(project)
    largest = max(peak(jobs) for jobs in cold.values())
    rows = [_row("Clean, compilation included", clean, 180, "s")]
    rows += [_row("Clean, already compiled", compiled, 180, "s"), _row("No-op", no_op, 5, "s")]
    rows += [*edits, _row("Largest job", largest, 1000, "MB")]
    table("The full study on 2 cores", ["Run", "Measured", "Target", ""], rows)

    stages = sorted(warm, key=lambda stage: -total(warm[stage], "work"))
    busy = sum(total(jobs, key) for jobs in warm.values() for key in ("start", "work"))
    table(
        "Where the time goes, already compiled",
        ["Stage", "Jobs", "Imports, s", "Work, s", "Peak, MB"],
        [
            [
                stage,
                len(warm[stage]),
                *(f"{total(warm[stage], key):.1f}" for key in ("start", "work")),
                f"{peak(warm[stage]):.0f}",
            ]
            for stage in stages
        ],
        f"Scheduling, starting interpreters and idle cores: {2 * compiled - busy:.0f} of "
        f"{2 * compiled:.0f} core-seconds.",
    )
    return True
