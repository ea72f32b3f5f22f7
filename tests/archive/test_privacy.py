"""Local paths and names are found wherever a file can hide them."""

import json

import pytest
import typst
from PIL import Image, PngImagePlugin

from wexp.archive.privacy import leaks


def write(path, text):
    if path.suffix == ".pdf":
        path.write_bytes(typst.compile(f"#set page(width: auto)\n`{text}`".encode()))
    elif path.suffix == ".png":
        notes = PngImagePlugin.PngInfo()
        notes.add_text("Source", text, zip=True)
        Image.new("L", (1, 1)).save(path, pnginfo=notes)
    elif path.suffix == ".ipynb":
        path.write_text(json.dumps({"cells": [{"outputs": [{"text": [text]}]}]}))
    else:
        path.write_text(text, encoding="utf-8")
    return {path.name: path}


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setattr("getpass.getuser", lambda: "user4711")
    return tmp_path / "étude"


@pytest.mark.parametrize("suffix", [".csv", ".ipynb", ".pdf", ".png"])
@pytest.mark.parametrize("text", ["in {project}/src", "/home/someone/x.py", "by user4711"])
def test_a_result_is_searched(project, tmp_path, suffix, text):
    (leak,) = leaks(project, {}, write(tmp_path / f"a{suffix}", text.format(project=project)))
    assert leak.startswith(f"a{suffix} holds")


def test_a_source_is_searched_for_this_machines_paths_alone(project, tmp_path):
    assert not [*leaks(project, write(tmp_path / "a.md", "such as /home/someone/study"), {})]
    assert [*leaks(project, write(tmp_path / "a.md", f'open("{project}/data")'), {})]
    assert not [*leaks(project, write(tmp_path / "a.md", f"https://example.org{project}"), {})]


def test_a_user_named_like_one_of_the_projects_words_is_no_leak(project, tmp_path, monkeypatch):
    monkeypatch.setattr("getpass.getuser", lambda: "root")
    source, result = (write(tmp_path / name, "a root finder") for name in ("a.py", "a.html"))
    assert not [*leaks(project, source, result)]
