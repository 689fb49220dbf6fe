"""The `[model]` table of a length-and-region fishery. docs/fishery-format.md describes each key."""

from typing import Annotated, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ...basics.section import Section
from ...errors import InputError
from ...fishery import Fishery, Month

Share = Annotated[float, Field(ge=0, le=1)]
MOST_LENGTHS = 300


class Estimate(Section):
    """A normal distribution. Regions that share an estimate share each draw of it."""

    estimate: float
    se: NonNegativeFloat = 0.0
    regions: tuple[str, ...] = ()  # all, unless any are named


class Lengths(Section):
    first: PositiveFloat
    step: PositiveFloat = 1.0
    count: int = Field(ge=2, le=MOST_LENGTHS)


class Growth(Section):
    """Rate a year = k + per_degree (latitude − at_latitude) + cos cos 2πt + sin sin 2πt."""

    asymptotic_length: PositiveFloat
    k: PositiveFloat
    per_degree: float = 0.0
    at_latitude: float = 0.0
    cos: float = 0.0
    sin: float = 0.0
    monthly_sd: PositiveFloat


class Weight(Section):
    """Grams = a length^b."""

    a: PositiveFloat
    b: PositiveFloat


class Sex(Section):
    growth: Growth
    weight: Weight


class Spawning(Section):
    """log10 eggs = slope × length + intercept."""

    slope: float
    intercept: float
    length_at_half_mature: tuple[PositiveFloat, ...]
    length_at_95_mature: tuple[PositiveFloat, ...]
    share: tuple[Share, ...]


class Recruitment(Section):
    steepness_logit: Estimate
    unit: PositiveFloat = 1.0
    log_unfished: tuple[Estimate, ...] = Field(min_length=1)  # regions not named get no recruits
    mode_month: tuple[Estimate, ...]  # 1 is the first month of the fishing year
    concentration: tuple[Estimate, ...]
    length_percentiles: dict[Annotated[float, Field(gt=0, lt=100)], PositiveFloat] = Field(
        min_length=2
    )


class Move(Section):
    """Each month, `share` of the stock goes from one region to another."""

    leaves: str
    joins: str
    share: Share
    times_logistic_of: Estimate | None = None


class Fishing(Section):
    length_at_half_selection: tuple[Estimate, ...]
    selection_slope: Estimate
    catchability: tuple[PositiveFloat, ...]
    catchability_amplitude: Estimate = Estimate(estimate=0)
    catchability_phase: tuple[Estimate, ...] = ()
    catchability_first_month: Month = "jan"
    catch_rate_log_sd: tuple[NonNegativeFloat, ...]
    effort_by_region: tuple[PositiveFloat, ...]
    effort_by_period: tuple[tuple[NonNegativeFloat, ...], ...]
    effort_moves: tuple[tuple[Share, ...], ...] = ()


class Grades(Section):
    """The price from each weight in grams upwards. Lighter animals fetch the first."""

    from_grams: dict[NonNegativeFloat, NonNegativeFloat] = Field(min_length=1)
    scale: PositiveFloat = 1.0


class Settings(Section):
    year: int
    effort: PositiveFloat  # projections start from the equilibrium at this effort
    grams_per_catch: PositiveFloat
    lengths: Lengths
    latitude: tuple[float, ...]
    natural_mortality: Estimate  # a month
    male: Sex
    female: Sex
    spawning: Spawning
    recruitment: Recruitment
    moves: tuple[Move, ...] = ()
    fishing: Fishing
    grades: Grades | None = None

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.natural_mortality.estimate < 0.005:
            raise ValueError("natural_mortality is for one month, and must be at least 0.005.")
        if self.recruitment.steepness_logit.estimate <= -1.386:
            raise ValueError("steepness must be over 0.2, so its logit over -1.386. Raise it.")
        if len(set(self.recruitment.length_percentiles.values())) < 2:
            raise ValueError("give recruitment.length_percentiles at least two different lengths.")
        ages = zip(
            self.spawning.length_at_half_mature, self.spawning.length_at_95_mature, strict=False
        )
        if any(nearly_all <= half for half, nearly_all in ages) or not any(self.spawning.share):
            raise ValueError(
                "under spawning, length_at_95_mature must pass length_at_half_mature, and some "
                "share must be above 0."
            )
        for region in {move.leaves for move in self.moves}:
            if sum(move.share for move in self.moves if move.leaves == region) > 1:
                raise ValueError(f"the moves that leave region {region} add up to over 1.")
        if any(sum(row) > 1 + 1e-9 for row in self.fishing.effort_moves):
            raise ValueError("a row of fishing.effort_moves adds up to over 1. Lower it.")
        return self

    def check_against(self, fishery: Fishery) -> None:
        ids, periods = fishery.region_ids, len(fishery.season.months)
        fishing, spawning, recruitment = self.fishing, self.spawning, self.recruitment
        lists = {
            "latitude": self.latitude,
            "spawning.length_at_half_mature": spawning.length_at_half_mature,
            "spawning.length_at_95_mature": spawning.length_at_95_mature,
            "spawning.share": spawning.share,
            "fishing.catchability": fishing.catchability,
            "fishing.catch_rate_log_sd": fishing.catch_rate_log_sd,
            "fishing.effort_by_region": fishing.effort_by_region,
            "fishing.effort_by_period": fishing.effort_by_period,
        }
        rows = [*fishing.effort_moves, fishing.effort_moves] if fishing.effort_moves else []
        for name, values in (*lists.items(), *(("fishing.effort_moves", row) for row in rows)):
            if len(values) != len(ids):
                raise InputError(f"model.{name}: give one entry for each of {len(ids)} regions.")
        if any(len(row) != periods or not any(row) for row in fishing.effort_by_period):
            raise InputError(
                f"model.fishing.effort_by_period: give each region {periods} shares, not all 0."
            )
        recruiting = _named(recruitment.log_unfished, ids)
        for name, estimates, needed in (
            ("recruitment.log_unfished", recruitment.log_unfished, []),
            ("recruitment.mode_month", recruitment.mode_month, recruiting),
            ("recruitment.concentration", recruitment.concentration, recruiting),
            ("fishing.length_at_half_selection", fishing.length_at_half_selection, list(ids)),
            ("fishing.catchability_phase", fishing.catchability_phase, []),
        ):
            named = _named(estimates, ids)
            _check_known(name, named, ids)
            if wrong := [r for r in ids if named.count(r) > 1 or (r in needed and r not in named)]:
                raise InputError(f"model.{name}: give region {wrong[0]} exactly one estimate.")
        _check_known("moves", [end for m in self.moves for end in (m.leaves, m.joins)], ids)


def _named(estimates: tuple[Estimate, ...], ids: tuple[str, ...]) -> list[str]:
    return [region for estimate in estimates for region in estimate.regions or ids]


def _check_known(name: str, regions: list[str], ids: tuple[str, ...]) -> None:
    if unknown := [region for region in regions if region not in ids]:
        raise InputError(
            f"model.{name}: there is no region '{unknown[0]}'. Choose from: {', '.join(ids)}."
        )
