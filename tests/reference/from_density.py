"""What follows from the paper's equation (1). No other formula of the paper is typed here."""

import mpmath as mp
import numpy as np
import sympy as sp
from scipy import integrate

t, alpha, beta, lam = sp.symbols("t alpha beta lambda", positive=True)
DENSITY = (alpha + 1) / alpha * lam * sp.exp(-lam * t) * (1 - sp.exp(-alpha * lam * t))
# The density is a sum of exponentials, so its primitive vanishes at infinity.
SURVIVAL = -sp.Add(*(sp.integrate(term, t) for term in sp.Add.make_args(sp.expand(DENSITY))))

F_AB, S_AB = (x.subs(lam, beta / alpha) for x in (DENSITY, SURVIVAL))
pdf, sf = (sp.lambdify((t, alpha, beta), x) for x in (F_AB, S_AB))

LIFETIMES = np.array([0.07, 0.12, 0.2, 0.26, 0.41, 0.55, 0.9, 1.7])
# (x, n, c) from tests with R = 4, and T = 0.1, 0.7 and 2.
CASES = {"I": (LIFETIMES[:4], 8, 0.26), "II": (LIFETIMES[:6], 8, 0.7), "III": (LIFETIMES, 8, 2.0)}
POINTS = [(0.3, 1.1), (2.5, 7.5), (20.0, 35.0)]
W = (0.2, 1.5, 0.7, 2.25)


def loglik(a, b, x, n, c):
    """Over arrays of alpha and beta."""
    return sum(np.log(pdf(time, a, b)) for time in x) + (n - len(x)) * np.log(sf(c, a, b))


def log_posterior(a, b, x, n, c, w=W):
    w1, w2, w3, w4 = w
    return loglik(a, b, x, n, c) + (w2 - 1) * np.log(b) - w1 * b + (w4 - 1) * np.log(a) - w3 * a


def derivative(along, a, b, x, n, c):
    """Of the log-likelihood, in 40 digits; `along` is a string such as "aab"."""
    failed, censored = (sp.lambdify((t, alpha, beta), sp.log(u), "mpmath") for u in (F_AB, S_AB))

    def exact(a, b):
        return sum(failed(time, a, b) for time in x.tolist()) + (n - len(x)) * censored(c, a, b)

    with mp.workdps(40):
        return float(mp.diff(exact, (a, b), (along.count("a"), along.count("b"))))


def beyond(function, c, a, b):
    """E[function(Z) | Z > c]."""
    weighted = integrate.quad_vec(lambda z: function(z) * pdf(z, a, b), c, c + 40 * a / b)
    return weighted[0] / sf(c, a, b)
