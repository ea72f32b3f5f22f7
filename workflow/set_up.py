"""Bring .venv in line with uv.lock: `python3 workflow/set_up.py [GROUP ...]`.

It does nothing, and needs no network, when .venv is ready. It uses the standard library alone,
and a Python too old for the project can still run it far enough to say so.
"""

from __future__ import annotations

import fcntl
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
VENV, LOCK = PROJECT / ".venv", PROJECT / "uv.lock"
PYTHON, UV = VENV / "bin/python", VENV / "bin/uv"
# What was set up, from which pins and in which place, and whether that was finished.
STATE, SPARE_UV = VENV / "wexp-set-up.json", VENV / "spare-uv"
OLDEST_PYTHON = (3, 11)


def main(groups: set[str]) -> None:
    pins = hashlib.sha256(LOCK.read_bytes() + (PROJECT / "pyproject.toml").read_bytes())
    pins.update(os.fsencode(PROJECT))
    wanted = {"place": str(VENV.resolve()), "pins": pins.hexdigest(), "finished": True}
    VENV.mkdir(exist_ok=True)
    lock = os.open(VENV / "set-up.lock", os.O_RDWR | os.O_CREAT, 0o666)
    # A tool that outlives this script goes on holding the lock.
    os.set_inheritable(lock, True)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit("Another run is setting up .venv. Wait for it to end, or stop it.")

    # An environment that the user made has no state, and is added to but never emptied.
    state = json.loads(STATE.read_bytes()) if STATE.exists() else {**wanted, "pins": None}
    wanted["groups"] = sorted({"setup", *groups, *state.get("groups", [])})
    if state == wanted and PYTHON.exists():
        return
    print(f"Setting up .venv from uv.lock ({', '.join(wanted['groups'])})", flush=True)
    # The scripts of a moved or copied environment would still start the old one.
    is_sound = state["finished"] and state["place"] == wanted["place"] and PYTHON.exists()
    if not is_sound and sys.version_info < OLDEST_PYTHON:
        sys.exit("wexp needs Python 3.11 or newer: run make PYTHON=/path/to/python3.11")
    save({**wanted, "finished": False})
    if not is_sound:
        start_afresh()
    status = install(wanted["groups"])
    if status == 0:
        save(wanted)
        return
    if is_sound and status in (1, 2):
        # The tool gave up in good order, so what was there before still works.
        save(state)
    sys.exit("Could not set up .venv. It needs the network once; run make again when it is there.")


def start_afresh() -> None:
    # With uv and its cache at hand, the new environment needs no download.
    if works(UV):
        UV.replace(SPARE_UV)
    for path in VENV.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
    # If .venv was active, sys.executable has just been removed.
    if run(getattr(sys, "_base_executable", sys.executable), "-m", "venv", VENV):
        sys.exit("Could not create .venv. On Debian and Ubuntu, install python3-venv.")


def install(groups: list[str]) -> int:
    uv = SPARE_UV if SPARE_UV.exists() else UV
    if not works(uv):
        pinned = re.findall(r'name = "uv"\s+version = "(.+)"', LOCK.read_text("utf-8"))[0]
        if status := run(PYTHON, "-m", "pip", "install", "--quiet", f"uv=={pinned}"):
            return status
    sync = [uv, "sync", "--quiet", "--frozen", "--inexact", "--compile-bytecode"]
    sync += ["--python", PYTHON, *(f"--group={group}" for group in groups)]
    status = run(*sync, "--offline", silent=True)
    if status in (1, 2):
        status = run(*sync)
    if status == 0:
        SPARE_UV.unlink(missing_ok=True)
    return status


def works(tool: Path) -> bool:
    try:
        return run(tool, "--version", silent=True) == 0
    except OSError:
        return False


def run(*command: object, silent: bool = False) -> int:
    variables = {**os.environ, "UV_PROJECT_ENVIRONMENT": str(VENV), "VIRTUAL_ENV": str(VENV)}
    variables.pop("PYTHONPATH", None)
    output = subprocess.DEVNULL if silent else None
    arguments = [str(part) for part in command]
    return subprocess.call(
        arguments, cwd=PROJECT, env=variables, close_fds=False, stdout=output, stderr=output
    )


def save(state: dict[str, object]) -> None:
    draft = STATE.with_suffix(".draft")
    draft.write_text(json.dumps(state))
    draft.replace(STATE)


if __name__ == "__main__":
    try:
        main({*sys.argv[1:]})
    except KeyboardInterrupt:
        sys.exit("The set-up was interrupted. The next make starts it again.")
