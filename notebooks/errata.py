# %% [markdown]
# # Are the errata right?
#
# We say that Kohansal and Rezakhah (arXiv:1203.0094) have misprints, problems of method, and tables
# that their methods cannot give. Can you confirm that without trusting us? Each main finding is
# computed below in a few lines. Change a number and run the cell again; the text describes the
# cells as they stand. The [article](../report.html#errata) has the full list.
#
# Lifetimes have the weighted exponential distribution, with shape $\alpha$, rate $\lambda$ and
# $\beta = \alpha\lambda$. Of $n$ units on test, $r$ fail at the times $x$, and the others are still
# working when the test stops at $c$. The package `wexp.paper` holds the paper's formulas in these
# symbols. Each gives the corrected value, or with `printed=True` the printed one.

# %% tags=["parameters"]
seed = 12030094
sources = ["../results"]  # files to read, or folders to look in
targets = []  # files to write

# %%
from functools import partial

import numpy as np
from scipy import integrate

import wexp
from wexp.paper.appendix_a import A, unseen_density
from wexp.paper.section1_model import censor, density, draw
from wexp.paper.section2_1_em import em
from wexp.paper.section2_likelihood import log_likelihood
from wexp.paper.section3_information import complete_information
from wexp.paper.section4_1_lindley import lindley
from wexp.paper.section4_2_gibbs import gibbs, hpd, log_alpha_given_beta
from wexp.report.beside import Printed, compare, numbers
from wexp.report.exhibits import Exhibits, say
from wexp.report.trace_figure import traces
from wexp.study.results import Results

files, show, rng = Results(sources), Exhibits(targets), np.random.default_rng(seed)
paper = files.published

# %% [markdown]
# The data are the paper's scheme 1: 72 guinea pigs, followed until day 300.

# %%
days = np.sort(np.loadtxt(files.path("data/guinea_pigs.txt")))
x, n, c = censor(days, R=60, T=300)
sample = wexp.Sample.censor(days, R=60, T=300)  # the same, for the library's fast estimators
best = wexp.mle(sample)
say(
    f"Of the {n} animals, {len(x)} died by day {c}, the last of them on day {x[-1]:g}.",
    rf"The maximum likelihood estimate (MLE) is $\alpha$ = {best.alpha:.4f},",
    rf"$\lambda$ = {best.lam:.5f}.",
)

# %% [markdown]
# ## Appendix A has a misprint in $A(c)$
#
# The paper's EM algorithm fills in each unseen lifetime with its mean, given that it exceeds $c$:
#
# $$A(c) = \frac{(\alpha + 1)(\beta c + \alpha) - e^{-\beta c} (\beta c + \alpha / (\alpha + 1))}
# {\beta\, (\alpha + 1 - e^{-\beta c})} .$$
#
# The paper prints $e^{-\beta c / \alpha}$ in the denominator. A simulation can decide.

# %%
alpha, lam, stop = 0.4, 3.0, 0.5
lives = draw(alpha, lam, 10**6, rng)
say(
    f"As printed, $A(c)$ is {A(stop, alpha, alpha * lam, printed=True):.3f}.",
    f"Corrected, it is {A(stop, alpha, alpha * lam):.3f}.",
    f"The simulated lifetimes beyond $c$ average {lives[lives > stop].mean():.3f}.",
)

# %% [markdown]
# ## The printed EM ends near the maximum, or at $\alpha = 0$
#
# The paper says that its EM converges from any start. Its M-step holds $E[\ln(1 - e^{-\beta Z})]$
# fixed for an unseen lifetime $Z$, although the $\beta$ in it is being estimated. The exact M-step
# lets that $\beta$ vary.

# %%
rows = []
for start in (0.01, 0.1, 1, 10):
    end, exact = em(x, n, c, (start, 0.02)), wexp.em(sample, start=(start, 0.02))
    shape = max(end.alpha, 1e-9)  # the formula divides by alpha
    lost = best.loglik - log_likelihood(shape, shape * end.lam, x, n, c)
    rows.append([f"{start:g}", end.alpha, exact.alpha, f"{lost:.5f}"])
header = ["Starting α", "Printed M-step", "Exact M-step", "Log-likelihood lost"]
numbers("The α at which EM ends, and how far the printed one is below the maximum.", header, rows)

