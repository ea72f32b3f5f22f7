"""`python -m wexp` is the `wexp` command."""

from wexp.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
