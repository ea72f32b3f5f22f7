"""The lives, ages and further time that a user asks about."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

_METHODS = ("em", "wald", "bootstrap", "lindley", "gibbs")


@dataclass(frozen=True)
class Questions:
    """`lives` maps a name to the share that has failed by then, or to None for the mean."""

    lives: dict[str, float | None]
    ages: list[float]
    duration: float | None


def questions(life: Any, at: Any, predict: Any) -> Questions:
    lives: dict[str, float | None] = {"mean": None, "median": 0.5, "b10": 0.1}
    for percent in _numbers(life, "life"):
        if not 0 < percent < 100:
            raise ValueError(
                f"A B-life is a percentage between 0 and 100, such as 1 for B1, not {percent:g}."
            )
        lives[f"b{percent:.12g}"] = percent / 100
    ages = _numbers(at, "at")
    for age in ages:
        if not 0 <= age < math.inf:
            raise ValueError(f"An age must be a finite time of 0 or more, not {age:g}.")
    durations = _numbers(predict, "predict")
    if len(durations) > 1 or not all(0 < duration < math.inf for duration in durations):
        raise ValueError(f"The time to predict over must be one positive number, not {predict}.")
    return Questions(lives, ages, durations[0] if durations else None)


def _numbers(values: Any, name: str) -> list[float]:
    given = np.ravel(() if values is None else values)
    if given.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be a number or a list of numbers, not {values!r}.")
    return given.astype(float).tolist()


def method_names(methods: str | Iterable[str]) -> list[str]:
    asked = methods.split(",") if isinstance(methods, str) else methods
    wanted = {str(name).strip().lower() for name in asked}
    if unknown := wanted - {*_METHODS, "all"}:
        raise ValueError(f"Unknown method {min(unknown)!r}: choose {', '.join(_METHODS)} or all.")
    return [name for name in _METHODS if wanted & {name, "all"}]
