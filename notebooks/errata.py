# %% [markdown]
# # The errata, for a sceptic
#
# Each main finding about Kohansal and Rezakhah (arXiv:1203.0094) is computed here in a few lines.
# Change a number and run the cell again. The [article](../report.html#errata) has the full list,
# with evidence from longer runs.
#
# The model has shape $\alpha$, rate $\lambda$ and $\beta = \alpha\lambda$. The sample is the
# paper's scheme 1: guinea pigs, followed until day 300. The text describes the cells as they stand.

# %% tags=["parameters"]
seed = 12030094
sources = ["../results"]  # files to read, or folders to look in
targets = []  # files to write

# %%
import numpy as np

import wexp
from wexp.report import data_figures
from wexp.report.beside import Printed, compare, numbers
from wexp.report.exhibits import Exhibits, say
from wexp.study.results import Results

files, show = Results(sources), Exhibits(targets)
paper = files.published
days = np.sort(np.loadtxt(files.path("data/guinea_pigs.txt")))
sample = wexp.Sample.censor(days, R=60, T=300)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## A misprint in the E-step
#
# The mean of a lifetime that has outlived $c$ is
#
# $$A(c) = \frac{(\alpha + 1)(\beta c + \alpha) - e^{-\beta c} (\beta c + \alpha / (\alpha + 1))}
# {\beta\, (\alpha + 1 - e^{-\beta c})} .$$
#
# The paper's last line has $e^{-\beta c / \alpha}$ in the denominator. A lifetime is the sum of two
# exponential stages, so a simulation can decide.

# %%
alpha, lam, c = 0.4, 3.0, 0.5
beta = alpha * lam
top = (alpha + 1) * (beta * c + alpha) - np.exp(-beta * c) * (beta * c + alpha / (alpha + 1))
lives = rng.exponential(1 / lam, 10**6) + rng.exponential(1 / (lam + beta), 10**6)
say(
    f"As printed, $A(c)$ is {top / beta / (alpha + 1 - np.exp(-beta * c / alpha)):.3f}.",
    f"Corrected, it is {top / beta / (alpha + 1 - np.exp(-beta * c)):.3f}.",
    f"The simulated lifetimes beyond $c$ average {lives[lives > c].mean():.3f}.",
)

# %% [markdown]
# ## The printed EM does not reach the maximum
#
# The paper says that its EM converges from any start. Its step holds $E[\ln(1 - e^{-\beta Z})]$
# fixed, although the $\beta$ in it is being estimated.

# %%
rows = []
for start in (0.01, 0.1, 1, 10):
    fits = [wexp.em(sample, m_step=step, start=(start, 0.02)) for step in ("printed", "exact")]
    rows.append([f"{start:g}", *(fit.alpha for fit in fits)])
caption = f"Where EM ends. The MLE of α is {wexp.mle(sample).alpha:.4f}."
numbers(caption, ["Starting α", "Printed step", "Exact step"], rows)

# %% [markdown]
# From a good start the printed step ends near the maximum, and little is lost. From a small
# $\alpha$ it falls to 0. The exact step has neither fault.
#
# ## With $w = 0$ the chain drifts
#
# The paper's non-informative prior is flat in $\ln\alpha$ and $\ln\lambda$. The likelihood tends to
# a positive constant at both ends of $\alpha$, so the posterior has infinite mass. Both conditional
# distributions are proper, so the sampler runs all the same.

# %%
priors = {"Proper posterior": (1, 0.01, 1.5, 3), "Improper posterior": (0, 0, 0, 0)}
chains = {
    f"{title}, $w$ = {w}": [wexp.gibbs(sample, w, rng=rng).alpha for _ in range(3)]
    for title, w in priors.items()
}
caption = "Three Gibbs chains for α on scheme 1, under each of two priors."
show.figure("traces", data_figures.traces(chains), caption)
for title, draws in chains.items():
    say(rf"{title}: the means of $\alpha$ are", ", ".join(f"{x.mean():.3g}" for x in draws) + ".")

