"""A stock fitted by the state-space model: its posterior, its outlook and the verdict."""

from functools import cached_property

import numpy as np

from ...basics.arrays import Floats
from ...basics.memo import InMemory, Memo
from ...basics.progress import Progress, unwatched
from ...errors import InputError
from ...history import History
from .. import learned
from ..evidence import Evidence, IndexFit, Learning, Retrospective, Shift, Story, Update
from ..likelihood.assessment import Assessment
from ..retrospective import Refit, retrospective
from ..status import Band, Finding
from .diagnostics import diagnose
from .learning import updates
from .options import StateSpaceOptions
from .outlook import Calibration, Outlook
from .posterior import Posterior
from .priors import Defaults, Prior, priors_for
from .problem import Problem

_REFIT_DRAWS = 400  # effective; enough for a median


class StateSpace:
    """Fits a history on first use. The same history and options give the same numbers."""

    def __init__(
        self, history: History, options: StateSpaceOptions | None = None, memo: Memo | None = None
    ) -> None:
        self.history, self.options = history, options or StateSpaceOptions()
        self.priors = priors_for(history, self.options, Defaults(**learned.PRIORS))
        self.problem = Problem(history, self.options, self.priors)
        self._shared = memo or InMemory()
        self._memo = self._shared.about(f"{history.fingerprint} {self.options!r}")

    @cached_property
    def posterior(self) -> Posterior:
        return self._sampled(unwatched)

    def _sampled(self, progress: Progress) -> Posterior:
        return self._memo(("posterior",), lambda: Posterior.of(self.problem, progress))

    @property
    def has_belief(self) -> bool:
        return "last" in self.priors

    @cached_property
    def outlook(self) -> Outlook:
        """A stated belief about the stock is widened, but not moved towards other stocks."""
        calibration = Calibration(*learned.CALIBRATIONS[self.options.shape])
        if self.has_belief:
            calibration = calibration._replace(shift=0, slope=1)
        return Outlook.of(self.posterior, calibration)

    @cached_property
    def updates(self) -> dict[str, Update]:
        return updates(self.priors, self.posterior)

    @cached_property
    def second_opinion(self) -> Assessment | None:
        """The maximum-likelihood fit, if the data are enough for one."""
        try:
            other = Assessment(self.history, self.options.for_likelihood(), self._shared)
            other.optimum()
        except InputError:
            return None
        return other

    @cached_property
    def stories(self) -> tuple[Story, ...]:
        """Each likelihood optimum, and the share of draws whose ln level is nearest to its."""
        optima = self.second_opinion.search.optima if self.second_opinion else ()
        levels = np.array([each.figures["depletion"] for each in optima])
        gaps = np.abs(np.log(self.posterior.depletion / levels[:, None]))
        return tuple(
            Story(float(levels[at]), each.figures["creep_percent"], np.mean(gaps.argmin(0) == at))
            for at, each in enumerate(optima)
        )

    def findings(self) -> tuple[Finding, ...]:
        looking_back = self.retrospective()
        return diagnose(self.problem, self.posterior, self.updates, looking_back, self.stories)

    def prepare(self, progress: Progress) -> None:
        progress(0, "Starting the sampler. The first time, it takes a few seconds to compile")
        self._sampled(lambda done, doing: progress(0.1 + 0.3 * done, doing))
        self.retrospective(lambda done, doing: progress(0.4 + 0.6 * done, doing))

    def retrospective(self, progress: Progress = unwatched) -> Retrospective:
        """Of posterior medians. Each peel keeps the priors, but for any on the last year."""
        priors = {name: each for name, each in self.priors.items() if name != "last"}

        def refit(history: History, options: StateSpaceOptions) -> Refit | str:
            problem = Problem(history, options.model_copy(update={"draws": _REFIT_DRAWS}), priors)
            fit = Posterior.of(problem)
            if not fit.convergence.is_enough(_REFIT_DRAWS / 2):
                return "the sampler did not settle"
            biomass = float(np.median(fit.k * fit.depletion))
            return Refit(np.median(fit.levels[:-1], axis=1), biomass, _forecasts(problem, fit))

        def looking_back() -> Retrospective:
            if not len(self.problem.data):
                return Retrospective((), None, None)
            biomass = np.median(self.posterior.k * self.posterior.levels, axis=1)
            data = self.problem.data
            return retrospective(self.history, self.options, data, biomass, refit, progress)

        return self._memo(("retrospective",), looking_back)

    def evidence(self) -> Evidence:
        fit, outlook, data = self.posterior, self.outlook, self.problem.data
        low, level, high = np.quantile(outlook.levels[:-1], [0.025, 0.5, 0.975], axis=1)
        pressure = self.history.catch[:, None] / (fit.figures()["msy"] * outlook.b_over_bmsy)
        own, misfit = np.median(fit.levels, axis=1), np.median(fit.misfits, axis=1)
        seen = np.exp([data.log_value, data.log_value - misfit, np.log(own[data.year]) + misfit])
        return Evidence(
            years=self.history.years,
            depletion=level,
            depletion_interval=(low, high),
            pressure=np.median(pressure, axis=1),
            last_draws=(outlook.b_over_bmsy[-1], pressure[-1]),
            unfished=float(np.median(outlook.k)),
            indices=tuple(
                IndexFit(name, self.history.years[0] + data.year[at], *seen[:, at])
                for name, at in zip(data.names, data.each, strict=True)
            ),
            retrospective=self.retrospective(),
            as_fitted=own[:-1],
            learning=Learning(self.updates, Band.of(fit.deviations[:-1].T)),
        )

    def shifts(self, progress: Progress = unwatched) -> tuple[Shift, ...]:
        """The fit again, with each prior's median moved down and then up by its own SD."""
        movable = {name: each for name, each in self.priors.items() if each.sd and not each.gamma}
        if not len(self.problem.data):
            del movable["index_error"]
        options, found = self.options.model_copy(update={"draws": None}), []
        for done, (name, prior) in enumerate(movable.items()):
            progress(done / len(movable), "Moving each prior in turn")
            ends = [Prior(prior.centre + side * prior.sd, prior.sd) for side in (-1, 1)]
            moved = [self.priors | {name: end} for end in ends]
            try:
                fits = [Posterior.of(Problem(self.history, options, each)) for each in moved]
            except InputError:
                continue
            figures = [[np.median(f.figures()[key]) for f in fits] for key in ("depletion", "msy")]
            medians = [end.in_its_unit(name)[0] for end in ends]
            found.append(Shift(name, *np.array([medians, *figures])))
        return tuple(found)


def _forecasts(problem: Problem, fit: Posterior) -> dict[str, float]:
    """Each index's ln value in the year after the last catch: its last fitted one, moved on."""
    data, ahead, found = problem.data, len(fit.catch), {}
    for number, (name, places) in enumerate(zip(data.names, data.each, strict=True)):
        last, year = places[-1], data.year[places[-1]]
        creep = np.log1p(fit.creep_percent / 100) * (ahead - year) * data.of_fleet[number]
        moved: Floats = np.log(fit.levels[-1] / fit.levels[year]) + creep
        found[name] = float(np.median(data.log_value[last] - fit.misfits[last] + moved))
    return found
