"""An operating model of one stock, which the fishery may divide into zones and sectors."""

from collections.abc import Iterable
from dataclasses import replace

from ..assessments.assessment import Assessment
from ..basics.arrays import Floats
from ..basics.memo import Memo
from ..division import MOST_SECTORS, MOST_ZONES
from ..economics.intervals import DRAWS
from ..errors import SettingError
from ..features import DIVISIBLE, OPENS_YEARLY, YEARLY_STOCK
from ..fishery import Fishery
from ..management.fleet import Habits
from ..operating_model import OperatingModel, Pace
from ..populations.population import HIGHEST_HARVEST_RATE

_QUICK_ZONE_FUTURES, _MOST_ZONE_FUTURES = 3000, 100_000


def divisible_model(
    fishery: Fishery,
    assessment: Assessment,
    memo: Memo,
    features: Iterable[str] = (),
    months: Floats | None = None,
    quick_futures: int = Pace.quick_futures,
) -> OperatingModel:
    """`months` is (periods, 1): each one's share of the year's effort, if not the fishery's."""
    zones, sectors = len(fishery.regions), len(fishery.sectors)
    for kind, count, most in (("zones", zones, MOST_ZONES), ("sectors", sectors, MOST_SECTORS)):
        if count > most:
            raise SettingError(
                f"There are {count} {kind}, and the limit is {most}. Join the smallest.", kind
            )
    split = fishery.division.usual
    shares = (fishery.season.shares if months is None else months) * split.sum(axis=0)
    pace = Pace(
        quick_futures=min(quick_futures, _QUICK_ZONE_FUTURES // zones),
        interval_draws=max(DRAWS // zones, DRAWS // 4),
        most_futures=_MOST_ZONE_FUTURES // zones,
    )
    habits = Habits.among_regions(shares, fishery, split)
    all_features = frozenset({*YEARLY_STOCK, DIVISIBLE, *features})
    if OPENS_YEARLY in all_features:
        habits = replace(habits, highest_f=HIGHEST_HARVEST_RATE)
    return OperatingModel(fishery, assessment, habits, all_features, memo, pace)
