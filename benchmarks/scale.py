"""The full study at its own number of replicates and at 10 times as many."""

import shutil

import yaml

from benchmarks.measure import table
from benchmarks.runs import costs, peak, scratch_copy, snakemake, total


def run() -> bool:
    with scratch_copy() as project:
        config = yaml.safe_load((project / "config/config.yaml").read_bytes())
        # The quick study does the compiling, which would otherwise flatter the ratio.
        snakemake(project, "--configfile", "config/quick.yaml")
        small, before = snakemake(project), costs(project)
        shutil.rmtree(project / "results")
        larger = {"simulation": {"replicates": 10 * config["simulation"]["replicates"]}}
        (project / "larger.yaml").write_text(yaml.safe_dump(larger))
        large, after = snakemake(project, "--configfile", "larger.yaml"), costs(project)
    table(
        "Ten times the replicates",
        ["Stage", "Work, s", "At 10 times", "Peak, MB", "At 10 times"],
        [
            [
                stage,
                *(f"{total(jobs[stage], 'work'):.1f}" for jobs in (before, after)),
                *(f"{peak(jobs[stage]):.0f}" for jobs in (before, after)),
            ]
            for stage in before
        ],
        f"The whole run: {small:.0f} s and {large:.0f} s, {large / small:.1f} times; "
        f"target at most 11, {'met' if large <= 11 * small else 'MISSED'}.",
    )
    return True
