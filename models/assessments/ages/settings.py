"""The [model] of a fishery whose `kind` is "ages". docs/fishery-format.md describes each key."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from ...basics.section import Section
from ...populations.ages.dynamics import FBasis

KIND = "ages"
MOST_AGES, MOST_FLEETS, MOST_AREAS, MOST_SEASONS, MOST_STATES = 200, 100, 20, 12, 12
MOST_CELLS = 20_000  # ages × groups
MOST_FISHING_ROWS = 100_000  # the cells that each fleet fishes, in each season


class Recruits(Section):
    """See `Recruitment`. With no `spawners`, one mean falls to nil under the limit."""

    recruits: tuple[PositiveFloat, ...] = Field(min_length=1)
    spawners: tuple[PositiveFloat, ...] = ()
    steepness: float | None = Field(default=None, gt=0.2, le=1)
    first_years: tuple[NonNegativeFloat, ...] = ()
    sigma: float = Field(default=0.6, ge=0, le=3)  # of its logarithm
    autocorrelation: float = Field(default=0, ge=0, lt=1)
    is_held: bool = False  # steady, as in the assessment's forecast, and not on its curve
    is_median: bool = False  # as a geometric mean is; a curve gives the mean

    @model_validator(mode="after")
    def _points_pair_up(self) -> Self:
        is_a_mean = not self.spawners and len(self.recruits) == 1 and self.steepness is None
        if not is_a_mean and len(self.spawners) != len(self.recruits):
            raise ValueError("give one of spawners for each of recruits.")
        if list(self.spawners) != sorted(self.spawners):
            raise ValueError("put spawners in rising order.")
        return self


class Benchmark(Section):
    """An equilibrium that an assessment states."""

    f: PositiveFloat
    stock: PositiveFloat
    catch: PositiveFloat
    proxy: str = Field(default="", max_length=60)  # such as "SPR 50%"; blank for MSY itself


class State(Section):
    """One assessment. Stocks are in its own measure of spawning."""

    name: str = Field(default="", max_length=200)
    weight: PositiveFloat = 1.0
    recruitment: Recruits
    unfished: PositiveFloat | None = None
    target: PositiveFloat | None = None
    msy: Benchmark | None = None  # what it calls MSY, which may be a proxy
    managed_at: Benchmark | None = None  # the proxy that its OFL is fished at, if that is another
    ofl_effort: PositiveFloat | None = None
    stock_error: NonNegativeFloat = 0.0  # the SD of the logarithm of today's stock
    size_error: NonNegativeFloat = 0.0  # and of its recruitment's level
    spawning_season: PositiveInt = 1
    full_f: tuple[NonNegativeFloat, ...] = ()  # by fleet
    release_mortality: dict[str, Annotated[float, Field(ge=0, le=1)]] = {}  # by fleet that has one
    gradient: NonNegativeFloat | None = None  # at the end of its fit
    left_out: tuple[str, ...] = ()  # what in its file is not carried forward


class References(Section):
    """Those that replace, or add to, the assessment's own."""

    blim: PositiveFloat | None = None
    btrigger: PositiveFloat | None = None
    fmsy: PositiveFloat | None = None
    target: PositiveFloat | None = None


class Settings(References):
    tool: str = Field(default="", max_length=60)
    year: int  # the last with data
    measure: Literal["spawning biomass", "spawning output"] = "spawning biomass"
    f_basis: FBasis = "mean"
    f_ages: tuple[int, int]
    fleets: tuple[str, ...] = Field(default=("All",), min_length=1, max_length=MOST_FLEETS)
    bycatch_fleets: tuple[str, ...] = ()  # they keep to today's effort
    states: tuple[State, ...] = Field(min_length=1, max_length=MOST_STATES)
    catch_rate_error: float = Field(default=0.2, ge=0, le=2)  # the σ with which the fleet observes

    @property
    def likeliest(self) -> int:
        """The place of the state with most weight, or of the middle one among equals."""
        most = max(state.weight for state in self.states)
        places = [at for at, state in enumerate(self.states) if state.weight == most]
        return places[(len(places) - 1) // 2]

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if self.blim and self.btrigger and self.blim >= self.btrigger:
            raise ValueError("Blim must be under Btrigger. Check that they are not swapped.")
        if self.blim and self.target and self.blim >= self.target:
            raise ValueError("Blim must be under the target. Check that they are not swapped.")
        if set(self.fleets) <= set(self.bycatch_fleets):
            raise ValueError("every fleet is bycatch. Let at least one be the fishery's.")
        if any(len(state.full_f) not in (0, len(self.fleets)) for state in self.states):
            raise ValueError("give full_f one value for each fleet.")
        return self
