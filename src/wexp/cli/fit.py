"""`wexp fit`: analyse one file of lifetimes."""

import argparse
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("fit", help="fit a file of lifetimes", allow_abbrev=False)
    parser.add_argument("file", metavar="FILE", help="one failure time a line")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    import numpy as np

    from wexp.censoring import Sample

    print(Sample(np.loadtxt(args.file, ndmin=1)))
    return 0
