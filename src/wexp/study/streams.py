"""Random streams that depend on what is computed, never on when or where."""

import hashlib

import numpy as np


def stream(seed: int, *labels: object) -> np.random.Generator:
    """The generator for one purpose, such as (cell, replicate, method)."""
    digest = hashlib.sha256("/".join(map(str, labels)).encode()).digest()
    key = int.from_bytes(digest[:16], "little")
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(key,)))
