"""Prints the prices of the suite's Asian calls, by the recursion of Carverhill and Clewlow (1990).

With the log returns X, the fixings sum to S exp(Y1), where Yk = Xk + log(1 + exp(Yk+1)). The law of each Y is carried
on an even grid, where the trapezoid rule is exact to rounding, and the first return is integrated in closed form.
"""

import numpy
from numpy import exp, log, log1p, sqrt
from scipy.stats import norm

SPOT, RATE, VOLATILITY = 100, 0.0283, 0.1036


def asian(strike: float, fixings: int, nodes_per_deviation: int) -> float:
    deviation = VOLATILITY / sqrt(fixings)
    drift = RATE / fixings - deviation**2 / 2
    spacing = deviation / nodes_per_deviation
    offsets = numpy.arange(-10 * VOLATILITY, 10 * VOLATILITY, spacing)
    rest, masses = numpy.zeros(1), numpy.ones(1)
    for _ in range(fixings - 1):
        nodes = masses @ rest + offsets
        masses = spacing * norm.pdf(nodes[:, None], rest + drift, deviation) @ masses
        rest = log1p(exp(nodes))
    forward = SPOT / fixings * exp(rest + RATE / fixings)
    d = log(forward / strike) / deviation + deviation / 2
    return float(exp(-RATE) * masses @ (forward * norm.cdf(d) - strike * norm.cdf(d - deviation)))


for name, strike, fixings in [("asian", 100, 12), ("asian-252", 100, 252), ("asian-far", 125, 12)]:
    print(name, *(f"{asian(strike, fixings, nodes):.12g}" for nodes in (2, 3)))
