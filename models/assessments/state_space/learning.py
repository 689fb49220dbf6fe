"""What the data added to the priors."""

from collections.abc import Mapping

import numpy as np

from ...basics.arrays import Floats, random_stream
from ...populations import production
from ..evidence import Update
from .posterior import Posterior
from .priors import Prior

_DRAWS = 4000
_FEWEST_SURVIVORS = 30
_HIGHEST_LEVEL = 2  # so that a few runaway stocks do not make up the whole variance


def updates(priors: Mapping[str, Prior], fit: Posterior) -> dict[str, Update]:
    """learned = 1 − posterior variance / prior variance, and at least 0.

    For r and K the variances are of logarithms. Unless the stock level has a prior of its own,
    its prior is that of the stocks, drawn from the other priors, that survive the catches.
    """
    rng = random_stream(1, "priors")
    drawn = {name: rng.normal(each.centre, each.sd, _DRAWS) for name, each in priors.items()}
    level = np.exp(drawn["last"]) if "last" in drawn else _survivors(drawn, fit.catch, rng)

    def update(before: Floats, after: Floats, ratio: float) -> Update:
        return Update(before, after, max(1 - float(ratio), 0.0))

    found = {
        name: update(np.exp(drawn[name]), after, np.log(after).var() / priors[name].sd ** 2)
        for name, after in (("r", fit.r), ("K", fit.k))
    }
    spreads = [np.minimum(each, _HIGHEST_LEVEL).var() for each in (level, fit.depletion)]
    found["depletion"] = update(level, fit.depletion, spreads[1] / (spreads[0] or np.inf))
    if priors["creep"].sd:
        before, after = 100 * np.expm1(drawn["creep"]), fit.creep_percent
        found["creep_percent"] = update(before, after, after.var() / before.var())
    return found


def _survivors(drawn: Mapping[str, Floats], catch: Floats, rng: np.random.Generator) -> Floats:
    r, k, sigma, start = (np.exp(drawn[name]) for name in ("r", "K", "process_error", "start"))
    p = np.expm1(drawn["m"])
    rho = np.tanh(drawn["persistence"])
    eta = sigma * rng.normal(size=_DRAWS)
    level = start * np.exp(eta)
    for each in catch[:-1]:
        eta = rho * eta + sigma * np.sqrt(1 - rho**2) * rng.normal(size=_DRAWS)
        left = production.next_level(level, each / k, r, p)
        level = np.where(left > 1e-9, left, np.nan) * np.exp(eta)
    alive = level[np.isfinite(level)]
    return alive if len(alive) >= _FEWEST_SURVIVORS else rng.uniform(0, 1, _DRAWS)
