"""A released import path of `wexp.report.side_by_side`."""

from wexp.report.side_by_side import data_analysis, simulation

__all__ = ["data_analysis", "simulation"]
