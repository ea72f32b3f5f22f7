"""What is done with a finished study, on request. Included last, when every target is known."""

from wexp.archive.contents import dataset_place, git_state, source_digests

TARGETS = [*dict.fromkeys(map(str, TARGETS))]
STAMPS = sorted(stamp.calls)
# Beside the results, so that the quick study's archive cannot replace the full one.
ARCHIVE = str(Path(RESULTS).parent / "dist/wexp-replication.zip")
OFFLINE = str(Path(ARCHIVE).with_name("wexp-offline.zip"))
# A data set's file goes in as a source, and the archived configuration names that copy.
PLACES = {
    name: dataset_place(PROJECT, [RESULTS, FIGURES], name, file)
    for name, file in DATASET_FILES.items()
}
ARCHIVED_CONFIG = config | {
    "output": dict(results=RESULTS, figures=FIGURES),
    "datasets": {name: DATASETS[name] | {"file": PLACES[name]} for name in DATASETS},
}


rule archive:
    """The sources and every result, as one zip file."""
    input:
        results=TARGETS,
        # Made only on request, since it reads every source and asks git for the commit.
        stamp=lambda wildcards: stamp(
            "archive",
            "wexp.archive.write:write",
            git_state(PROJECT),
            stamps=STAMPS,
            project=str(PROJECT),
            sources=source_digests(PROJECT, [RESULTS, FIGURES])
            | {PLACES[name]: sha256(file) for name, file in DATASET_FILES.items()},
            datasets={PLACES[name]: str(file) for name, file in DATASET_FILES.items()},
            config=ARCHIVED_CONFIG,
            work=WORK,
        ),
    output:
        archive=ARCHIVE,
    log:
        f"{LOGS}/archive.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule offline:
    """The archive with every wheel that its set-up needs, for a machine with no network."""
    input:
        archive=ARCHIVE,
        stamp=lambda wildcards: stamp("offline", "wexp.archive.offline:write"),
    output:
        offline=OFFLINE,
    log:
        f"{LOGS}/offline.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule tidy:
    """Remove the results that the study no longer makes, such as those of a removed cell."""
    input:
        results=TARGETS,
        stamp=stamp(
            "tidy",
            "wexp.workflow.receipts:tidy",
            work=WORK,
            archives=[ARCHIVE, OFFLINE],
        ),
    log:
        f"{LOGS}/tidy.log",
    params:
        job=job,
    shell:
        "{params.job} 2>&1 | tee {log:q}"