# %% [markdown]
# On the left the three means estimate one number. On the right nothing holds a chain in place, and
# a longer one strays further.
#
# ## The printed step 2 loses the link between $\alpha$ and $\beta$
#
# The paper draws each parameter given the *previous* value of the other. That interleaves two
# independent chains, and every sweep pairs $\alpha$ from one with $\beta$ from the other.

# %%
one, other = (wexp.gibbs(sample, (1, 0.01, 1.5, 3), rng=rng) for _ in range(2))
ratios = {"The usual sweep": one.beta / one.alpha, "Step 2 as printed": other.beta / one.alpha}
rows = [[name, *np.quantile(x, [0.025, 0.5, 0.975])] for name, x in ratios.items()]
numbers("Quantiles of β/α.", ["", "2.5%", "50%", "97.5%"], rows)

# %% [markdown]
# Each parameter still has the right distribution, but their ratio within a sweep is spread far
# more widely than $\lambda$ is.
#
# ## The informative prior appears to be reversed
#
# The paper states $w = (3, 1.5, 0.01, 1)$.

# %%
printed, w = Printed(paper, R=60, T=300), (3, 1.5, 0.01, 1)
rows = {
    "Paper": printed.estimate("lindley", w),
    "Prior as stated": wexp.lindley(sample, w, at=printed.mle),
    "Prior reversed": wexp.lindley(sample, w[::-1], at=printed.mle),
}
compare("Lindley's approximation around the paper's printed MLE.", rows)

# %% [markdown]
# The last digits need both the reversal and the printed MLE: take `at` away to see.
#
# ## Many printed MSEs hold no variance
#
# A mean squared error is the variance plus the squared bias. The true values are $\alpha = 2.5$ and
# $\lambda = 3$, so the bias follows from the printed mean.

# %%
method, parameter, truth = "mle", "lambda", 3  # or "lindley", with "alpha" and 2.5
rows = []
for cell in paper.cells:
    mean, mse = (paper.value(cell, method, parameter, x) for x in ("mean", "mse"))
    entries = (f"{x:.3f}" for x in (mean, (mean - truth) ** 2, mse))
    rows.append(["{}, {:g}, {}".format(*cell), *entries])
numbers("From the paper's Tables 1-4.", ["n, T, R", "Mean", "Squared bias", "MSE"], rows)

# %% [markdown]
# Where the last two columns agree, the estimates would have to be nearly the same in all 1,000
# samples.
#
# ## The errors printed for $\alpha$ are too small for the MLE
#
# Take a test that is at least as informative as any of the paper's: 50 units, none censored.

# %%
n, alpha, lam = 50, 2.5, 3.0
lives = rng.exponential(1 / lam, (300, n)) + rng.exponential(1 / (lam * (1 + alpha)), (300, n))
errors = np.array([wexp.mle(wexp.Sample(x)).alpha for x in lives]) - alpha
largest = max(x.value for x in paper.numbers if (x.parameter, x.measure) == ("alpha", "mse"))
say(
    f"In half of {len(errors)} samples the squared error of the MLE exceeds",
    f"{np.median(errors**2):.1f}, so its mean is at least half of that.",
    rf"The largest MSE printed for $\alpha$ is {largest}.",
)

# %% [markdown]
# ## The global MLE of $\alpha$ has no finite MSE
#
# One early failure is enough to send it anywhere.

# %%
rows = []
for first in (12, 1e-6, 1e-8):
    early = wexp.Sample.censor([first, *days[1:]], R=60, T=300)
    rows.append([f"{first:g}", wexp.mle(early).alpha, wexp.em(early, m_step="printed").alpha])
numbers("Estimates of α as the first death moves.", ["Day", "Global MLE", "Printed EM"], rows)

# %% [markdown]
# This is a fault of the global maximum, and the reason why we report medians. Here the paper's
# EM stays at the nearer peak.
