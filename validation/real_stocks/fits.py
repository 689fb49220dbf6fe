"""One fit of each stock, which serves under the priors of any fold."""

from dataclasses import dataclass

import numpy as np

from models.assessments.state_space.options import StateSpaceOptions
from models.assessments.state_space.posterior import Posterior
from models.assessments.state_space.priors import Defaults, priors_for
from models.assessments.state_space.problem import Problem

from .learning import log_prior, parameters
from .stocks import Stock

_DRAWS = 400  # effective; enough for a median and an SD


def posterior(stock: Stock, defaults: Defaults, options: StateSpaceOptions) -> Posterior:
    priors = priors_for(stock.history, options, defaults)
    return Posterior.of(Problem(stock.history, options, priors))


@dataclass(frozen=True)
class Fit:
    """Draws, in order of B/Bmsy."""

    stock: Stock
    options: StateSpaceOptions
    logs: np.ndarray  # ln B/Bmsy
    parameters: np.ndarray
    log_prior: np.ndarray

    def median_and_sd(self, defaults: Defaults) -> tuple[float, float]:
        """Of ln B/Bmsy under other priors: each draw weighs its new prior density over its old."""
        priors = priors_for(self.stock.history, self.options, defaults)
        ratios = log_prior(priors, self.parameters) - self.log_prior
        weights = np.exp(ratios - ratios.max())
        weights /= weights.sum()
        median = self.logs[np.searchsorted(weights.cumsum(), 0.5)]
        return float(median), float(np.sqrt(weights @ (self.logs - weights @ self.logs) ** 2))


def fitted(stock: Stock, defaults: Defaults, shape: str) -> Fit:
    options = StateSpaceOptions(group=stock.group, shape=shape, draws=_DRAWS)
    fit = posterior(stock, defaults, options)
    order = fit.b_over_bmsy.argsort(kind="stable")
    draws = parameters(fit)[:, order]
    density = log_prior(priors_for(stock.history, options, defaults), draws)
    return Fit(stock, options, np.log(fit.b_over_bmsy[order]), draws, density)
