"""Figures of the simulation."""

import math

import numpy as np
from matplotlib.figure import Figure

from wexp.report import methods
from wexp.report.style import GREY, legend_below, line, new_figure
from wexp.study.audit import departures
from wexp.study.records import read_csv
from wexp.study.results import Results

_SAMPLED = ("em", "mle", "lindley", "gibbs", "posterior")


def mse(results: Results) -> Figure:
    paper, figure = results.published, new_figure(2.9)
    places = np.arange(len(paper.cells))
    for axes, name in zip(figure.subplots(1, 2), ("lambda", "alpha"), strict=True):
        printed = [paper.find(cell, "mle", name, "mse") for cell in paper.cells]
        replicated = [
            math.nan
            if not x or departures.of_number(x, results, effort=False)
            else results.measure(cell, "em", name, "mse").value
            for cell, x in zip(paper.cells, printed, strict=True)
        ]
        bounds = [
            results.row("evidence/bounds.csv", n=n, parameter=name)["bound"]
            for n, *_ in paper.cells
        ]
        values = [x.value if x else math.nan for x in printed]
        axes.semilogy(places, values, "o", color="black", label="printed", markersize=5)
        if not np.isnan(replicated).all():
            marks = line(1, marked=True) | {"linestyle": "none", "markersize": 5}
            axes.plot(places, replicated, label="this run, by the paper's EM", zorder=1, **marks)
        axes.step(places, bounds, where="mid", color=GREY, label="bound for an unbiased estimator")
        axes.set_xticks(places, ["{}, {:g}, {}".format(*c) for c in paper.cells], rotation=90)
        axes.set(xlabel="Cell ($n$, $T$, $R$)", ylabel=rf"MSE of the MLE of $\{name}$")
    legend_below(figure, 3)
    return figure


def sampling(results: Results) -> Figure:
    """Distribution functions, which show the mass at alpha = 0 and a long tail without bins."""
    simulation, figure = results.settings["simulation"], new_figure(3.0)
    folder = "n{}-T{:.12g}-R{}".format(*results.cells[0])
    shares = np.linspace(0, 1, 501)
    panels = dict(zip(("alpha", "lambda"), figure.subplots(1, 2, sharey=True), strict=True))
    for index, method in enumerate([*_SAMPLED, *methods.added(results)]):
        estimates: dict[str, list[float]] = {name: [] for name in panels}
        for row in read_csv(results.path(f"{folder}/{method}.csv")):
            if row["method"] == method and math.isfinite(value := float(row["estimate"] or "nan")):
                estimates[row["parameter"]].append(value)
        improper = results.measure(results.cells[0], method, "alpha", "improper").value
        label = methods.label(method) + (" (improper)" if improper else "")
        for name, values in estimates.items():
            if values:
                quantiles = np.quantile(values, shares, method="inverted_cdf")
                panels[name].plot(quantiles, shares, label=label, **line(index))
    for name, axes in panels.items():
        axes.axvline(simulation[name], color=GREY, linewidth=0.7, label="true value")
        axes.set(xlabel=rf"Estimate of $\{name}$", ylim=(0, 1.01))
    reach = 10 ** math.ceil(math.log10(max(400 * simulation["alpha"], 1000)))
    panels["alpha"].set_xscale("symlog", linthresh=1, linscale=0.7)
    if reach == 1000:
        panels["alpha"].xaxis.set_major_formatter("{x:g}")
    else:
        panels["alpha"].xaxis.get_major_locator().set_params(numticks=6)
    panels["alpha"].set(xlim=(-100, reach), ylabel="Share of estimates at or below")
    panels["lambda"].set_xlim(0, 3 * simulation["lambda"])
    legend_below(figure, 3)
    return figure
