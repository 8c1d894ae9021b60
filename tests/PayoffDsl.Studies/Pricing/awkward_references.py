"""Prints the mean and the variance of each payoff in samples/Suite/Awkward, by quadrature."""

from collections.abc import Callable
from itertools import pairwise

import numpy
from numpy import exp, log, sqrt
from scipy.integrate import quad
from scipy.stats import chi2, norm

Function = Callable[[float], float]


def show(name: str, payoff: Function, density: Function, edges: list[float]) -> None:
    first, second = (
        sum(quad(lambda x: payoff(x) ** power * density(x), a, b, epsabs=0, epsrel=1e-13)[0] for a, b in pairwise(edges))
        for power in (1, 2)
    )
    print(name, repr(first), f"{second - first**2:.5g}")


def spot(x: float) -> float:
    return 100 * exp(0.2 * x - 0.02)


def reaching(strike: float) -> float:
    return (log(strike / 100) + 0.02) / 0.2


def geometric(name: str, strike: float, payoff: Function, n: int = 64) -> None:
    mean, deviation = -0.02 * (n + 1) / (2 * n), 0.2 * sqrt((n + 1) * (2 * n + 1) / 6) / n
    edge = (log(strike / 100) - mean) / deviation
    show(name, lambda x: payoff(strike - 100 * exp(mean + deviation * x)), norm.pdf, [-15, edge])


def best_of(name: str, strike: float, n: int) -> None:
    show(name, lambda x: spot(x) - strike, lambda x: n * norm.pdf(x) * norm.cdf(x) ** (n - 1), [reaching(strike), 15])


def surviving_density(x: float, dates: int = 12) -> float:
    """The density of x over the paths that stay below the barrier. The walk is that of the log of the spot, over 0.2."""
    nodes, weights = numpy.polynomial.legendre.leggauss(300)
    half = (log(1.25) / 0.2 + 9) / 2
    nodes, weights, step = -9 + half * (nodes + 1), half * weights, norm(-0.1 / dates, 1 / sqrt(dates))
    kernel = step.pdf(nodes[:, None] - nodes) * weights
    return (step.pdf(x - 0.1 - nodes) * weights) @ numpy.linalg.matrix_power(kernel, dates - 2) @ step.pdf(nodes)


def two_sided(name: str, puts: float, low: float, high: float) -> None:
    edges = [-15, reaching(low), reaching(high), 15]
    show(name, lambda x: puts * max(0, low - spot(x)) + max(0, spot(x) - high), norm.pdf, edges)


show("corridor", lambda _: 1, norm.pdf, [reaching(90), reaching(107)])
geometric("digital-asian", 90, lambda _: 1)
show("knock-out", lambda x: spot(x) - 100, surviving_density, [reaching(100), reaching(125)])
two_sided("far-strangle", 1, 45, 220)
best_of("far-best-of", 200, 5)
two_sided("hidden-crash", 100, 43, 100)
show("fourth-power", lambda x: exp(4 * (0.6 * x - 0.18)), norm.pdf, [-10, 3, 20])
geometric("rare-asian", 54, lambda shortfall: shortfall)
show("far-variance", lambda x: exp(-0.02) * 1e4 * (0.04 * x / 12 - 0.13), chi2(12).pdf, [39, 300])
best_of("best-of-100", 150, 100)
