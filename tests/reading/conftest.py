"""A user who does what each message says."""

import argparse
import re
import shlex

import pytest

from wexp.cli import reading_flags
from wexp.reading.flags import Question
from wexp.reading.lifetimes import read_lifetimes

PARSER = argparse.ArgumentParser()
reading_flags.add_to(PARSER)


def read_with(path, flags):
    return read_lifetimes(str(path), reading_flags.options(PARSER.parse_args(flags)))


def offered(question, path):
    """The flags of each command in a question, as a shell would split them."""
    commands = [shlex.split(line) for line in re.findall(r"(?m)^    (.*)", str(question))]
    assert commands and all(words[:3] == ["wexp", "fit", str(path)] for words in commands)
    return [words[3:] for words in commands]


@pytest.fixture(scope="session")
def follow():
    """Read a file, taking the first answer to each question, unless that leaves rows out."""

    def read(path, flags=""):
        flags = shlex.split(flags)
        for _ in range(5):
            try:
                return read_with(path, flags)
            except Question as question:
                flags = offered(question, path)[0]
                if "--skip-unusable" in flags:
                    raise
        pytest.fail(f"The questions do not end: {flags}")

    return read


@pytest.fixture(scope="session")
def explore():
    """Take every answer to every question, and give each fit at the end under its flags."""

    def fits(path, flags, depth=0):
        assert depth < 5, f"The questions do not end: {flags}"
        try:
            return {shlex.join(flags): read_with(path, flags)}
        except Question as question:
            answers = offered(question, path)
            assert flags not in answers, question
            ends = (fits(path, answer, depth + 1) for answer in answers)
            return {command: fit for end in ends for command, fit in end.items()}
        except ValueError:
            return {}

    return lambda path, flags="": fits(path, shlex.split(flags))
