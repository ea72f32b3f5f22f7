"""The measured cost of each method. It differs from run to run, so it is kept with the logs."""

import json
from collections.abc import Iterable
from pathlib import Path

from wexp.study.records import write_csv


def record(receipts: Path, methods: Iterable[str], seconds: Path) -> None:
    """Sum the working time of each method's simulation jobs, start-up apart."""
    rows = []
    for method in methods:
        jobs = [json.loads(path.read_bytes()) for path in (receipts / method).glob("*.json")]
        rows.append([method, len(jobs), round(sum(job["seconds"]["work"] for job in jobs), 2)])
    seconds.parent.mkdir(parents=True, exist_ok=True)
    write_csv(seconds, ["method", "jobs", "seconds"], rows)
