"""Check the configuration before anything runs, naming each key at fault."""

import datetime
import difflib
import hashlib
import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError, validators

from wexp.estimators.prior import Prior, why_improper
from wexp.study.simulation.design import JEFFREYS, Config, cell_key, cell_name
from wexp.workflow.config_file import Loader, refuse
from wexp.workflow.dataset_files import OPTIONS

# The number of the paper's lifetimes, and the start of their SHA-256.
_GUINEA_PIGS = 72, "e6067c68d01d8405"
# JSON Schema would let 40.0 pass as an integer, and NaN as a number within any bounds.
_Validator = validators.extend(
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine_many(
        {
            "integer": lambda _, value: type(value) is int,
            "number": lambda _, value: type(value) in (int, float) and math.isfinite(value),
        }
    ),
)


def checked(config: Config, project: Path) -> Config:
    """The configuration with the schema's defaults, in the schema's order; or its faults."""
    schema = yaml.load((project / "workflow/schemas/config.schema.yaml").read_bytes(), Loader)
    schema["properties"]["datasets"]["additionalProperties"]["properties"] |= OPTIONS
    config = _with_defaults(config, schema)
    errors = _Validator(schema).iter_errors(config)
    faults = sorted(fault for error in errors for fault in _explain(error))
    refuse(faults or [*_edited(project / "data/guinea_pigs.txt"), *_contradictions(config)])
    return config


def with_added_cells(config: Config, project: Path) -> Config:
    """For a quick run: keep the cells that config.yaml adds, and say what is replaced."""
    from wexp.study.audit.published import Published

    paths = (project / f"config/{name}.yaml" for name in ("config", "quick"))
    full, quick = (yaml.load(path.read_bytes(), Loader) for path in paths)
    keys = ", ".join(key for key in _keys(quick) if not key.startswith("output"))
    print(f"config/quick.yaml replaces these settings of config.yaml: {keys}.", file=sys.stderr)
    cells = config["simulation"]["cells"]
    if cells != quick.get("simulation", {}).get("cells"):
        return config
    known = [*Published(project / "data/published.csv").cells, *map(cell_key, cells)]
    added = [x for x in checked(full, project)["simulation"]["cells"] if cell_key(x) not in known]
    return {**config, "simulation": {**config["simulation"], "cells": cells + added}}


def _keys(settings: Config, above: str = "") -> Iterator[str]:
    for key, value in settings.items():
        yield from _keys(value, f"{above}{key}.") if isinstance(value, dict) else [f"{above}{key}"]


def _with_defaults(value: Any, schema: Config) -> Any:
    """A key added since a configuration was stored takes its default. A date stays text."""
    if not isinstance(value, Mapping):
        return str(value) if isinstance(value, datetime.date) else value
    known, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
    filled = {
        key: _with_defaults(value.get(key, part.get("default")), part)
        for key, part in known.items()
        if key in value or "default" in part
    }
    return filled | {key: _with_defaults(value[key], other) for key in value if key not in known}


def _key(path: Iterable[str | int]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)[1:]


def _explain(error: ValidationError) -> Iterator[str]:
    if error.validator == "additionalProperties":
        known = list(error.schema["properties"])
        for name in sorted(map(str, set(error.instance) - set(known))):
            close = difflib.get_close_matches(name, known, 1)
            remedy = f"did you mean {close[0]}?" if close else f"use one of {', '.join(known)}"
            remedy = remedy if known else "remove it"
            yield f"{_key([*error.path, name])}: unknown key; {remedy}"
    elif "propertyNames" in error.schema_path:
        name = repr(error.instance).strip("'")
        yield f"{_key([*error.path, name])}: use {error.schema['description']}"
    elif error.validator_value == "number" and isinstance(error.instance, str):
        yield f"{_key(error.path)}: {error.message}; write a number as 0.95 or 1.0e-9, unquoted"
    else:
        meaning = error.schema.get("description")
        yield f"{_key(error.path) or 'top level'}: {error.message}" + (
            f" ({meaning})" if meaning else ""
        )


def _edited(data: Path) -> Iterator[str]:
    lines = data.read_bytes().splitlines() if data.is_file() else []
    words = sorted(word for line in lines for word in line.partition(b"#")[0].split())
    if not hashlib.sha256(b" ".join(words)).hexdigest().startswith(_GUINEA_PIGS[1]):
        yield (
            "data/guinea_pigs.txt: these are not the paper's lifetimes; restore the file, and name "
            "your own under `datasets`, as docs/replication/own-study.md shows"
        )


def _contradictions(config: Config) -> Iterator[str]:
    schemes = {}
    for stage in ("simulation", "coverage"):
        names = [cell_name(cell) for cell in config[stage]["cells"]]
        for index, cell in enumerate(config[stage]["cells"]):
            schemes[f"{stage}.cells[{index}]"] = cell
            if names[index] in names[:index]:
                yield f"{stage}.cells[{index}]: repeats an earlier cell; remove it"
    for name, scheme in config["guinea_pigs"]["schemes"].items():
        schemes[f"guinea_pigs.schemes.{name}"] = {**scheme, "n": _GUINEA_PIGS[0]}

    methods, priors = config["methods"], config["priors"]
    named = [(f"methods.{m}.prior", methods[m]["prior"]) for m in methods if "prior" in methods[m]]
    for name, dataset in config["datasets"].items():
        if [other.lower() for other in config["datasets"]].count(name.lower()) > 1:
            yield f"datasets.{name}: another name differs from it only in case; rename one"
        schemes |= {f"datasets.{name}.schemes.{k}": x for k, x in dataset["schemes"].items()}
        named += [(f"datasets.{name}.priors", prior) for prior in dataset.get("priors", [])]

    for key, scheme in schemes.items():
        if scheme["R"] > scheme.get("n", math.inf):
            yield f"{key}.R: {scheme['R']} is more than n = {scheme['n']}; lower it"
        if scheme.get("hybrid") == "I" and not scheme["T"]:
            yield f"{key}.T: a Type-I test would stop at once; raise T, or remove hybrid"
    if methods["gibbs"]["sweeps"] < methods["gibbs"]["burn_in"] + 4:
        yield "methods.gibbs.burn_in: leaves fewer than 4 of the sweeps; lower it or raise sweeps"
    for key, name in named:
        needs_gamma = key in ("methods.lindley.prior", "methods.gibbs.prior")
        known = [*priors] if needs_gamma else [*priors, JEFFREYS]
        if name not in known:
            why = "is for the exact posterior only" if name == JEFFREYS else "is not under priors"
            yield f"{key}: {name} {why}; use one of {known}"
        elif key == "methods.posterior.prior" and name in priors:
            fewest = min(cell["R"] for cell in config["simulation"]["cells"])
            if reason := why_improper(Prior(*priors[name]), fewest):
                yield f"{key}: under {name}, {reason}"
