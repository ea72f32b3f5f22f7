"""Each method as the study runs it: NAME_rows.py turns a sample into rows of results.

docs/development/extending.md shows how to add one.
"""
