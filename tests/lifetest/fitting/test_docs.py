"""The commands and output quoted in the manual are real."""

import doctest
import re
import shlex
import shutil

import pytest

from wexp.cli.main import main


@pytest.fixture
def docs(root, tmp_path, monkeypatch):
    for folder in ("examples", "data"):
        shutil.copytree(root / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return lambda name: (root / "docs/lifetest" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["tutorial.md", "planning.md", "fit.md"])
def test_commands_print_what_is_quoted(docs, capsys, page):
    sessions = "".join(re.findall(r"```console\n(.*?)```", docs(page), re.DOTALL))
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", sessions, re.MULTILINE)
    assert steps
    for line, quoted in steps:
        assert main(shlex.split(line.removeprefix("wexp "))) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(quoted, printed, doctest.ELLIPSIS), printed


def test_the_python_examples(docs):
    examples = doctest.DocTestParser().get_doctest(docs("fit.md"), {}, "fit.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


def test_the_reference_names_every_flag_and_key(docs, command):
    flags = set(re.findall(r"--[\w-]+", command(None, "--help").out)) - {"--help"}
    keys = command("3\n5\n", "--json").json
    reference = docs("fit.md") + docs("reading.md")
    assert not [name for name in (*flags, *keys) if f"`{name}" not in reference]
