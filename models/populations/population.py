"""What the closed loop asks of a population. The last axis of every array runs over futures."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from ..basics.arrays import MOST_YEARS, Flags, Floats
from ..outcome import Premises
from ..retention import Lengths, Practice

if TYPE_CHECKING:
    from .mixed import MixedPopulation

HIGHEST_HARVEST_RATE = 0.95
_MOST_SETTLING_YEARS = 1000
# A year's change in the stock, as a share of unfished. Intervals need less precision.
_SETTLED, _DRAWS_SETTLED = 2e-6, 3e-4


class Environment(NamedTuple):
    """What nature brings in one year."""

    year: int  # from 0
    deviation: Floats | float = 1.0  # process error, as a multiplier
    productivity: float = 1.0  # multiplies surplus production, or recruitment
    shock: float = 1.0  # multiplies the whole stock at the year's start, with its recruits to come
    power: float = 1.0  # of a mixed fishery's effort on this member, by its own creep
    members: Sequence["Environment"] = ()  # in a mixed fishery, what each member's own brings

    def of_member(self, place: int) -> "Environment":
        if not self.members:
            return self
        own = self.members[place]
        sea, shock = own.productivity * self.productivity, own.shock * self.shock
        return own._replace(productivity=sea, shock=shock)

    @property
    def recruitment(self) -> Floats | float:
        return self.deviation * (self.productivity * self.shock)


class Landings(NamedTuple):
    catch: Floats  # (regions, futures)
    value: Floats | None = None  # the catch weighted by price, where prices differ within it

    @property
    def worth(self) -> Floats:
        return self.catch if self.value is None else self.value

    def times(self, factor: Floats | float) -> "Landings":
        return Landings(self.catch * factor, None if self.value is None else self.value * factor)


class Taking(NamedTuple):
    scales: Floats  # (sectors or 1, futures): what to multiply the effort by
    left: Floats  # of the catch, once what is set aside has come off it
    is_short: Flags  # the hardest fishing that is allowed takes less


class Projectable(Protocol):
    """A stock at the start of a year, as an assessor carries it forward, with expected recruits.

    Every catch is that of all sectors, fishing in the assessment's own mix.
    """

    @property
    def level(self) -> Floats: ...

    @property
    def ofl(self) -> Floats | None:
        """The overfishing limit, where the assessment defines one."""

    def scaled(self, factor: Floats) -> "Projectable": ...

    def catch_of(self, effort: Floats) -> Floats:
        """The effort is a share of today's."""

    def catch_at(self, f: Floats | float) -> Floats: ...

    def catch_leaving(self, level: Floats | float) -> Floats:
        """At the start of the next year. It is nil where even no catch would leave less."""

    def after(self, catch: Floats | float) -> "Projectable": ...


@dataclass(frozen=True)
class Census:
    """The truth about one year."""

    biomass: Floats
    unfished: Floats
    index: Floats  # what a unit of effort would take, in the fleet's usual pattern
    f: Floats  # fishing mortality, by every sector. For biomass alone, it is catch over biomass
    more: dict[str, Floats] = field(default_factory=dict)  # whatever else the population counts
    # As it now stands, where its level alone cannot say what it would yield.
    stock: Projectable | None = None
    fishable: Floats | None = None  # the catch over the highest F, if not its biomass
    # Where sizes are known. These cost more, and so are worked out only if they are asked for.
    # The details are `spr`, `mean_size` and, as (sectors, futures), `kept_per_trip`.
    details: Callable[[], dict[str, Floats]] | None = None
    lengths: Callable[[], Lengths] | None = None

    @property
    def figures(self) -> "Census":
        """Without the stock, which is too large to keep for every year."""
        return Census(self.biomass, self.unfished, self.index, self.f, self.more)

    @staticmethod
    def by_year(years: list["Census"]) -> "Census":
        censuses = Censuses(len(years))
        for year, each in enumerate(years):
            censuses.record(year, each)
        return censuses.by_year


class Censuses:
    """Their figures are copied as they come, so that each year can reuse the last one's memory."""

    by_year: Census

    def __init__(self, years: int) -> None:
        self._years = years

    def record(self, year: int, census: Census) -> None:
        def room(values: Floats) -> Floats:
            return np.empty((self._years, *values.shape), values.dtype)

        if not year:
            main = map(room, (census.biomass, census.unfished, census.index, census.f))
            biomass, unfished, index, f = main
            more = {name: room(each) for name, each in census.more.items()}
            self.by_year = Census(biomass, unfished, index, f, more)
        kept = self.by_year
        kept.biomass[year], kept.unfished[year] = census.biomass, census.unfished
        kept.index[year], kept.f[year] = census.index, census.f
        for name, column in kept.more.items():
            column[year] = census.more[name]


