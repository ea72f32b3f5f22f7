# %% [markdown]
# # The simulation, and the verdicts
#
# Tables 1-4 of Kohansal and Rezakhah (arXiv:1203.0094) compare three estimators of a weighted
# exponential distribution, with shape $\alpha$ and rate $\lambda$, by simulation. This notebook
# works one replicate by hand, lays out the stored results of all replicates beside the printed
# ones, and counts the verdicts. The [data analysis](data_analysis-scheme1.html) has the formulas of
# the estimators.

# %% tags=["parameters"]
sources = ["../results"]  # files to read, or folders to look in
targets = []  # files to write

# %%
import numpy as np

import wexp
from wexp.report import (
    side_by_side,
    simulation_figures,
    simulation_tables,
    verdict_figure,
    verdict_tables,
)
from wexp.report.beside import compare
from wexp.report.exhibits import Exhibits, say
from wexp.study.results import Results
from wexp.study.streams import stream

results, show = Results(sources), Exhibits(targets)
settings = results.settings

# %% [markdown]
# ## One replicate by hand
#
# A lifetime is the sum of two exponential stages, with rates $\lambda$ and $\lambda(1 + \alpha)$.
# The test of $n$ units stops at the later of time $T$ and the $R$-th failure. Each replicate has a
# random stream of its own, so any one can be drawn again.

# %%
replicate = 1
n, T, R = results.cells[0]
cell = f"n{n}-T{T:.12g}-R{R}"
alpha, lam = settings["simulation"]["alpha"], settings["simulation"]["lambda"]

stages = stream(settings["seed"], cell, replicate, "simulate").standard_exponential((2, n))
sample = wexp.Sample.censor(stages[0] / lam + stages[1] / (lam * (1 + alpha)), R=R, T=T)
say(f"Of {n} units, {sample.failures} failed and {sample.censored} outlived the test.")

# %% [markdown]
# The paper's methods are its EM, Lindley's approximation around that estimate, and a Gibbs chain.
# The last two use the prior $w = 0$. That prior gives no posterior, so change `rng` and the chain
# goes elsewhere. The global MLE is our addition.

# %%
em, flat = wexp.em(sample, m_step="printed"), (0, 0, 0, 0)
rows = {
    "True values": {"alpha": alpha, "beta": alpha * lam, "lambda": lam},
    "Printed EM": em,
    "Lindley": wexp.lindley(sample, flat, at=em),
    "Gibbs, median of a chain": wexp.gibbs(sample, flat, rng=1).median,
    "Global MLE": wexp.mle(sample),
}
compare(f"Replicate {replicate}.", rows)

# %%
stored = results.row(f"{cell}/mle.csv", sample=str(replicate), parameter="alpha")["estimate"]
same = np.isclose(stored, rows["Global MLE"].alpha)
say(
    rf"For this replicate the workflow stored a global MLE of $\alpha = {stored:.4f}$,",
    "the same." if same else "**which is not the same.**",
    rf"The EM's squared error for $\alpha$ is {(em.alpha - alpha) ** 2:.3g}.",
)

# %% [markdown]
# ## All replicates
#
# Over $N$ replicates, the mean squared error of an estimate $\hat\theta$ and its Monte Carlo
# standard error are
#
# $$\mathrm{MSE} = \frac1N \sum_k (\hat\theta_k - \theta)^2, \qquad
# \mathrm{se} = \frac{1}{\sqrt N}\, \mathrm{sd}\{(\hat\theta_k - \theta)^2\} .$$
#
# Both need the estimates to have light tails, so look at their distribution first.

# %%
caption = (
    f"The distribution of each estimator for n = {n}, T = {T:g} and R = {R}, over the replicates "
    "that have an estimate. The axis for α is linear between -1 and 1 and logarithmic beyond."
)
show.figure("sampling", simulation_figures.sampling(results), caption)

# %% [markdown]
# A jump at 0 is the share of estimates on the boundary. A curve that leaves the frame below 1 has a
# tail in which one replicate can make the average. Medians are safe from that.

# %%
show.table("overview", simulation_tables.overview(results))

# %% [markdown]
# Half of the estimates miss by more than the median error, so an MSE is at least half of its
# square. That is the figure to hold against the printed MSEs, which come next.

# %%
caption = (
    "The MSEs printed for the MLE, and the least variance of an unbiased estimator from a complete "
    "sample. This run's values appear for cells that it simulated at the paper's true values. "
    "An MSE of α can rest on one replicate, so read only its order of magnitude."
)
show.figure("mse", simulation_figures.mse(results), caption)

# %% [markdown]
# An estimator can fall far below the grey line only if its mean responds less to the true value.
#
# ## Tables 1-4 three ways
#
# Each printed number stands beside what the paper's method gives, and beside a reconstruction,
# which is a guess at how it may have arisen. A printed number links to its verdict and the reason.

# %%
show.table("simulation_beside", side_by_side.simulation(results))

# %% [markdown]
# The mark after a printed number compares it with the next column only: a reconstruction never
# changes a verdict. These are the procedures.

# %%
show.table("reconstructions", verdict_tables.reconstructions(results))
show.table("predictions", verdict_tables.predictions(results))

# %% [markdown]
# Weigh a procedure's evidence against its misses. The
# [article](../report.html#reconstructions) describes each.
#
# ## The paper's way in full
#
# First come the results in the paper's own layout. The last two tables add coverage, Monte Carlo
# errors and the counts of fits that failed.

# %%
show.table("paper_way", simulation_tables.paper_way(results))

# %% [markdown]
# No replicate is redrawn. A row marked improper summarises a posterior that does not exist.
#
# ## The verdicts
#
# The paper's data analysis is judged in the same way as its tables.

# %%
show.table("data_beside", side_by_side.data_analysis(results))

# %% [markdown]
# With these, every result number of the paper has a verdict. The
# [article](../report.html#verdicts-and-reconstructions) gives the rules.

# %%
show.table("verdicts_by_part", verdict_tables.counts(results))
show.table("accounts", verdict_tables.accounts(results), quietly=True)
caption = "Every result number of the paper, coloured by its verdict."
show.figure("verdicts", verdict_figure.verdicts(results), caption)

# %% [markdown]
# A verdict says whether the paper's method gives the number. An account says whether anything that
# we tried does. Last come the statements that the paper makes in words.

# %%
show.table("statements", verdict_tables.statements(results))

# %% [markdown]
# A statement is undefined if it is about a posterior that does not exist.
