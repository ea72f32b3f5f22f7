"""The two notebooks, and the report that gathers what they show."""

from wexp.report import exhibits

SHOWN = [
    *FINDINGS,
    f"{RESULTS}/verdicts.csv",
    f"{GUINEA_PIGS}/sensitivity.csv",
    f"{LEARNING}/summary.csv",
]


def captioned(path, name, category):
    """An output that `snakemake --report` lists."""
    caption = f"../report/captions/{name}.rst"
    return report(path, caption=caption, category=category)


def exhibit_files(folder, names, formats, listed, category):
    return [
        captioned(path, name, category) if suffix == listed else path
        for name in names
        for suffix in formats
        for path in [f"{folder}/{name}.{suffix}"]
    ]


def notebook_job(name, sources):
    script = Source(PROJECT / f"notebooks/{name}.py")
    return plan.job(
        name, "wexp.jobs.notebook:execute", inputs=dict(script=script, sources=sources)
    )


job = notebook_job("tables", SHOWN)


rule tables:
    input:
        unpack(job.inputs),
    output:
        targets=exhibit_files(
            f"{RESULTS}/tables",
            exhibits.TABLES,
            exhibits.TABLE_FORMATS,
            "csv",
            "Tables",
        ),
        executed=f"{RESULTS}/notebooks/tables.ipynb",
    log:
        job.log,
    params:
        job=job.spec,
    shell:
        RUN


job = notebook_job(
    "figures",
    [
        *SHOWN,
        f"{GUINEA_PIGS}/profiles.csv",
        *expand(
            f"{REPLICATES}/{{name}}.csv", cell=next(iter(CELLS)), name=exhibits.SAMPLED
        ),
    ],
)


rule figures:
    input:
        unpack(job.inputs),
    output:
        targets=exhibit_files(
            FIGURES, exhibits.FIGURES, exhibits.FIGURE_FORMATS, "png", "Figures"
        ),
        executed=f"{RESULTS}/notebooks/figures.ipynb",
    log:
        job.log,
    params:
        job=job.spec,
    shell:
        RUN


TEMPLATES = ["report.md.j2", "errata.md.j2", "report.html.j2", "report.typ"]
job = plan.job(
    "report",
    "wexp.report.render:write",
    inputs=dict(
        sources=[
            *SHOWN,
            f"{RESULTS}/claims.csv",
            *map(str, rules.figures.output.targets),
            *(Source(PROJECT / "workflow/report" / name) for name in TEMPLATES),
        ]
    ),
)


rule report:
    input:
        unpack(job.inputs),
    output:
        html=f"{RESULTS}/report.html",
        pdf=captioned(f"{RESULTS}/report.pdf", "report", "Report"),
        errata=f"{RESULTS}/errata.md",
    log:
        job.log,
    params:
        job=job.spec,
    shell:
        RUN


for rendered in (rules.tables, rules.figures, rules.report):
    TARGETS += map(str, rendered.output)
