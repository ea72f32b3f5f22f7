"""One run at a time in a results folder, and no stragglers from the run before."""

import os
import tempfile
import uuid
from pathlib import Path

from filelock import FileLock, Timeout

_RUN = "WEXP_RUN"


class Claim:
    """A run's hold on `results`, taken by its main process and joined by those on a cluster."""

    def __init__(self, results: Path, *, is_main_process: bool) -> None:
        self.work = results / ".work"
        # Written once, at the start of each run, with that run's name.
        self.started = self.work / "started"
        if is_main_process:
            self._take(results)
        self.run = os.environ.get(_RUN) or self.started.read_text()
        self.staging = self.work / "staging" / self.run
        if not self.staging.is_dir():
            raise SystemExit(f"This job's run has ended, and a later one has taken {results}.")

    def _take(self, results: Path) -> None:
        # The system drops this lock when its process dies, so it never needs clearing by hand.
        self._lock = FileLock(self.work / "lock", timeout=0, is_singleton=True)
        staging = self.work / "staging"
        try:
            staging.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
        except Timeout:
            raise SystemExit(
                f"Another run is writing to {results}. Wait for it to end, or stop it."
            ) from None
        except OSError as error:
            raise SystemExit(f"Cannot write to {results}: {error.strerror}.") from None
        # One rename cuts off every job that a killed run left behind.
        with tempfile.TemporaryDirectory(dir=self.work, ignore_cleanup_errors=True) as discarded:
            staging.rename(Path(discarded, staging.name))
        os.environ[_RUN] = run = uuid.uuid4().hex
        (staging / run).mkdir(parents=True)
        self.started.write_text(run)
