"""Prints the prices and Greeks of the contracts in samples/Suite/Jumps, with no random numbers. Names select some.

Each price is a quadrature or a Fourier series that is cut at the contract's levels, so it is smooth in every parameter
and its Greeks are high-order differences. Everything is done twice, on different grids and with different steps, and
each figure is followed by the gap between the two.
"""

import sys
from functools import cache, partial

import numpy
from numpy import exp, log, log1p, pi, sqrt
from scipy import fft
from scipy.special import ndtr

RATE, DIVIDEND = 0.03, 0.01


def density(x, mean=0, deviation=1):
    return exp(-(((x - mean) / deviation) ** 2) / 2) / (sqrt(2 * pi) * deviation)


def panels(edges, width, fine):
    """Returns Gauss-Legendre nodes and weights, on panels that end at every edge."""
    x, w = numpy.polynomial.legendre.leggauss(14 if fine else 12)
    cuts = [numpy.linspace(a, b, int((b - a) / width) + 2)[:-1] for a, b in zip(edges, edges[1:])]
    cuts = numpy.concatenate([*cuts, edges[-1:]])
    half = numpy.diff(cuts)[:, None] / 2
    return (cuts[:-1, None] + half * (1 + x)).ravel(), (half * w).ravel()


def walk(fine, spot, volatility, years, dates, levels):
    """Returns a grid of prices, their masses on the first date, and the matrix of a step. Both include its discount."""
    dt, reach = years / dates, 9 * volatility * sqrt(years)
    drift, deviation = (RATE - DIVIDEND - volatility**2 / 2) * dt, volatility * sqrt(dt)
    x, w = panels([log(spot) - reach, *sorted(log(levels)), log(spot) + reach], 3 * deviation, fine)
    w = w * exp(-RATE * dt)
    return exp(x), w * density(x, log(spot) + drift, deviation), w[:, None] * density(x[:, None], x + drift, deviation)


def digital_asian(fine, spot, volatility, strike):
    # The recursion of asian_references.py, which leaves the first return to a closed form.
    deviation = volatility / sqrt(12)
    drift, spacing = (RATE - DIVIDEND) / 12 - deviation**2 / 2, deviation / (3 if fine else 2)
    offsets = numpy.arange(-10 * volatility, 10 * volatility, spacing)
    rest, masses = numpy.zeros(1), numpy.ones(1)
    for _ in range(11):
        nodes = masses @ rest + offsets
        masses = spacing * density(nodes[:, None], rest + drift, deviation) @ masses
        rest = log1p(exp(nodes))
    return 100 * exp(-RATE) * masses @ ndtr((log(spot / 12 / strike) + rest + drift) / deviation)


def knock_out(fine, spot, volatility, upper, lower=None, rebate=0, dates=52):
    s, masses, step = walk(fine, spot, volatility, 1, dates, [100, upper] + ([lower] if lower else []))
    alive = (s > (lower or 0)) & (s < upper)
    for _ in range(dates - 1):
        masses = step @ (masses * alive)
    return exp(-RATE) * rebate + (masses * alive) @ (numpy.maximum(s - 100, 0) - rebate)


def double_knock_out(fine, spot, volatility, lower, upper):
    return knock_out(fine, spot, volatility, upper, lower, rebate=1, dates=12)


def autocall(fine, spot, volatility, protection, trigger):
    s, masses, step = walk(fine, spot, volatility, 3, 12, [protection, trigger])
    value = 0
    for date in range(1, 13):
        value += (100 + 2 * date) * masses @ (s >= trigger)
        alive = masses * (s < trigger)
        masses = step @ alive
    return value + alive @ numpy.where(s < protection, s, 100)


def phoenix(fine, spot, volatility, coupon_barrier, protection, trigger):
    # The mean of the coupons owed, at each price, is carried beside the mass.
    s, masses, step = walk(fine, spot, volatility, 3, 12, [protection, coupon_barrier, trigger])
    value = owed = 0
    for _ in range(12):
        owed = owed + 2 * masses
        value += owed @ (s >= coupon_barrier) + 100 * masses @ (s >= trigger)
        alive = masses * (s < trigger)
        masses, owed = step @ alive, step @ (owed * (s < coupon_barrier))
    return value + alive @ numpy.where(s < protection, s, 100)


