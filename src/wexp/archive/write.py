"""Write the archive. The same sources and results always give the same bytes."""

import hashlib
import json
import stat
import tempfile
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from wexp.archive import crate, layout, provenance
from wexp.archive.privacy import leaks
from wexp.jobs import receipts

_EARLIEST_ZIP_DATE = (1980, 1, 1, 0, 0, 0)
_UNIX = 3


def write(
    *,
    archive: Path,
    results: Sequence[Path],
    project: str,
    sources: Mapping[str, str | None],
    config: Mapping[str, Any],
    receipt_folder: str,
    run: str,
) -> None:
    """Pack `results` with the `sources` they were made from, given by their digests.

    `run` differs each time, so the archive is always written anew: its commit may have changed.
    """
    root = Path(project)
    _refuse("These files are missing:", [name for name in sources if sources[name] is None])
    made = {path.as_posix(): path for path in results}
    unsafe = [name for name in [*config["output"].values(), *sources] if not layout.is_safe(name)]
    _refuse("It needs plain names, and output folders inside the project:", unsafe)
    expected = _digests_of_fresh(results, Path(receipt_folder))
    written = {name: root / name for name in sources}
    digests = {name: str(digest) for name, digest in sources.items()}
    record = provenance.describe(root, config, digests)
    digests |= {name: expected[str(path)] for name, path in made.items()}

    with tempfile.TemporaryDirectory() as scratch:

        def add(name: str, content: bytes) -> None:
            made[name] = Path(scratch, name)
            made[name].write_bytes(content)
            digests[name] = hashlib.sha256(content).hexdigest()

        add(layout.PROVENANCE, (json.dumps(record, indent=1) + "\n").encode())
        sizes = {name: path.stat().st_size for name, path in (written | made).items()}
        add(layout.CRATE, crate.describe(sizes, record, provenance.citation(root)))
        _refuse("It must hold no local path or user name:", [*leaks(root, written, made)])
        add(layout.MANIFEST, layout.format_manifest(digests))
        changed = [*_pack(archive, written | made, digests)]
        _refuse("These files changed during the run. Run it again:", changed)


def _refuse(why: str, faults: Sequence[str]) -> None:
    if faults:
        raise SystemExit("\n  ".join([f"No archive was written. {why}", *faults]))


def _digests_of_fresh(results: Sequence[Path], folder: Path) -> dict[str, str]:
    """Snakemake can be told to skip stale jobs, so each receipt behind a result is checked here."""
    found = filter(None, map(receipts.load, sorted(folder.rglob("*.json"))))
    by_age = sorted(found, key=lambda receipt: receipt["finished"])
    makers = {output: receipt for receipt in by_age for output in receipt["outputs"]}
    faults = [f"{path}: no job made it" for path in results if str(path) not in makers]
    pending, checked = [str(path) for path in results], set()
    while pending:
        receipt = makers.get(path := pending.pop())
        if receipt is None or id(receipt) in checked:
            continue
        checked.add(id(receipt))
        pending += receipts.files(receipt["spec"]["inputs"])
        if reason := receipts.why_stale(receipt["spec"], receipt):
            faults.append(f"{path}: {reason}")
    _refuse("These results are stale. Run `make archive` to remake them:", sorted(faults))
    return {str(path): makers[str(path)]["outputs"][str(path)] for path in results}


def _pack(archive: Path, files: Mapping[str, Path], digests: Mapping[str, str]) -> Iterator[str]:
    """Write the zip, and yield the name of each file that no longer has its digest."""
    with zipfile.ZipFile(archive, "w") as target:
        for name in sorted(files):
            member = zipfile.ZipInfo(name, _EARLIEST_ZIP_DATE)
            member.create_system, member.compress_type = _UNIX, zipfile.ZIP_DEFLATED
            member.file_size = files[name].stat().st_size
            digest = hashlib.sha256()
            with files[name].open("rb") as source:
                # By content, because a file's own mode depends on the umask and on how it came.
                is_script = source.peek(2).startswith(b"#!")
                member.external_attr = (stat.S_IFREG | (0o755 if is_script else 0o644)) << 16
                with target.open(member, "w") as packed:
                    while block := source.read(1 << 20):
                        digest.update(block)
                        packed.write(block)
            if digest.hexdigest() != digests[name]:
                yield name
