"""Remove results that a clean run would not make, such as those of a removed cell."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from wexp.jobs import receipts


def remove_leftovers(
    folder: Path, jobs: Mapping[str, receipts.Spec], roots: Sequence[Path], *, all_jobs: bool
) -> list[str]:
    """Go through the receipts in `folder`; return the leftovers kept because someone edited them.

    `jobs` are this run's, by receipt. Unless they are `all_jobs`, other jobs are left alone.
    Nothing outside `roots` is removed, and nothing that no job wrote.
    """
    wanted = {path for spec in jobs.values() for path in receipts.files(spec["outputs"])}
    kept = []
    for path in sorted(folder.rglob("*.json")):
        is_current = str(path) in jobs
        if not (is_current or all_jobs):
            continue
        for output, digest in receipts.load(path).get("outputs", {}).items():
            root = next((root for root in roots if Path(output).is_relative_to(root)), None)
            if output in wanted or root is None:
                continue
            if (found := receipts.sha256(output)) == digest:
                _remove(Path(output), root)
            elif found:
                kept.append(output)
        if not is_current:
            _remove(path, folder)
    return kept


def _remove(file: Path, root: Path) -> None:
    file.unlink()
    for folder in file.parents:
        if folder == root or any(folder.iterdir()):
            break
        folder.rmdir()