# %% [markdown]
# From a good start the printed EM ends so near the maximum that the gap has no practical weight.
# From a small $\alpha$ it falls to 0. With the exact M-step, every start here reaches the maximum.
#
# ## Appendix A's theorem and the corollary need a condition
#
# Appendix A's theorem gives an unseen lifetime the density $f(z) / (1 - F(x_i))$, with a failure
# time $x_i$ where $c$ belongs. That is right for the last failure if the test stops there. Scheme 1
# stops later, and a density must integrate to 1.

# %%
for name, p in (("As printed", True), ("Corrected", False)):
    unseen = partial(unseen_density, alpha=best.alpha, beta=best.beta, x=x, c=c, printed=p)
    say(f"{name}, it integrates to {integrate.quad(unseen, c, np.inf)[0]:.3f} beyond $c$.")

# %% [markdown]
# The priors are gamma distributions: shape $w_2$ and rate $w_1$ for $\beta$, and shape $w_4$ and
# rate $w_3$ for $\alpha$. The paper's corollary draws $\alpha$ given $\beta$ by rejection from a
# weighted exponential density, so the ratio of the two densities must be bounded. That holds for
# $w_3 > 0$, which section 4 assumes, but sections 5 and 6 set all four $w$ to 0.

# %%
alphas, rows = np.array([2.0, 10, 100, 1000]), []
for w in ((1, 0.01, 1.5, 3), (0, 0, 0, 0)):
    logs = log_alpha_given_beta(alphas, best.beta, x, n, c, w) - np.log(density(alphas, 1, 0.5))
    rows.append([str(w), *(f"{power:.0f}" for power in (logs - logs[0])[1:] / np.log(10))])
header = ["Prior w", *(f"α = {value:g}" for value in alphas[1:])]
numbers("The ratio of densities, as a power of ten times its value at α = 2.", header, rows)

# %% [markdown]
# Under $w = 0$ the ratio falls, and then grows without bound. The sampler is therefore not exact,
# though with this many failures it misses almost nothing.
#
# ## With $w = 0$ there is no posterior
#
# That prior is flat in $\ln\alpha$ and $\ln\lambda$. The likelihood tends to a positive constant at
# both ends of $\alpha$, so the posterior has infinite mass: it is improper. Each parameter has a
# proper distribution given the other, so the Gibbs sampler runs all the same.

# %%
proper = (1, 0.01, 1.5, 3)
priors = {"Proper posterior": proper, "Improper posterior": (0, 0, 0, 0)}
chains = {
    f"{title},\n$w$ = {w}": [wexp.gibbs(sample, w, rng=rng).alpha for _ in range(3)]
    for title, w in priors.items()
}
caption = "Three Gibbs chains for α on scheme 1, under each of two priors."
show.figure("traces", traces(chains), caption)
for title, draws in zip(priors, chains.values(), strict=True):
    say(rf"{title}: the means of $\alpha$ are", ", ".join(f"{a.mean():.3g}" for a in draws) + ".")

# %% [markdown]
# On the left the three means estimate one number. On the right nothing holds a chain in place, and
# a longer one strays further.
#
# ## The printed step 2 loses the link between $\alpha$ and $\beta$
#
# The paper draws each parameter given the *previous* value of the other. That interleaves two
# independent chains, and each sweep pairs $\alpha$ from one with $\beta$ from the other.

# %%
rows = [["The posterior, by integration", *wexp.posterior(sample, proper).hpd("lambda")]]
for name, as_printed in (("Given the new value", False), ("Step 2 as printed", True)):
    a, b = gibbs(x, n, c, proper, (best.alpha, best.lam), 2000, rng, printed=as_printed)
    rows.append([name, *hpd(b / a, 200)])
rows = [[name, f"{low:.4f}", f"{high:.4f}"] for name, low, high in rows]
numbers("The shortest 95% interval for λ = β/α.", ["", "From", "To"], rows)

# %% [markdown]
# Each parameter still has the right distribution, but their ratio is spread far more widely than
# $\lambda$ is. Chains this short give the ends only roughly.
#
# ## The informative prior appears to be reversed
#
# The paper states $w = (3, 1.5, 0.01, 1)$. Lindley's approximation to the posterior means is a
# formula in the MLE and $w$, so we can evaluate it at the MLE that the paper prints.

