"""Rewrite environment.yml from uv.lock: `.venv/bin/python workflow/export_environment.py`."""

import subprocess
import sys
from pathlib import Path

import yaml

PROJECT = Path(__file__).resolve().parents[1]
HEADER = """\
# For conda users: `conda env create -f environment.yml`, activate it, and run `snakemake`.
# Written from uv.lock by workflow/export_environment.py, so that both install the same versions.
"""


def environment() -> str:
    export = [sys.executable, "-m", "uv", "export", "--frozen", "--no-default-groups"]
    export += ["--no-hashes", "--no-annotate", "--no-header"]
    pins = subprocess.run(export, cwd=PROJECT, check=True, stdout=subprocess.PIPE, text=True)
    # Conda supplies only Python, so that the numerical libraries are the locked builds.
    dependencies = ["python=3.11", "pip", {"pip": pins.stdout.splitlines()}]
    content = {"name": "wexp", "channels": ["conda-forge"], "dependencies": dependencies}
    return HEADER + yaml.safe_dump(content, sort_keys=False, width=1000)


if __name__ == "__main__":
    (PROJECT / "environment.yml").write_text(environment(), encoding="utf-8")