def ladder(fine, spot, volatility, strike, rung):
    # Each rung is a one-touch that pays at expiry.
    value = 0
    for level in strike + rung * numpy.arange(1, 5):
        s, masses, step = walk(fine, spot, volatility, 1, 12, [level])
        for _ in range(11):
            masses = step @ (masses * (s < level))
        value += rung * (exp(-RATE) - masses @ (s < level))
    return value


def leader(fine, spot, volatility, other_spot, correlation, choice):
    # Given an asset's final price, its lead on the date of the choice is normal.
    assets, value = [(spot, volatility), (other_spot, 0.35)], 0
    for (s, v), (rival, u) in (assets, assets[::-1]):
        drift = RATE - DIVIDEND - v**2 / 2
        z, w = panels([(log(100 / s) - drift) / v, 10], 1, fine)
        slope = (v - correlation * u) * choice
        lead = log(s / rival) + (u**2 - v**2) / 2 * choice + slope * z
        leads = ndtr(lead / sqrt((v**2 + u**2 - 2 * correlation * u * v) * choice - slope**2))
        value += exp(-RATE) * w @ (density(z) * leads * (s * exp(drift + v * z) - 100))
    return value


def coefficients(u, low, high, power=0):
    """Returns the Fourier coefficients, at even frequencies u, of exp(power x) between two ends."""
    k, period = power - 1j * u, 2 * pi / (u.flat[1] - u.flat[0])
    return numpy.where(k == 0, high - low, (exp(k * high) - exp(k * low)) / numpy.where(k == 0, 1, k)) / period


def heston_step(u, b, years, correlation, reversion=1.5, long_run=0.05, noise=0.2):
    """Returns (A, B), where the mean of exp(i u return + b final variance) is exp(A + B first variance)."""
    beta = reversion - 1j * correlation * noise * u
    d = sqrt(beta**2 + noise**2 * (u**2 + 1j * u))
    low, high = (beta - d) / noise**2, (beta + d) / noise**2
    g = (b - low) / (b - high)
    decayed = g * exp(-d * years)
    a = reversion * long_run * (low * years - 2 / noise**2 * log((1 - decayed) / (1 - g)))
    return a + 1j * u * (RATE - DIVIDEND) * years, (low - high * decayed) / (1 - decayed)


def heston_range(fine, spot, variance, lower, upper, correlation):
    u = numpy.arange(-400, 401) * pi / (5 if fine else 4)
    inside = coefficients(u, log(lower / spot), log(upper / spot))
    steps = (heston_step(u, 0, date / 4, correlation) for date in range(1, 5))
    return 25 * exp(-RATE) * sum(inside @ exp(a + b * variance) for a, b in steps).real


@cache
def heston_pair(fine, correlation):
    reach, modes = (4, 220) if fine else (3.5, 160)
    u = numpy.arange(-modes, modes + 1) * pi / reach
    later, b = heston_step(u, 0, 0.5, correlation)
    a, b = heston_step(u[:, None] + u, b, 0.5, correlation)
    return reach, u, a + later, b


