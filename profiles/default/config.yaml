cores: all
scheduler: greedy
show-failed-logs: true
quiet: [host]
# Receipts decide what is stale, and reach Snakemake as a time stamp: src/wexp/jobs/plan.py.
rerun-triggers: [mtime]
rerun-incomplete: true
# The workflow holds its own lock, which ends with its process and so survives no kill.
nolock: true
