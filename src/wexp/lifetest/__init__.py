"""The analysis of one life test, as data, as text and as a page."""
