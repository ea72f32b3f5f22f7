"""A small archive of format 1, written out. Never adapt it: every release must open it."""

import hashlib
import warnings
import zipfile

PROVENANCE = """{
 "format": 1,
 "wexp": "0.1.0",
 "source": {"commit": "0123abcd", "clean": true, "date": "2026-12-21"},
 "seed": 7,
 "configuration": {"seed": 7, "output": {"results": "results", "figures": "figures"}},
 "packages": {"numpy": "2.0.0"},
 "platform": {
  "python": "3.11.0", "system": "Linux", "machine": "x86_64", "processor": "generic",
  "libc": "glibc 2.36"
 }
}
"""
SNAKEFILE = """
import os
from pathlib import Path

Path(os.environ["SIGN_OF_A_RUN"]).write_text(" ".join(sorted(os.listdir())))


rule all:
    output:
        "results/mean.csv",
    shell:
        "echo mean > {output}; echo {config[seed]}.25 >> {output}"
"""
FILES = {
    "Snakefile": SNAKEFILE,
    "profiles/default/config.yaml": "cores: 1\n",
    "provenance.json": PROVENANCE,
    "results/mean.csv": "mean\n7.25\n",
}


def with_manifest(files):
    lines = [f"{hashlib.sha256(files[n].encode()).hexdigest()}  {n}\n" for n in sorted(files)]
    return {**files, "manifest-sha256.txt": "".join(lines)}


def write_zip(path, files, *more):
    """`more` are further (name or ZipInfo, content) pairs. None leaves a file out."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Duplicate name")
        for name, content in [*files.items(), *more]:
            if content is not None:
                archive.writestr(name, content)
    return path
