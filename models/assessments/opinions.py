"""The two ways to fit a yearly history, side by side."""

import numpy as np

from . import track_record
from .evidence import Opinion
from .state_space.assessment import StateSpace


def opinions(fitted: StateSpace) -> tuple[Opinion, ...]:
    fit, quantiles = fitted.posterior, [0.025, 0.5, 0.975]
    msy, settled = np.quantile(fit.figures()["msy"], quantiles), fit.convergence.is_enough()
    outlook, own = (np.quantile(each.levels[-2], quantiles) for each in (fitted.outlook, fit))
    record = "" if fitted.has_belief else track_record.state_space(fitted.options.shape)
    found = [
        Opinion("State-space: the outlook", outlook, msy, settled, record),
        Opinion("State-space: the fit itself", own, msy, settled),
    ]
    stories = fitted.stories
    for number, story in enumerate(stories, start=1):
        assert fitted.second_opinion
        other = fitted.second_opinion.fit(number)
        assert other.intervals, "it has its usual draws"
        level, catch = (
            np.insert(other.intervals[name], 1, other.optimum.figures[name])
            for name in ("depletion", "msy")
        )
        record = track_record.LIKELIHOOD * (number == 1)
        rival = (story.weight, number) if len(stories) > 1 else ()
        found.append(Opinion("Maximum likelihood", level, catch, other.reliable, record, *rival))
    return tuple(found)
