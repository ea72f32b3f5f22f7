"""Beyond the paper: coverage and error for alpha against n and against the true alpha."""

LEARNING = f"{RESULTS}/learning"
LEARNING_STAMPS = {
    method: method_stamp(
        f"learning_estimates/{method}",
        "wexp.study.simulation.learning:estimate_each",
        method,
        designs=design.learning_designs(config),
        replicates=config["learning"]["replicates"],
        options=design.options(config, method, ["alpha"]) | changed,
    )
    for method, changed in {
        "mle": {},
        "bootstrap": {"resamples": config["learning"]["resamples"]},
        "posterior": {},
    }.items()
}


rule learning_estimates:
    """One method at every design."""
    input:
        stamp=lambda wildcards: LEARNING_STAMPS[wildcards.method],
    output:
        estimates=f"{LEARNING}/{{method}}.csv",
    log:
        f"{LOGS}/learning/{{method}}.log",
    params:
        job=job,
    shell:
        "{params.job} --method {wildcards.method} &> {log:q}"


rule learning_summary:
    """Each method's performance at each design."""
    input:
        estimates=expand(rules.learning_estimates.output, method=LEARNING_STAMPS),
        stamp=stamp(
            "learning_summary",
            "wexp.study.simulation.learning:summarise",
            [*LEARNING_STAMPS],
        ),
    output:
        summary=f"{LEARNING}/summary.csv",
    log:
        f"{LOGS}/learning/summary.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule learning_coverage:
    """The calibrated interval and Jeffreys' prior, beside the profile and the study's prior."""
    input:
        stamp=stamp(
            "learning_coverage",
            "wexp.study.simulation.small_tests:compare",
            seed=SEED,
            lam=config["simulation"]["lambda"],
            **config["coverage"],
            parameters=["alpha", "lambda"],
            level=config["level"],
            priors={design.gamma_prior_name(config): design.gamma_prior(config)},
        ),
    output:
        estimates=f"{LEARNING}/coverage_estimates.csv",
        summary=f"{LEARNING}/coverage.csv",
    log:
        f"{LOGS}/learning/coverage.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


TARGETS += expand(f"{LEARNING}/{{name}}.csv", name=[*LEARNING_STAMPS, "summary"])
TARGETS += rules.learning_coverage.output
