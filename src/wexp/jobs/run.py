"""Run one job: `python -m wexp.jobs.run` reads the JSON that `plan.Job` makes on its input.

Outputs are written aside and renamed when complete, and the receipt comes last, so a job killed
at any moment leaves nothing that passes for a result.
"""

import json
import os
import pkgutil
import re
import resource
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from wexp._sources import forget
from wexp.jobs.receipts import FORMAT, Spec, ingredients, sha256


def run(spec: Spec) -> None:
    started = time.perf_counter()
    before = ingredients(spec)
    functions = {name: pkgutil.resolve_name(where) for name, where in spec["functions"].items()}
    imported = time.perf_counter()
    # The next run removes this run's staging folder, so that a straggler can publish nothing.
    with tempfile.TemporaryDirectory(dir=spec["staging"]) as staging:
        staged: dict[str, Path] = {}

        def stage(final: str) -> Path:
            staged[final] = Path(staging, str(len(staged)), Path(final).name)
            staged[final].parent.mkdir()
            return staged[final]

        entry = functions.pop("entry")
        files = _as_paths(spec["inputs"], Path) | _as_paths(spec["outputs"], stage)
        entry(**functions, **files, **spec["settings"])

        forget()
        if ingredients(spec) != before:
            raise SystemExit("The code or an input changed while this job ran. Run it again.")
        if missing := [final for final, path in staged.items() if not path.is_file()]:
            raise SystemExit(f"The job did not write {', '.join(missing)}.")
        receipt = {
            "format": FORMAT,
            "spec": spec,
            "ingredients": before,
            "outputs": {final: sha256(path) for final, path in staged.items()},
            "seconds": {"start": imported - started, "work": time.perf_counter() - imported},
            "megabytes": _peak_megabytes(),
            "finished": time.time(),
        }
        stage(spec["receipt"]).write_text(json.dumps(receipt, indent=1))
        for final, path in staged.items():
            Path(final).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(path, final)
    print(f"Finished in {time.perf_counter() - started:.1f} s.")


def _as_paths(files: Mapping[str, Any], convert: Callable[[str], Path]) -> dict[str, Any]:
    return {
        name: convert(paths) if isinstance(paths, str) else [convert(path) for path in paths]
        for name, paths in files.items()
    }


def _peak_megabytes() -> float:
    """The most memory that this job held, plus that of its largest child, such as a kernel."""
    own, child = (
        resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    if (status := Path("/proc/self/status")).exists():
        # On Linux, getrusage also counts what Snakemake held when it started this process.
        own = 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0])
    return round((own + child) / 1e6, 1)


def _end_with(parent: int) -> None:
    """A killed Snakemake cannot stop its jobs, so each stops itself."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


if __name__ == "__main__":
    # Ctrl-C ends the job at once, also inside compiled code, and with no traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    run(json.load(sys.stdin))
    # Everything is on disk, and unloading LLVM would add a tenth of a second to every job.
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
