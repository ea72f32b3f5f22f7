import tempfile

import pytest

from wexp.cli.main import main


@pytest.fixture
def verify(capfd, tmp_path, monkeypatch):
    """Runs `wexp verify`, and returns its status and all that it printed."""
    monkeypatch.setenv("SIGN_OF_A_RUN", str(tmp_path / "ran"))
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))

    def run(*arguments):
        status = main(["verify", *map(str, arguments)])
        return status, "".join(capfd.readouterr())

    return run
