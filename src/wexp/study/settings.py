"""Keep the settings beside the results, for the verdicts and the report to read."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def record(*, settings: Path, study: Mapping[str, Any]) -> None:
    settings.write_bytes(json.dumps(study, indent=1).encode() + b"\n")
