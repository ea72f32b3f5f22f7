"""A fit or a plan as text, as a page and as plots."""
