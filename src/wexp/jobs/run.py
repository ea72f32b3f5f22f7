"""Run one job: `python -m wexp.jobs.run SPEC`, where SPEC is the JSON that `plan.Job` makes.

Outputs are written aside and renamed when complete, and the receipt comes last, so a job killed
at any moment leaves nothing that passes for a result.
"""

import json
import os
import pkgutil
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from wexp._sources import forget
from wexp.jobs.receipts import Spec, ingredients, sha256


def run(spec: Spec) -> None:
    started = time.perf_counter()
    before = ingredients(spec)
    functions = {name: pkgutil.resolve_name(where) for name, where in spec["functions"].items()}
    imported = time.perf_counter()
    Path(spec["staging"]).mkdir(parents=True, exist_ok=True)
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
            "ingredients": before,
            "outputs": {final: sha256(path) for final, path in staged.items()},
            "seconds": {"start": imported - started, "work": time.perf_counter() - imported},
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


if __name__ == "__main__":
    run(json.loads(sys.argv[1]))
    # Everything is on disk, and unloading LLVM would add a tenth of a second to every job.
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
