"""Run the benchmarks: `python -m benchmarks [NAME ...]`. Each prints a Markdown table."""

import argparse
import os
import sys
from importlib import import_module

SIDE_BY_SIDE = ("mle", "bootstrap", "sweep", "draws", "misses")
ON_REQUEST = ("parts", "workflow", "scale")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    known = (*SIDE_BY_SIDE, *ON_REQUEST)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(known)}; by default the first 5")
    names = parser.parse_args().names or SIDE_BY_SIDE
    if unknown := [name for name in names if name not in known]:
        parser.error(f"no benchmark {unknown[0]}: choose from {', '.join(known)}")
    # One core a side. This must precede the import of NumPy.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    agreed = [import_module(f"benchmarks.{name}").run() for name in names]
    if not all(agreed):
        print("A benchmark could not run, or its two sides disagree: see above.", file=sys.stderr)
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