@dataclass(frozen=True)
class Settled:
    """A year at equilibrium. The last axis runs over the efforts that were tried."""

    catch: Floats  # (regions, runs)
    depletion: Floats
    f: Floats
    catch_rate: Floats
    catch_rates: Floats  # (periods or 1, regions, runs)
    value: Floats | None = None
    more: dict[str, Floats] = field(default_factory=dict)


class Fishable(Protocol):
    """A period is `would_catch` and then `take`, or else `rest`.

    Effort is (regions, futures) or (regions, 1). It and the catch rates are at the fishing power
    of the last year with data.
    """

    fishes_yearly: bool = False  # if so, the whole year's effort may come as one period's

    def would_catch(self, period: int, effort: Floats) -> Landings: ...

    def take(self, period: int, share: Floats | None = None) -> None:
        """Removes the catch that was last asked about, or this share of it."""

    def catch_rate(self, period: int) -> Floats:
        """By region, in the period just fished."""

    def rest(self, period: int) -> None:
        self.would_catch(period, np.zeros((1, 1)))
        self.take(period)


class Population(Fishable, Protocol):
    """A year is `begin_year`, then each period in turn, and then `end_year`."""

    last: Census  # of the last year with data
    mixed: "MixedPopulation | None" = None  # itself or that inside it, if it is made of others
    mixes_yearly: bool = False  # if so, `mix` does nothing within a year
    is_measured: bool = True  # if not, its censuses may do without `lengths`
    # A secant's error goes as the product of its last two steps, each a share of the effort.
    # Under this product, the solver spares the population another trial.
    two_steps_settle: float = 0.0

    def begin_year(self, environment: Environment) -> None: ...

    def fished_as(self, practice: Practice) -> None:
        """Before `begin_year` or `settled`. It holds until the next."""
        return

    def fished_by_others(self, effort: Floats) -> None:
        """Where it `fishes_yearly`: a year's effort, whose catch only the census counts."""
        self.would_catch(0, effort)
        self.take(0)

    def fished_by(self, mix: Floats) -> None:
        """Each sector's share of the fishing to come, as (sectors, regions, futures).

        It matters only where sectors take different sizes.
        """
        return

    def opening(self) -> Census | None:
        """Just after `begin_year`, if its biomass is that at the start of the year."""
        return None

    def end_year(self) -> Census: ...

    def twin(self) -> "Population":
        """A copy that can be fished without harm to this one."""
        return deepcopy(self)

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        """Just after `begin_year`: what this effort would catch, and the year that it would make.

        The effort and the catch are (periods, regions, futures). The population is left as it was.
        """
        twin, catches = self.twin(), []
        for period, days in enumerate(effort):
            catches.append(twin.would_catch(period, days).catch)
            twin.take(period)
        return np.array(catches), twin.end_year()

    def taking(
        self, effort: Floats, catch: Floats, shares: Floats | None, counted: Floats | float
    ) -> Taking:
        """Where it `fishes_yearly`: from a year's effort, to that which takes this catch.

        Sectors may each have `shares` of it. What is set aside comes off it, `counted` times over.
        """
        raise TypeError(f"{type(self).__name__} is fished period by period.")

    def mix(self, mixed: Callable[[Floats, float], Floats], period: int) -> None:
        """For zones: after a period, passes its state through `mixed`, with the years since.

        Period −1 is before the year begins.
        """
        raise TypeError(f"{type(self).__name__} cannot be divided into zones.")

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        """Fishes (periods, regions, runs) until the stock stops changing.

        A population with a closed form gives that instead.
        """
        level, tolerance = np.zeros(1), _DRAWS_SETTLED if premises.draws else _SETTLED
        for year in range(MOST_YEARS, _MOST_SETTLING_YEARS):
            self.begin_year(Environment(year, 1.0, premises.productivity))
            (catch, value), rates = np.zeros((2, *effort.shape[1:])), []
            for period, days in enumerate(effort):
                landings = self.would_catch(period, days)
                self.take(period)
                catch += landings.catch
                value += landings.worth
                rates.append(self.catch_rate(period).reshape(catch.shape))
            census, before = self.end_year(), level
            level = census.biomass / census.unfished
            if np.abs(level - before).max() < tolerance:
                break
        return Settled(catch, level, census.f, census.index, np.array(rates), value, census.more)
