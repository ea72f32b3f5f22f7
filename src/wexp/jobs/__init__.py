"""Between Snakemake and the study: what a job is, whether it is stale, and running it."""
