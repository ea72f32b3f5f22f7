"""Every method, and a notebook, on each data set that the configuration names."""

from wexp.workflow.dataset_files import reader_options, usable_files
from wexp.workflow.receipts import sha256

DATASETS = config["datasets"]
DATASET_FILES = usable_files(DATASETS, workflow.configfiles)
DATASET = f"{RESULTS}/datasets/{{dataset}}"
DATASET_STAMPS = {}
# w1 is in the unit of the times, so a prior that has one is used only on request.
UNIT_FREE = [name for name, weights in config["priors"].items() if weights[0] == 0]
for name, dataset in DATASETS.items():
    chosen = dataset.get("priors") or UNIT_FREE or [design.JEFFREYS]
    priors = {prior: config["priors"].get(prior, prior) for prior in chosen}
    DATASET_STAMPS[name, "samples"] = stamp(
        f"dataset_samples/{name}",
        "wexp.study.datasets:prepare",
        [DATASET_FILES[name].name, sha256(DATASET_FILES[name])],
        options=reader_options(dataset),
        schemes=dataset["schemes"],
    )
    for method in METHODS:
        DATASET_STAMPS[name, method] = method_stamp(
            f"dataset_estimates/{method}/{name}",
            "wexp.study.simulation.estimation:estimate_each",
            method,
            cell=f"datasets/{name}",
            options=design.options(config, method, design.PARAMETERS, [*priors]),
            may_refuse=True,
        )
    DATASET_STAMPS[name, "notebook"] = notebook_stamp(
        f"dataset_notebook/{name}",
        "own_data",
        name=name,
        unit=dataset.get("unit", ""),
        schemes=dataset["schemes"],
        methods=METHODS,
        priors=priors,
        level=config["level"],
        seed=SEED,
    )


wildcard_constraints:
    dataset="[^/]+",


rule dataset_samples:
    """The file as `wexp fit` reads it, and what each scheme would have seen of it."""
    input:
        file=lambda wildcards: DATASET_FILES[wildcards.dataset],
        stamp=lambda wildcards: DATASET_STAMPS[wildcards.dataset, "samples"],
    output:
        samples=f"{DATASET}/samples.csv",
        account=f"{DATASET}/reading.csv",
    log:
        f"{LOGS}/datasets/{{dataset}}/samples.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule dataset_estimates:
    """One method on each sample of a data set."""
    input:
        samples=rules.dataset_samples.output.samples,
        stamp=lambda wildcards: DATASET_STAMPS[wildcards.dataset, wildcards.method],
    output:
        estimates=f"{DATASET}/{{method}}.csv",
    log:
        f"{LOGS}/datasets/{{dataset}}/{{method}}.log",
    params:
        job=job,
    shell:
        "{params.job} --method {wildcards.method} &> {log:q}"


DATASET_RESULTS = [f"{DATASET}/{name}.csv" for name in ["samples", "reading", *METHODS]]


rule dataset_notebook:
    """A data set's estimates, fitted curves and test of fit."""
    input:
        script=source("notebooks/own_data.py"),
        sources=DATASET_RESULTS,
        stamp=lambda wildcards: DATASET_STAMPS[wildcards.dataset, "notebook"],
    output:
        targets=table_files("datasets/{dataset}/estimates", "datasets/{dataset}/fit")
        + figure_files("datasets/{dataset}/densities", "datasets/{dataset}/survival"),
        executed=f"{NOTEBOOKS}/{{dataset}}-analysis.ipynb",
        page=f"{NOTEBOOKS}/{{dataset}}-analysis.html",
    log:
        f"{LOGS}/notebooks/{{dataset}}-analysis.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule datasets:
    """Your own data sets, without the rest of the study."""
    input:
        expand([*DATASET_RESULTS, *rules.dataset_notebook.output], dataset=DATASETS),


TARGETS += rules.datasets.input