# %%
printed, w = Printed(paper, R=60, T=300), (3, 1.5, 0.01, 1)
alpha, lam = printed.mle
rows = {"Paper": printed.estimate("lindley", w)}
for name, weights in (("Prior as stated", w), ("Prior reversed", w[::-1])):
    means = lindley(alpha, alpha * lam, x, n, c, weights)
    rows[name] = dict(zip(("alpha", "beta", "lambda"), means, strict=True))
compare("Lindley's approximation around the paper's printed MLE.", rows)

# %% [markdown]
# The four weights in reverse order give the printed numbers. The last digits need the printed MLE
# too: put `best.alpha, best.lam` in its place to see.
#
# ## Many printed mean squared errors hold no variance
#
# A mean squared error (MSE) is the variance plus the squared bias. The simulation's true values are
# $\alpha = 2.5$ and $\lambda = 3$, so the bias follows from the printed mean. A row is one design:
# $n$ units, tested until time $T$ or the $R$-th failure, whichever is later.

# %%
method, parameter, truth = "mle", "lambda", 3  # or "lindley", with "alpha" and 2.5
rows = []
for cell in paper.cells:
    mean, mse = (paper.value(cell, method, parameter, measure) for measure in ("mean", "mse"))
    entries = (f"{value:.3f}" for value in (mean, (mean - truth) ** 2, mse))
    rows.append(["{}, {:g}, {}".format(*cell), *entries])
numbers("The MLE of λ in the paper's Tables 1-4.", ["n, T, R", "Mean", "Squared bias", "MSE"], rows)

# %% [markdown]
# Where the last two columns agree, the estimates would have to be nearly the same in all 1,000
# samples.
#
# ## Fifty units cannot estimate $\alpha$ as precisely as the tables say
#
# Take 50 units with none censored, which is at least as informative as any of the paper's tests.
# The Cramér-Rao bound limits the variance of an unbiased estimator. A biased one can beat it, but
# only by responding less to the true value. If $L$ is the likelihood ratio of another $\alpha$ to
# 2.5, the Cauchy-Schwarz inequality lets the mean of any estimator differ between the two by at
# most $\sqrt{\mathrm{MSE} \cdot \mathrm{Var}\, L}$.

# %%
units, alpha, lam = 50, 2.5, 3.0
of_alpha = [u for u in paper.numbers if (u.parameter, u.measure) == ("alpha", "mse")]
largest = max(u.value for u in of_alpha if u.cell[0] == units)
gradient = np.array([-alpha / lam, 1 / lam])  # of alpha = beta/lambda, in (lambda, beta)
bound = gradient @ np.linalg.inv(complete_information(alpha * lam, lam, units)) @ gradient


def most_change(other: float) -> float:
    one, _ = integrate.quad(lambda t: density(t, other, lam) ** 2 / density(t, alpha, lam), 0, 20)
    return np.sqrt(largest * (one**units - 1))


fits = np.array([wexp.mle(wexp.Sample(draw(alpha, lam, units, rng))).alpha for _ in range(300)])
say(
    rf"The largest MSE printed for $\alpha$ at $n$ = {units} is {largest}, and the bound for an",
    f"unbiased estimator is {bound:.1f}. Any estimator with so small an MSE has a mean that moves",
    rf"by at most {most_change(alpha + 1):.2f} when $\alpha$ rises by 1, and by at most",
    f"{most_change(alpha - 1):.2f} when it falls by 1. The MLE's squared error exceeds",
    f"{np.median((fits - alpha) ** 2):.1f} in half of {len(fits)} simulated samples.",
)

# %% [markdown]
# ## The global MLE of $\alpha$ has no finite MSE
#
# One early failure is enough to make it as large as you like.

# %%
rows = []
for first in (12, 1e-6, 1e-8):
    early = np.array([first, *days[1:]])
    highest = wexp.mle(wexp.Sample.censor(early, R=60, T=300))
    rows.append([f"{first:g}", highest.alpha, em(*censor(early, R=60, T=300), (1, 0.02)).alpha])
numbers("Estimates of α as the first death moves.", ["Day", "Global MLE", "Printed EM"], rows)

# %% [markdown]
# This is a fault of the highest peak of the likelihood, and the reason why we report medians. The
# paper's EM stays at the nearer peak.
#
# ## What follows
#
# The misprints are easily mended, and from a good start the printed EM is close enough. Two
# findings are not small: under $w = 0$ there is no posterior mean to estimate, and the MSEs in the
# tables cannot be those of the paper's estimators.
