"""The formulas of Kohansal and Rezakhah (arXiv:1203.0094), a file for each section.

This is a second implementation, to be read beside the paper. It uses NumPy and SciPy alone,
shares no code with the rest of wexp, checks no input, and is slow.

The symbols are the paper's. Of `n` units on test, the r = len(`x`) that failed did so at the
times `x`, and the others were still working when the test stopped at `c`. The parameters are
`alpha` and `beta` = αλ, and `w` is the prior's (w1, w2, w3, w4). We add one symbol, the total
time on test S = Σ x + (n - r) c, and write 1 - e^(-y) as `-expm1(-y)` where y can be tiny.

A function whose formula has a misprint gives the corrected value, or with `printed=True` the
printed one. docs/replication/equations.md lists every formula with its test.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
# A number, or an array of them that broadcasts.
Values: TypeAlias = Any
Weights: TypeAlias = Sequence[float]
