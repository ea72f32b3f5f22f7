"""The commands and output quoted in the tutorial and the reference are real."""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from wexp.cli.main import main


@pytest.fixture
def docs(root, tmp_path, monkeypatch):
    for folder in ("examples", "data"):
        shutil.copytree(root / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return lambda name: (root / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["tutorial.md", "fit.md"])
def test_commands_print_what_is_quoted(docs, capsys, page):
    sessions = "".join(re.findall(r"```console\n(.*?)```", docs(page), re.DOTALL))
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", sessions, re.MULTILINE)
    assert steps
    for line, quoted in steps:
        match shlex.split(line):
            case ["wexp", *arguments]:
                assert main(arguments) == 0
                printed = "".join(capsys.readouterr())
            case ["head", "-n", count, name]:
                printed = "".join(Path(name).read_text().splitlines(True)[: int(count)])
            case _:
                pytest.fail(f"cannot run {line}")
        assert doctest.OutputChecker().check_output(quoted, printed, doctest.ELLIPSIS), printed


def test_the_python_examples(docs):
    examples = doctest.DocTestParser().get_doctest(docs("fit.md"), {}, "fit.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


def test_the_reference_names_every_flag_and_key(docs, command):
    flags = set(re.findall(r"--\w+", command(None, "--help").out)) - {"--help"}
    keys = command("3\n5\n", "--json").json
    assert not [name for name in (*flags, *keys) if f"`{name}" not in docs("fit.md")]


def test_the_example_files_come_from_their_script(root):
    script = runpy.run_path(str(root / "examples" / "simulate.py"))
    assert script["pumps"]() == (root / "examples" / "pumps.csv").read_text()
    assert script["relays"]() == (root / "examples" / "relays.txt").read_text()
