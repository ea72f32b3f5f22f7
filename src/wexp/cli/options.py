"""Options that more than one command takes."""

import argparse


def add_cores(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cores", type=_count, metavar="N", help="cores to use (default: all)")


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)
