"""The measured cost of each method. It differs from run to run, so it is kept with the logs."""

from collections.abc import Iterable
from pathlib import Path

from wexp.jobs import receipts
from wexp.study.records import write_csv


def record(folder: Path, methods: Iterable[str], seconds: Path) -> None:
    """Sum the working time in the receipts of each method's simulation jobs, start-up apart."""
    rows = []
    for method in methods:
        jobs = list(filter(None, map(receipts.load, (folder / method).glob("*.json"))))
        rows.append([method, len(jobs), round(sum(job["seconds"]["work"] for job in jobs), 2)])
    seconds.parent.mkdir(parents=True, exist_ok=True)
    write_csv(seconds, ["method", "jobs", "seconds"], rows)
