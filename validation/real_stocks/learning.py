"""Default priors by empirical Bayes: those under which the real stocks are likeliest.

Each stock is fitted once under wide priors, with its agency's answer as one more observation.
Expectation-maximisation then reweighs those draws, so no stock is refitted.
"""

import numpy as np

from models.assessments.likelihood.priors import RESILIENCE
from models.assessments.state_space.options import GROUPS, PRIOR_MEDIANS, StateSpaceOptions
from models.assessments.state_space.posterior import Posterior
from models.assessments.state_space.priors import Defaults, Prior, opening_share, priors_for
from models.assessments.state_space.problem import Problem

from .stocks import INDEX_ERROR

WIDE = Defaults({"": (0.15, 1.0)}, {"": (0.1, 0.7)}, (0.7, 1.2), (0.6, 0.6, 0.8), (0.4, 0.6))
_ANSWER_ERROR = 0.3  # the log SD with which an agency's B/Bmsy stands for the Fox model's
_OWN_STOCKS = 5  # a group's mean counts as much as that of all, once it has this many stocks
_DRAWS = 1500
# Run to the end, the steps narrow r to a spread that simulated stocks show to be far too tight.
_STEPS = 4
_PRAWN_SD = 0.4


def parameters(fit: Posterior) -> np.ndarray:
    """Those whose priors are learned, on the priors' scales."""
    logs = np.log([fit.r, fit.k, fit.start, fit.process_error])
    return np.array([*logs, np.arctanh(fit.persistence)])


def log_prior(priors: dict[str, Prior], draws: np.ndarray) -> np.ndarray:
    names = ("r", "K", "start", "process_error", "persistence")
    return sum(priors[name].log_density(each) for name, each in zip(names, draws, strict=True))


def informed_draws(stock) -> np.ndarray:
    """ln r, ln(K / the largest catch), ln start, ln σ and atanh ρ; and their ln prior density."""
    last = (np.clip(stock.b_over_bmsy / np.e, *PRIOR_MEDIANS["last"]), _ANSWER_ERROR)
    options = StateSpaceOptions(prior={"last": last}, index_error=INDEX_ERROR)
    priors = priors_for(stock.history, options, WIDE)
    fit = Posterior.of(Problem(stock.history, options, priors))
    draws = parameters(fit)
    density = log_prior(priors, draws)
    draws[1] = draws[1] - np.log(stock.history.catch.max())
    return np.array([*draws, density])[:, :_DRAWS]


def learn(stocks, informed) -> Defaults:
    draws, wide = np.array(informed)[:, :-1], np.array(informed)[:, -1]
    groups = np.array([stock.group for stock in stocks])
    shares = np.array([opening_share(stock.history) for stock in stocks])
    design, weights = np.c_[1 - shares, shares], np.full(wide.shape, 1 / wide.shape[1])
    for _ in range(_STEPS):
        means = np.einsum("spd,sd->ps", draws, weights)
        rate, sigma = (_by_group(means[row], groups) for row in (0, 3))
        rates, sigmas = (np.array([each[g] for g in groups]) for each in (rate, sigma))
        msy, rho = (means[1] + rates).mean(), means[4].mean()
        start = np.linalg.lstsq(design, means[2])[0]
        centres = np.c_[rates, msy - rates, design @ start, sigmas, np.full(len(rates), rho)]
        squares = (draws - centres[..., None]) ** 2
        variances = np.einsum("spd,sd->p", squares, weights) / len(stocks)
        logs = -0.5 * np.einsum("spd,p->sd", squares, 1 / variances) - wide
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
    sd = np.sqrt(variances)

    # No real stock here is a short-lived prawn, so theirs is CMSY's class of high resilience.
    rate["prawn"] = Prior.between(*np.divide(RESILIENCE["high"], 2)).centre
    sigma["prawn"] = sigma["invertebrate"]

    def by_group(centres, within):
        """An animal of unknown kind may be of any group."""
        spread = np.hypot(within, np.std([*centres.values()]))
        unknown = {"": _rounded(np.exp(np.mean([*centres.values()])), spread)}
        return unknown | {group: _rounded(np.exp(centres[group]), within) for group in GROUPS}

    return Defaults(
        harvest_rate=by_group(rate, sd[0]) | {"prawn": _rounded(np.exp(rate["prawn"]), _PRAWN_SD)},
        process_error=by_group(sigma, sd[3]),
        msy=_rounded(np.exp(msy - 1), sd[1]),  # Fox's MSY is rK/e
        start=_rounded(*np.exp(start), sd[2]),
        persistence=_rounded(np.tanh(rho), sd[4]),
    )


def _by_group(values, groups):
    return {
        group: (values[groups == group].sum() + _OWN_STOCKS * values.mean())
        / ((groups == group).sum() + _OWN_STOCKS)
        for group in GROUPS
    }


def _rounded(*values):
    return tuple(float(f"{value:.3g}") for value in values)
