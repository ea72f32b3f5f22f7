"""A verdict on each published number and statement."""


rule reconstruct:
    """Procedures that may have produced the printed numbers, and checks of those numbers."""
    input:
        sources=[
            DATA,
            PUBLISHED,
            SETTINGS,
            *expand(f"{REPLICATES}/samples.csv", cell=CELLS),
            rules.evidence_em.output.literal,
            rules.evidence_information.output.bounds,
            rules.evidence_information.output.lengths,
        ],
        stamp=stamp("reconstruct", "wexp.study.audit.reconstruction.stage:write"),
    output:
        procedures=f"{RESULTS}/reconstruction/procedures.csv",
        predictions=f"{RESULTS}/reconstruction/predictions.csv",
        consistency=f"{RESULTS}/consistency.csv",
    log:
        f"{LOGS}/reconstruct.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


FINDINGS = [
    PUBLISHED,
    SETTINGS,
    SUMMARY,
    *expand(f"{GUINEA_PIGS}/{{name}}.csv", name=["samples", *METHODS]),
    *EVIDENCE_FILES,
    *PAPER_WAY,
    *rules.reconstruct.output,
]


rule verdicts:
    """A verdict and a reason for each published number."""
    input:
        sources=FINDINGS,
        stamp=stamp("verdicts", "wexp.study.audit.numbers.verdicts:write"),
    output:
        verdicts=report(
            f"{RESULTS}/verdicts.csv",
            caption="../report/captions/verdicts.rst",
            category="Verdicts",
        ),
    log:
        f"{LOGS}/verdicts.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


rule claims:
    """A verdict on each statement that the paper makes in words."""
    input:
        sources=FINDINGS,
        stamp=stamp("claims", "wexp.study.audit.statements.listing:write"),
    output:
        claims=report(
            f"{RESULTS}/claims.csv",
            caption="../report/captions/claims.rst",
            category="Verdicts",
        ),
    log:
        f"{LOGS}/claims.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


AUDIT = [*rules.verdicts.output, *rules.claims.output]
TARGETS += [*rules.reconstruct.output, *AUDIT]
