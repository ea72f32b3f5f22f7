"""The settings and the data, kept with the results so that these can be read on their own."""

SETTINGS = f"{RESULTS}/settings.json"
DATA, PUBLISHED = f"{RESULTS}/data/guinea_pigs.txt", f"{RESULTS}/data/published.csv"
OTHER_SEEDS = f"{RESULTS}/data/other_seeds.csv"
TARGETS += [SETTINGS, DATA, PUBLISHED, OTHER_SEEDS]
# A data set's settings stand in its notebook, so that changing them reruns nothing else.
NOT_RECORDED = ("output", "chunk_size", "datasets")

DATA_STAMPS = {
    name: stamp(f"copy_data/{name}", "wexp.study.inputs:copy", source(f"data/{name}"))
    for name in (Path(DATA).name, Path(PUBLISHED).name, Path(OTHER_SEEDS).name)
}


rule record_settings:
    """All of the configuration that can change a result."""
    input:
        stamp=stamp(
            "record_settings",
            "wexp.study.inputs:record",
            study={k: config[k] for k in config if k not in NOT_RECORDED},
        ),
    output:
        settings=SETTINGS,
    log:
        f"{LOGS}/settings.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule copy_data:
    """The guinea pigs' lifetimes, the paper's numbers, or our tables with other seeds."""
    input:
        original=source("data/{name}"),
        stamp=lambda wildcards: DATA_STAMPS[wildcards.name],
    output:
        copied=f"{RESULTS}/data/{{name}}",
    log:
        f"{LOGS}/data/{{name}}.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"
