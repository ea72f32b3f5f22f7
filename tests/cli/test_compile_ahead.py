"""The process that compiles beside a first fit does useful work, and the fit can do without it."""

import os
import sys

import pytest
from project_copy import ROOT, run

# The real command, with a launcher that reports its call and then fails.
NO_HELPER = """
import os, subprocess, sys
from wexp.cli.main import main

def refuse(command, **_):
    print("asked for", command[-1])
    raise OSError("no more processes")

subprocess.Popen, os.sched_getaffinity = refuse, lambda _: {0, 1}
sys.exit(main())
"""
FIT = ["fit", "examples/pumps.csv"]
ASKED = "asked for wexp.cli.compile_ahead"


def python(cache, *arguments):
    variables = os.environ | {"WEXP_CACHE_DIR": str(cache)}
    return run([sys.executable, *arguments], ROOT, variables).stdout


@pytest.mark.slow
def test_a_fit_needs_no_helper_and_uses_all_that_one_would_compile(tmp_path):
    first = python(tmp_path, "-c", NO_HELPER, *FIT)
    compiled = set(tmp_path.glob("*/*.nbc"))
    python(tmp_path, "-m", "wexp.cli.compile_ahead")
    later = python(tmp_path, "-c", NO_HELPER, *FIT)

    assert first.count(ASKED) == 1
    assert ASKED not in later
    assert first.endswith(later)
    assert set(tmp_path.glob("*/*.nbc")) == compiled


@pytest.mark.slow
def test_a_fit_with_the_helper_gives_the_same_digits(tmp_path):
    helped = python(tmp_path / "helped", "-m", "wexp", *FIT, "--json")
    alone = python(tmp_path / "alone", "-c", NO_HELPER, *FIT, "--json")
    assert helped[helped.index("{") :] == alone[alone.index("{") :]
