"""Run `wexp fit`, or its reader alone, in this process on content given in a test."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from wexp.cli.main import main
from wexp.reading.flags import Options
from wexp.reading.lifetimes import read_lifetimes


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} in JSON"))

    @property
    def codes(self):
        return {warning["code"] for warning in self.json["warnings"]}


@pytest.fixture
def root():
    return Path(__file__).parents[1]


@pytest.fixture
def saved(tmp_path):
    """The path of a file with the given text or bytes; a Path is passed through."""

    def save(content):
        if isinstance(content, Path):
            return str(content)
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


@pytest.fixture
def command(saved, capsys):
    def run(content, *flags):
        try:
            status = main(["fit", "-" if content is None else saved(content), *map(str, flags)])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def read(saved):
    """The units of a file, written as "10 20+ 30x2", and the warnings about it."""

    def units(content, **options):
        sample, reading = read_lifetimes(saved(content), Options(**options))
        rows = [(*row, "") for row in zip(sample.failure_times, sample.failure_counts, strict=True)]
        rows += [
            (*row, "+") for row in zip(sample.censoring_times, sample.censoring_counts, strict=True)
        ]
        text = " ".join(
            f"{time:.12g}{mark}" + (f"x{count:.0f}" if count > 1 else "")
            for time, count, mark in sorted(rows)
        )
        return text, " ".join(reading.warnings)

    return units