def heston_autocall(fine, spot, variance, protection, trigger, correlation):
    # The joint characteristic function of the log prices on the two dates.
    reach, u, a, b = heston_pair(fine, correlation)
    joint, low, high = exp(a + b * variance), log(protection / spot), log(trigger / spot)
    first = 104 * coefficients(u, high, reach) @ joint[:, len(u) // 2]
    final = spot * coefficients(u, -reach, low, 1) + 100 * coefficients(u, low, high)
    final += 108 * coefficients(u, high, reach)
    return (exp(-RATE / 2) * first + exp(-RATE) * coefficients(u, -reach, high) @ joint @ final).real


@cache
def worst_of_series(fine, volatility, correlation):
    """Returns frequencies and the Fourier series of today's value in the three log prices, by backward induction."""
    size, reach = (125, 7) if fine else (105, 6.5)
    volatilities, modes = numpy.array([volatility, 0.25, 0.3]), numpy.arange(size) - size // 2
    ends = reach * sqrt(3) * volatilities
    us = [modes * pi / end for end in ends]
    synthesis = exp(2j * pi * numpy.outer(numpy.arange(size), modes) / size)

    # A function is kept as its series' values on an even grid, where a product with a step at 0 is one matrix an axis.
    gaps = coefficients(numpy.arange(1 - size, size) * pi, 0, 1)[modes[:, None] - modes + size - 1]
    cut = (synthesis @ gaps @ synthesis.conj().T).real.copy() / size

    def above(levels, weights):
        a, b, c = ((synthesis @ coefficients(u[:, None], levels.clip(-end), end)).real for u, end in zip(us, ends))
        return (a[:, None] * b * weights) @ c.T.copy()

    # Below the protection, the lowest price is the integral of the chance that all three are above a level.
    floor = log(0.65)
    x, w = panels([-ends[2], -ends[1], -ends[0], floor], 0.15, fine)
    values = 100 * exp(-ends[2]) + above(x, 100 * exp(x) * w) + above(numpy.array([floor, 0]), [35, 36])
    called = above(numpy.zeros(1), [1])
    i, j, k = numpy.ix_(fft.ifftshift(us[0]), fft.ifftshift(us[1]), us[2][size // 2:])
    p, q, r = i * volatilities[0], j * volatilities[1], k * volatilities[2]
    drifts = RATE - DIVIDEND - volatilities**2 / 2
    spread = p * p + q * q + r * r + 2 * correlation * p * q + p * r + q * r
    step = exp((1j * (i * drifts[0] + j * drifts[1] + k * drifts[2]) - spread / 2 - RATE) / 4)
    for date in range(11, 0, -1):
        values = fft.irfftn(fft.rfftn(values) * step, values.shape)
        ended = (cut @ (cut @ values @ cut.T).reshape(size, -1)).reshape(values.shape)
        values += (100 + 3 * date) * called - ended
    series = (fft.rfftn(values) * step * numpy.where(k == 0, 1, 2)).sum(axis=2) / size**3
    return i.ravel(), j.ravel(), series


def worst_of(fine, spot, volatility, other_spot, correlation):
    u, v, series = worst_of_series(fine, volatility, correlation)
    return (exp(1j * u * log(spot / 100)) @ series @ exp(1j * v * log(other_spot / 100))).real


def slope(function, index, share, *at):
    """A central difference of the fourth order."""
    h = share * abs(at[index])
    moved = [function(*at[:index], at[index] + n * h, *at[index + 1:]) for n in (-2, -1, 1, 2)]
    return numpy.dot([1, -8, 8, -1], moved) / (12 * h)


def figures(price, at, fine):
    price, share = cache(partial(price, fine)), 2.0**-12 if fine else 2.0**-11
    delta = partial(slope, price, 0, share)
    return [price(*at)] + [slope(f, index, share, *at) for f in (price, delta) for index in range(len(at))]


BLACK_SCHOLES, HESTON = {"Model.Spot": 100, "Model.Volatility": 0.25}, {"Model.Spot": 100, "Model.Variance": 0.04}
FIRST_ASSET = {"Model.Spots[0]": 100, "Model.Volatilities[0]": 0.2}
CASES = {
    "digital-asian": (digital_asian, BLACK_SCHOLES | {"Strike": 100}),
    "knock-out": (knock_out, BLACK_SCHOLES | {"Barrier": 130}),
    "autocall": (autocall, BLACK_SCHOLES | {"Protection": 65, "Trigger": 100}),
    "worst-of": (worst_of, FIRST_ASSET | {"Model.Spots[1]": 100, "Model.Correlation[0,1]": 0.5}),
    "phoenix": (phoenix, BLACK_SCHOLES | {"CouponBarrier": 75, "Protection": 60, "Trigger": 100}),
    "double-knock-out": (double_knock_out, BLACK_SCHOLES | {"Lower": 80, "Upper": 130}),
    "heston-range": (heston_range, HESTON | {"Lower": 90, "Upper": 115, "Model.Correlation": -0.5}),
    "heston-autocall": (heston_autocall, HESTON | {"Protection": 80, "Trigger": 100, "Model.Correlation": -0.5}),
    "ladder": (ladder, BLACK_SCHOLES | {"Strike": 100, "Rung": 10}),
    "leader": (leader, FIRST_ASSET | {"Model.Spots[1]": 95, "Model.Correlation[0,1]": 0.4, "Choice": 0.5}),
}

for case in sys.argv[1:] or CASES:
    pricer, terms = CASES[case]
    labels = ["price", *(f"{order} {name}" for order in ("first", "second") for name in terms)]
    for label, rough, exact in zip(labels, *(figures(pricer, [*terms.values()], fine) for fine in (False, True))):
        print(f"{case} {label} {exact:.10f} {abs(exact - rough):.0e}", flush=True)
