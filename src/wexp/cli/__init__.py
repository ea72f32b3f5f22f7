"""The `wexp` command."""
