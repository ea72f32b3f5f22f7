"""Evidence for the errata and the verdicts. None of it depends on the rules that judge it."""

EVIDENCE = f"{RESULTS}/evidence"


rule evidence_formulas:
    """The paper's formulas, as printed and corrected, against quadrature."""
    input:
        data=DATA,
        stamp=stamp("evidence_formulas", "wexp.study.audit.evidence.formulas:write"),
    output:
        formulas=f"{EVIDENCE}/formulas.csv",
    log:
        f"{LOGS}/evidence/formulas.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_em:
    """Where the printed and the exact EM end, from many starts and with h iterated."""
    input:
        data=DATA,
        stamp=stamp("evidence_em", "wexp.study.audit.evidence.em_ends:write"),
    output:
        em_starts=f"{EVIDENCE}/em_starts.csv",
        em_objective=f"{EVIDENCE}/em_objective.csv",
        literal=f"{EVIDENCE}/literal.csv",
    log:
        f"{LOGS}/evidence/em.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_tails:
    """The likelihood and the w = 0 posterior at the two ends of alpha."""
    input:
        data=DATA,
        stamp=stamp("evidence_tails", "wexp.study.audit.evidence.tails:write"),
    output:
        truncated=f"{EVIDENCE}/truncated.csv",
        envelope=f"{EVIDENCE}/envelope.csv",
        early_failure=f"{EVIDENCE}/early_failure.csv",
    log:
        f"{LOGS}/evidence/tails.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_information:
    """Wald intervals, standard errors and information bounds."""
    input:
        data=DATA,
        published=PUBLISHED,
        stamp=stamp(
            "evidence_information",
            "wexp.study.audit.evidence.information_bounds:write",
        ),
    output:
        wald_variants=f"{EVIDENCE}/wald.csv",
        standard_errors=f"{EVIDENCE}/standard_errors.csv",
        bounds=f"{EVIDENCE}/bounds.csv",
        lengths=f"{EVIDENCE}/lengths.csv",
    log:
        f"{LOGS}/evidence/information.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_adequacy:
    """Whether the model fits the guinea pigs at all."""
    input:
        data=DATA,
        stamp=stamp(
            "evidence_adequacy",
            "wexp.study.audit.evidence.adequacy:write",
            seed=SEED,
            resamples=config["evidence"]["resamples"],
        ),
    output:
        adequacy=f"{EVIDENCE}/adequacy.csv",
    log:
        f"{LOGS}/evidence/adequacy.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_lindley:
    """Lindley's approximation under named deviations."""
    input:
        data=DATA,
        published=PUBLISHED,
        stamp=stamp(
            "evidence_lindley", "wexp.study.audit.evidence.lindley_variants:write"
        ),
    output:
        lindley_variants=f"{EVIDENCE}/lindley.csv",
    log:
        f"{LOGS}/evidence/lindley.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_bootstrap:
    """How much one bootstrap interval varies."""
    input:
        data=DATA,
        stamp=stamp(
            "evidence_bootstrap",
            "wexp.study.audit.evidence.bootstrap_runs:write",
            seed=SEED,
            repeats=config["evidence"]["repeats"],
            resamples=config["evidence"]["resamples"],
        ),
    output:
        bootstrap_runs=f"{EVIDENCE}/bootstrap.csv",
    log:
        f"{LOGS}/evidence/bootstrap.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_gibbs:
    """How much one chain varies, and how it drifts under w = 0."""
    input:
        data=DATA,
        published=PUBLISHED,
        stamp=stamp(
            "evidence_gibbs",
            "wexp.study.audit.evidence.gibbs_runs:write",
            seed=SEED,
            repeats=config["evidence"]["repeats"],
            draws=config["evidence"]["draws"],
            burn_in=config["evidence"]["burn_in"],
        ),
    output:
        gibbs_variants=f"{EVIDENCE}/gibbs.csv",
        chains=f"{EVIDENCE}/chains.csv",
        traces=f"{EVIDENCE}/traces.csv",
        uniforms=f"{EVIDENCE}/uniforms.csv",
    log:
        f"{LOGS}/evidence/gibbs.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_theorems:
    """A numerical check of each theorem, and a run of the corollary's sampler."""
    input:
        data=DATA,
        stamp=stamp(
            "evidence_theorems", "wexp.study.audit.evidence.theorems:write", seed=SEED
        ),
    output:
        theorems=f"{EVIDENCE}/theorems.csv",
    log:
        f"{LOGS}/evidence/theorems.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule evidence_fits:
    """How the likelihood and the two EMs behaved in each cell."""
    input:
        samples=expand(f"{REPLICATES}/samples.csv", cell=PAPER_SCHEME_CELLS),
        em=expand(f"{REPLICATES}/em.csv", cell=PAPER_SCHEME_CELLS),
        stamp=stamp(
            "evidence_fits",
            "wexp.study.audit.evidence.fits:write",
            cells=[*PAPER_SCHEME_CELLS.values()],
            truth=[config["simulation"][name] for name in ("alpha", "lambda")],
        ),
    output:
        fits=f"{EVIDENCE}/fits.csv",
    log:
        f"{LOGS}/evidence/fits.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule agreement:
    """The paper's formulas in plain code against the fast estimators. A gap stops nothing."""
    input:
        data=DATA,
        stamp=stamp(
            "agreement",
            "wexp.study.audit.evidence.agreement:write",
            seed=SEED,
            cells=PAPER_SCHEME_CELLS,
            truth=design.truth(config),
        ),
    output:
        agreement=f"{EVIDENCE}/agreement.csv",
    log:
        f"{LOGS}/evidence/agreement.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule guinea_pig_profiles:
    """The profile likelihood of alpha, as points to draw."""
    input:
        samples=rules.guinea_pig_samples.output.samples,
        stamp=stamp("guinea_pig_profiles", "wexp.study.audit.evidence.profiles:write"),
    output:
        profiles=f"{GUINEA_PIGS}/profiles.csv",
    log:
        f"{LOGS}/guinea_pigs/profiles.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


EVIDENCE_FILES = [
    *rules.evidence_formulas.output,
    *rules.evidence_em.output,
    *rules.evidence_tails.output,
    *rules.evidence_information.output,
    *rules.evidence_adequacy.output,
    *rules.evidence_lindley.output,
    *rules.evidence_bootstrap.output,
    *rules.evidence_gibbs.output,
    *rules.evidence_theorems.output,
    *rules.evidence_fits.output,
    *rules.agreement.output,
]
TARGETS += [*EVIDENCE_FILES, *rules.guinea_pig_profiles.output]
