"""The length-and-region model, run from given estimates, month by month."""

import numpy as np

from ..assessments.assessment import Assessment, Draws, Outset
from ..assessments.evidence import Progress
from ..assessments.status import NOT_FITTED, Band, Hypothesis, Past, Status
from ..basics.batches import in_batches, part_of
from ..basics.figures import exact
from ..basics.memo import Memo
from ..errors import InputError
from ..fishery import Fishery
from ..operating_model import OperatingModel
from ..populations.lengths import parameters
from ..populations.lengths.biology import Biology
from ..populations.lengths.equilibrium import Equilibrium, equilibrium
from ..populations.lengths.settings import Settings
from ..scenario import Scenario
from .lengths import PACE, LengthStock, Start


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    assessment = GivenLengths(fishery, memo)
    return assessment.stock.model(assessment, memo)


class GivenLengths(Assessment):
    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self._memo = fishery, memo
        self.settings = fishery.model.read_as(Settings)
        self.settings.check_against(fishery)
        self.biology = Biology.of(self.settings, fishery)
        self.stock = LengthStock(fishery, self.settings, self.biology)

    def outset(self) -> Outset:
        return Outset(self.settings.effort, self.settings.effort, longest=self.stock.longest)

    def prepare(self, progress: Progress) -> None:
        progress(0, "Finding where the stock starts")
        self.status(1)

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        error = self.settings.fishing.catch_rate_log_sd
        sigmas = np.full(self.biology.effort_share.shape, error, np.float32)
        start = self.start(count, scenario.seed) if count else self.start(1, None)
        return self.stock.draws(start, sigmas, scenario)  # type: ignore[arg-type]

    def start(self, futures: int, seed: int | None) -> Start:
        """Each future's parameters, and its own equilibrium under the last year's effort."""

        def compute() -> Start:
            drawn = parameters.Draws(self.settings, self.fishery, futures, seed).parameters()
            engine, multiple = self.stock.engine(futures)

            def settle(part: slice) -> Equilibrium:
                return equilibrium(self.biology, part_of(drawn, part), self.settings.effort, engine)

            return drawn, in_batches(settle, futures, multiple)

        return self._memo(("start", futures, seed), compute)

    def status(self, optimum: int) -> Status:
        settings, units = self.settings, self.fishery.units
        (best, now), drawn = self.start(1, None), self.start(PACE.quick_futures, 1)[1]
        depletion = float(now.year.biomass[0] / now.unfished.biomass[0])
        catch = float(now.year.catch[:, 0].sum())
        if not catch:
            raise InputError(
                f"model.effort: the stock cannot last at {exact(settings.effort)} {units.effort}, "
                "so there is nowhere to start from. Check the effort and the catchability."
            )
        return Status(
            year=settings.year,
            effort=settings.effort,
            catch=catch,
            hypotheses=(Hypothesis(depletion, None),),
            past=Past(
                years=np.array([settings.year]),
                depletion=Band.of((drawn.year.biomass / drawn.unfished.biomass)[:, None]),
                catch=np.array([np.nan]),
                effort=np.array([settings.effort]),
                catch_rate=np.array([np.nan]),
            ),
            findings=(NOT_FITTED,),
            inputs=tuple(self.stock.inputs(best, depletion).values()),
            fitted=False,
        )
