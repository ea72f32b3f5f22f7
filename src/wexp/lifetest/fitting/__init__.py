"""Fitting a life test that has been run."""
