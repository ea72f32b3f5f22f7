"""The whole replication as one file. Included last, when every target is known."""

from functools import cache

from wexp.archive.contents import source_files
from wexp.jobs.receipts import sha256

OUTPUT = dict(results=RESULTS, figures=FIGURES)
# Beside the results, so that the quick study's archive cannot replace the full one.
ARCHIVE = str(Path(RESULTS).parent / "dist/wexp-replication.zip")


@cache
def sources_at_start():
    """The job refuses a source that was edited after the run was planned."""
    names = source_files(PROJECT, [RESULTS, FIGURES])
    return {name: sha256(PROJECT / name) for name in names}


job = plan.job(
    "archive",
    "wexp.archive.write:write",
    inputs=dict(results=TARGETS),
    settings=lambda wildcards: dict(
        project=str(PROJECT),
        sources=sources_at_start(),
        config={**config, "output": OUTPUT},
        jobs=[spec for spec in plan.specs.values() if "archive" not in spec["outputs"]],
        run=plan.claim.run,
    ),
)


rule archive:
    input:
        unpack(job.inputs),
    output:
        archive=ARCHIVE,
    log:
        job.log,
    params:
        job=job.spec,
    shell:
        RUN
