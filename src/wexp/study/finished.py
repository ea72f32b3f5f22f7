"""A released import path of `wexp.study.results.Results`."""

from wexp.study.results import Results

__all__ = ["Results"]
