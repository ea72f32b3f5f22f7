"""Estimators of the weighted exponential distribution, one a file."""
