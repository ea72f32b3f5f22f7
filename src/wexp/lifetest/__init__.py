"""A user's own life test: its plan, its fit, and their output."""
