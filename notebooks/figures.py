# %% [markdown]
# # How much do the fitted densities differ?
#
# Kohansal and Rezakhah (arXiv:1203.0094) end with two figures that compare the weighted exponential
# densities that their methods fit to the survival times of guinea pigs. Their source has captions
# but no images, so this notebook draws the figures twice: at the estimates that the paper prints,
# and at ours. The data analyses of [scheme 1](data_analysis-scheme1.html) and
# [scheme 2](data_analysis-scheme2.html) explain the methods, and show how such fits are made.

# %% tags=["parameters"]
sources = ["../results"]  # files to read, or folders to look in
targets = []  # files to write

# %%
import numpy as np

from wexp import distribution
from wexp.report import data_figures, data_tables
from wexp.report.beside import numbers
from wexp.report.exhibits import Exhibits, say
from wexp.study.audit.number_formats import weights
from wexp.study.results import Results

results, show = Results(sources), Exhibits(targets)

# %% [markdown]
# ## The two schemes
#
# A Type-II hybrid test of $n$ units stops at the later of time $T$ and the $R$-th failure, or when
# no unit is left. The paper censors its data by two choices of $R$ and $T$, its schemes.

# %%
caption = "The three cases of Type-II hybrid censoring, for n = 8 units and R = 5."
show.figure("censoring", data_figures.censoring(), caption)
for scheme in results.settings["guinea_pigs"]["schemes"]:
    case = results.row("guinea_pigs/samples.csv", sample=scheme)["case"]
    say(f"{data_tables.sample_title(results, scheme)}. This is Case {case}.")

# %% [markdown]
# ## Informative priors: the paper's Figure 1
#
# Each curve is the density
#
# $$f(x) = \frac{\alpha + 1}{\alpha}\, \lambda e^{-\lambda x} (1 - e^{-\alpha\lambda x})$$
#
# at one method's estimates of the shape $\alpha$ and the rate $\lambda$. The pairs below name a
# method and one of the priors in the configuration.

# %%
ours = [("lindley", "printed"), ("gibbs", "printed"), ("posterior", "reversed")]
show.figure(
    "densities_informative",
    data_figures.densities(results, "informative", ours),
    "The paper's Figure 1: fitted densities under informative priors, over the complete data. "
    "Above are its printed estimates, and below ours. The reversed prior is the informative one "
    "with its constants in reverse order.",
)

# %% [markdown]
# A larger $\alpha$ moves the peak to the left, towards the exponential density. So where the lower
# curves part, the fits disagree about $\alpha$.
#
# ## Non-informative priors: the paper's Figure 2

# %%
priors = {name: weights(results.settings["priors"][name]) for name in ("flat", "default")}
ours = [("lindley", "flat"), ("gibbs", "flat"), ("posterior", "default")]
show.figure(
    "densities_flat",
    data_figures.densities(results, "flat", ours),
    "The paper's Figure 2: the same under non-informative priors. A curve marked improper stands "
    f"for a posterior that does not exist. The flat prior is w = {priors['flat']}, and our default "
    f"prior is w = {priors['default']}.",
)

# %% [markdown]
# ## How far apart are the curves?
#
# The total variation distance, $\tfrac12 \int \lvert f - g \rvert$, is the most by which two
# densities can disagree about the chance of any event. Here $g$ is the density at the highest point
# of the likelihood, the global maximum likelihood estimate (MLE).

# %%
grid, rows = np.linspace(0, 2000, 4001), []
for scheme in results.settings["guinea_pigs"]["schemes"]:
    best = results.rows("guinea_pigs/mle.csv", sample=scheme, method="mle")
    g = distribution.pdf(grid, best[0]["estimate"], best[2]["estimate"])
    for label in ("MLE", "Lindley", "Gibbs"):
        alpha, lam = (
            results.published.value(scheme, label.lower(), name, "estimate")
            for name in ("alpha", "lambda")
        )
        distance = np.trapezoid(abs(distribution.pdf(grid, alpha, lam) - g), grid) / 2
        rows.append(
            [f"{label}, scheme {scheme[-1]}", f"{alpha:.4f}", f"{lam:.4f}", f"{distance:.1%}"]
        )
numbers("The densities of the paper's Figure 2 against ours.", ["", "α", "λ", "Distance"], rows)

# %% [markdown]
# A distance of a few per cent is too little for a sample of this size to show. The profile
# likelihood, which is the highest likelihood at each $\alpha$, shows what the data can tell apart.

# %%
show.figure(
    "profile",
    data_figures.profile(results),
    "The highest log-likelihood at each α for the guinea pigs, less the maximum. Each curve levels "
    "off at both ends. A likelihood-ratio test rejects α where the curve is below the cut-off.",
)

# %% [markdown]
# Since the likelihood never falls to 0, a prior with infinite mass at either end gives a posterior
# with infinite mass.
#
# ## Every fit

# %%
show.table("guinea_pigs", data_tables.guinea_pigs(results))

# %% [markdown]
# A row marked improper shows what a formula or a chain returned; it estimates nothing. The
# [article](../report.html) compares these fits with the paper's, number by number.
