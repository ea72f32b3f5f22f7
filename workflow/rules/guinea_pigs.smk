"""Section 6: every method on the complete sample and both schemes, under every prior."""

GUINEA_PIGS = f"{RESULTS}/guinea_pigs"
GUINEA_PIG_STAMPS = {
    method: method_stamp(
        f"guinea_pig_estimates/{method}",
        "wexp.study.simulation.estimation:estimate_each",
        method,
        options=design.options(config, method, design.PARAMETERS, [*config["priors"]]),
        may_refuse=True,
    )
    for method in METHODS
}


wildcard_constraints:
    scheme="|".join(config["guinea_pigs"]["schemes"]),


rule guinea_pig_samples:
    """The complete data, and what each scheme would have seen of them."""
    input:
        data=DATA,
        stamp=stamp(
            "guinea_pig_samples",
            "wexp.study.simulation.samples:apply_schemes",
            schemes=config["guinea_pigs"]["schemes"],
        ),
    output:
        samples=f"{GUINEA_PIGS}/samples.csv",
    log:
        f"{LOGS}/guinea_pigs/samples.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule guinea_pig_estimates:
    """One method on the three samples."""
    input:
        samples=rules.guinea_pig_samples.output,
        stamp=lambda wildcards: GUINEA_PIG_STAMPS[wildcards.method],
    output:
        estimates=f"{GUINEA_PIGS}/{{method}}.csv",
    log:
        f"{LOGS}/guinea_pigs/{{method}}.log",
    params:
        job=job,
    shell:
        "{params.job} --method {wildcards.method} --cell guinea_pigs &> {log:q}"


rule guinea_pig_sensitivity:
    """The exact posterior under priors around the default."""
    input:
        samples=rules.guinea_pig_samples.output,
        stamp=method_stamp(
            "guinea_pig_sensitivity",
            "wexp.study.simulation.estimation:estimate_each",
            "posterior",
            options=dict(
                parameters=design.PARAMETERS,
                level=config["level"],
                priors={
                    " ".join(f"{w:g}" for w in weights): weights
                    for weights in config["guinea_pigs"]["sensitivity"]
                },
            ),
        ),
    output:
        estimates=f"{GUINEA_PIGS}/sensitivity.csv",
    log:
        f"{LOGS}/guinea_pigs/sensitivity.log",
    params:
        job=job,
    shell:
        "{params.job} --method posterior --cell guinea_pigs &> {log:q}"


TARGETS += expand(
    f"{GUINEA_PIGS}/{{name}}.csv", name=["samples", *METHODS, "sensitivity"]
)
