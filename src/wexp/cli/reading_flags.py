"""The flags that say how to read a file of lifetimes."""

import argparse
from collections.abc import Sequence
from dataclasses import fields

from wexp.reading.flags import Options


def add_to(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading (COL is a name, or a position from 1)").add_argument
    add("--time", metavar="COL", help="the times; 'all' if every value in the file is one")
    add("--event", metavar="COL", help="the status; 'none' if there is no such column")
    add("--failed", metavar="VALUE", help="the status that means a failure; commas list several")
    add("--count", metavar="COL", help="the units in each row; 'none' if there is no such column")
    add("--removed", metavar="COL", help="the units withdrawn unfailed at each time")
    add("--at-risk", metavar="COL", help="the units on test at each time")
    add("--censored-times", metavar="COL", help="the times of censored units, or one date for all")
    add("--start", metavar="COL", help="the date on which each life began, or one date for all")
    add("--dates", choices=["day-first", "month-first"], help="the order, where it is in doubt")
    add("--decimal", choices=["point", "comma"], help="the decimal mark, where it is in doubt")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--stopped-at", type=float, metavar="TIME", help="censor the units that reached this time")
    add(
        "--skip-unusable",
        action="store_true",
        help="leave out rows with a missing time or status, or a failure at time 0",
    )


def options(args: argparse.Namespace) -> Options:
    return Options(**{field.name: getattr(args, field.name) for field in fields(Options)})


def other_words(argv: Sequence[str]) -> list[str]:
    """The command without its reading flags, to which a question adds each of its answers."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    add_to(parser)
    return ["wexp", *parser.parse_known_args(argv)[1]]
