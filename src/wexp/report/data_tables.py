"""The guinea-pig data: every method on every sample, and the sensitivity to the prior."""

import math

from wexp.report import methods
from wexp.report.table import Table, TableSet
from wexp.study.audit.number_formats import SYMBOLS, figure, weights
from wexp.study.audit.published import PARAMETERS
from wexp.study.results import Record, Results

SAMPLES = {"complete": "Complete sample", "scheme1": "Scheme 1", "scheme2": "Scheme 2"}
_COLUMNS = ("sample", "method", "prior", "parameter", "estimate", "lower", "upper")
_HEADER = [SYMBOLS[name] for name in PARAMETERS]


def sample_title(results: Results, sample: str) -> str:
    row = results.row("guinea_pigs/samples.csv", sample=sample)
    scheme = results.settings["guinea_pigs"]["schemes"].get(sample)
    plan = f", R = {scheme['R']}, T = {scheme['T']:g}" if scheme else ""
    return f"{SAMPLES[sample]}{plan}: {row['failures']:.0f} of {row['n']:.0f} failed"


def guinea_pigs(results: Results) -> TableSet:
    rows, records = [], []
    for sample in SAMPLES:
        rows.append([sample_title(results, sample)])
        for (method, prior), fit in methods.guinea_pig_fits(results, sample).items():
            entries = (_entry(fit[name]) if name in fit else "" for name in PARAMETERS)
            remark = next(filter(None, map(_remark, fit.values())), "")
            rows.append([methods.label(method), prior, *entries, remark])
            records += [[*(row[key] for key in _COLUMNS), _remark(row)] for row in fit.values()]
    priors = "; ".join(f"{name} {weights(w)}" for name, w in results.settings["priors"].items())
    table = Table(
        f"Every method on the guinea-pig data, with {_level(results)} intervals.",
        ["Method", "Prior", *_HEADER, "Remark"],
        "llrrrl",
        rows,
        "Rates are per day. The global MLE has profile intervals unless another kind is named, and "
        f"the printed EM the paper's Wald intervals. The priors, as (w1, w2, w3, w4): {priors}.",
    )
    return TableSet([table], [*_COLUMNS, "remark"], records)


def sensitivity(results: Results) -> Table:
    name = results.settings["methods"]["posterior"]["prior"]
    used = results.rows("guinea_pigs/posterior.csv", sample="scheme1", prior=name)
    fits = {f"{weights(results.weights('posterior'))}, as used": used}
    for row in results.rows("guinea_pigs/sensitivity.csv", sample="scheme1"):
        fits.setdefault(weights(map(float, row["prior"].split())), []).append(row)
    rows = [
        [label, _entry(alpha), figure(alpha["median"]), _entry(lam)]
        for label, (alpha, _, lam) in fits.items()
    ]
    return Table(
        f"The exact posterior for scheme 1 under other priors: means and {_level(results)} HPD "
        "intervals.",
        ["Prior w", "α", "Median of α", "λ"],
        "lrrr",
        rows,
        "α has a gamma prior with shape w4 and rate w3. A long tail can put a mean outside its "
        "interval.",
    )


def _level(results: Results) -> str:
    return f"{100 * results.settings['level']:g}%"


def _entry(row: Record) -> str:
    ends = f" ({figure(row['lower'])}, {figure(row['upper'])})"
    return figure(row["estimate"]) + ("" if math.isnan(row["lower"]) else ends)


def _remark(row: Record) -> str:
    flags = (("proper", 0, "improper"), ("converged", 0, "unconverged"), ("boundary", 1, "α = 0"))
    return next((word for column, value, word in flags if row[column] == value), "")
