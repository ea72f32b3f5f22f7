"""Tables 1-4: simulate each cell in chunks, run every method on the same samples, summarise."""

CELLS, CHUNKS = design.cells(config), design.chunks(config)
PAPER_SCHEME_CELLS = {
    name: cell
    for name, cell in CELLS.items()
    if design.scheme_name(cell) == design.PAPER_SCHEME
}
FIRST_CELLS = [*map(design.cell_name, design.first_of_each_scheme(CELLS.values()))]
CHUNK = f"{WORK}/chunks/{{cell}}"
REPLICATES = f"{RESULTS}/simulation/replicates/{{cell}}"
SUMMARY = f"{RESULTS}/simulation/summary.csv"


wildcard_constraints:
    cell=r"n\d+-T[^/]+-R\d+(?:-I)?",
    chunk=r"\d+-\d+",
    method="|".join(METHODS),


rule simulate:
    """Draw one chunk of a cell's samples."""
    input:
        stamp=stamp(
            "simulate",
            "wexp.study.simulation.samples:simulate",
            seed=SEED,
            truth=design.truth(config),
        ),
    output:
        samples=f"{CHUNK}/samples-{{chunk}}.csv",
    log:
        f"{LOGS}/simulate/{{cell}}-{{chunk}}.log",
    params:
        job=job,
        cell=cell_flags,
    shell:
        "{params.job} {params.cell} --chunk {wildcards.chunk} &> {log:q}"


# The rules em, mle, bootstrap, lindley, gibbs and posterior: one for each configured method.
for method in METHODS:

    rule:
        """Apply the method to each sample of one chunk."""
        name:
            method
        input:
            samples=rules.simulate.output,
            stamp=method_stamp(
                method,
                "wexp.study.simulation.estimation:estimate_each",
                method,
                options=design.options(config, method, ["alpha", "lambda"]),
            ),
        output:
            estimates=f"{CHUNK}/{method}-{{chunk}}.csv",
        log:
            f"{LOGS}/{method}/{{cell}}-{{chunk}}.log",
        params:
            job=job,
            method=method,
        shell:
            "{params.job} --method {params.method} --cell {wildcards.cell} &> {log:q}"


rule collect:
    """Join a cell's chunks, and measure each method's performance in it."""
    input:
        sample_chunks=[f"{CHUNK}/samples-{chunk}.csv" for chunk in CHUNKS],
        estimate_chunks=[
            f"{CHUNK}/{m}-{chunk}.csv" for m in METHODS for chunk in CHUNKS
        ],
        stamp=stamp(
            "collect",
            "wexp.study.simulation.summary:collect",
            METHODS,
            CHUNKS,
            truth=design.truth(config),
        ),
    output:
        samples=f"{REPLICATES}/samples.csv",
        estimates=[f"{REPLICATES}/{method}.csv" for method in METHODS],
        summary=f"{CHUNK}/summary.csv",
    log:
        f"{LOGS}/collect/{{cell}}.log",
    params:
        job=job,
        cell=cell_flags,
    shell:
        "{params.job} {params.cell} &> {log:q}"


rule summarise:
    """The measures of all cells, in one long table."""
    input:
        parts=expand(rules.collect.output.summary, cell=CELLS),
        stamp=stamp("summarise", "wexp.study.simulation.summary:summarise", [*CELLS]),
    output:
        summary=SUMMARY,
    log:
        f"{LOGS}/summarise.log",
    params:
        job=job,
    shell:
        "{params.job} &> {log:q}"


METHOD_LOGS = {
    method: expand(getattr(rules, method).log, cell=CELLS, chunk=CHUNKS)
    for method in METHODS
}
TARGETS += expand(f"{REPLICATES}/{{name}}.csv", cell=CELLS, name=["samples", *METHODS])
TARGETS += [SUMMARY]
