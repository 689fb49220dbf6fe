"""From a report to its stock by age, as its own forecast carries it forward."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from models.assessments.ages.assessed import (
    YEARS_OF_FORECAST,
    YEARS_OF_HINDCAST,
    Assessed,
    Record,
    hindcast,
    recruitment_of,
)
from models.assessments.ages.settings import State
from models.basics.arrays import Floats, over
from models.errors import InputError
from models.populations.ages.dynamics import Dynamics
from models.populations.ages.recruits import Recruitment
from models.populations.ages.year import a_year_older, fish_year

from . import benchmarks
from .cells import Cells, Lacking
from .recruits import recruitment
from .report import Report

_MATCHES = 0.005  # a sum over printed numbers, and the stock that is printed beside them
_YEARS_OF_OTHER_DEATHS = _MOST_AVERAGED = 10


def assessed_in(report: Report) -> Assessed:
    """The mix of fleets is the forecast's. Today's effort is what takes the last year's catch."""
    cells, last = Cells(report), report.last_year
    spawners = report.summed(["spawnbio"], "TIME") | report.summed(["spawnbio"], "FORE")
    catch = report.dead(report.fisheries, "TIME") | report.dead(report.fisheries, "FORE")
    years = range(min(spawners), min(max(spawners), last + YEARS_OF_FORECAST) + 1)
    recruits, made = recruitment(report)
    fished = max(year for year in years if year <= last and catch[year])
    ahead = [year for year in years if year > last]
    mix = _mix(report, cells, ahead, fished)
    first_age, entry = _entry(cells, last)
    whole = _dynamics(report, cells, mix, first_age, entry, recruitment_of(recruits, 0))
    whole = replace(
        whole, fecundity=_fecundity(cells, whole, spawners, ahead[0] if ahead else last)
    )
    is_fishing = whole.is_fishing
    dynamics = whole.regrouped(np.eye(len(is_fishing))[is_fishing])
    names = [report.fleet_name(fleet) for fleet in report.fisheries]
    record = Record(
        np.array(years),
        catch=np.array([catch[year] for year in years]),
        biomass=np.array([spawners[year] for year in years]),
        recruits=np.array([made.get(year - first_age, np.nan) for year in years]),
        f=np.array(benchmarks.f_by_year(report, years)),
        hindcast=np.full(len(years), np.nan),
    )
    if (numbers := _numbers(cells, last + 1, first_age)) is None:
        numbers = _survivors(report, cells, whole, record)
    numbers[:, 0] = 0
    if len(ahead) < 2:
        _add_hindcast(record, cells, dynamics, spawners, last)
    about = {"area": np.array([area for area, _ in cells.groups]), "sex": cells.of_morphs("sex")}
    about = {name: each[:, None] * np.ones(numbers.shape) for name, each in about.items()}
    for name, column in (("length", "len_mid"), ("length_sd", "sd_mid")):
        about[name] = cells.biology(column).mean(axis=0)[:, first_age:]
    fleets = tuple(name for name, flag in zip(names, is_fishing, strict=True) if flag)
    assessed = Assessed(last, State(recruitment=recruits), dynamics, fleets, numbers, record, about)
    assessed = _at_todays_effort(assessed, cells, fished)
    points, left_out = benchmarks.reference_points(report, assessed)
    idle = [name for name, flag in zip(names, is_fishing, strict=True) if not flag]
    state = State(
        recruitment=recruits,
        stock_error=report.derived(f"SSB_{last + 1}", f"SSB_{last}")[1],
        size_error=report.derived("SSB_Virgin")[1],
        release_mortality={
            name: share
            for name, fleet in zip(names, report.fisheries, strict=True)
            if name in fleets and (share := report.release_mortality(fleet)) is not None
        },
        gradient=benchmarks.gradient(report),
        left_out=(*_left_out(report, cells, ahead, idle), *left_out),
        **points,
    )
    return replace(
        assessed, state=state, dynamics=replace(assessed.dynamics, ofl_effort=state.ofl_effort)
    )


def _numbers(cells: Cells, year: int, first_age: int) -> Floats | None:
    numbers = cells.numbers(year)
    return None if numbers is None else numbers[:, first_age:]


def _mix(report: Report, cells: Cells, ahead: list[int], fished: int) -> Floats:
    """As `Cells.f` gives it: the mean over the forecast, or else the last year's that was fished.

    Without a forecast, deaths that are not catch are at their recent mean, since they may come in
    bursts.
    """
    lands = ~np.isin(report.fleets, report.bycatch)
    if ahead and (mix := np.mean([cells.f(year) for year in ahead], axis=0))[:, lands].any():
        return np.asarray(mix)
    recent = range(report.last_year + 1 - _YEARS_OF_OTHER_DEATHS, report.last_year + 1)
    is_catch = np.isin(report.fleets, report.fisheries)[:, None]
    return np.where(is_catch, cells.f(fished), np.mean([cells.f(year) for year in recent], axis=0))


def _entry(cells: Cells, last: int) -> tuple[int, Floats]:
    """The first age, and the shares of the recruits that first appear in each season and group."""
    year = max(each for each in (last, last + 1, last + 2) if cells.numbers(each) is not None)
    seasons = range(1, len(cells.durations) + 1)
    numbers = np.array([cells.numbers(year, season) for season in seasons])
    first_age = int(numbers.any(axis=(0, 1)).argmax())
    young = numbers[..., first_age]
    young = young * (np.cumsum(young > 0, axis=0) == 1)
    return first_age, young / young.sum()


def _dynamics(
    report: Report,
    cells: Cells,
    mix: Floats,
    first_age: int,
    entry: Floats,
    curve: Recruitment,
) -> Dynamics:
    """Deaths that are not its catch, such as a red tide's, are added to M."""
    ages, is_catch = slice(first_age, None), np.isin(report.fleets, report.fisheries)
    dying, dead, landed = cells.selectivity(report.fleets)[..., ages]
    f, (season, before) = mix[..., None] * dying, cells.spawning()
    weight = cells.biology("wt_beg")[0, :, ages]
    return Dynamics(
        first_age=first_age,
        m=cells.m[..., ages] * cells.durations[:, None, None] + f[:, ~is_catch].sum(axis=1),
        f=f[:, is_catch],
        catch_weight=over(dead, dying)[:, is_catch],
        landed=np.minimum(over(landed, dead), 1)[:, is_catch],
        full_f=mix.max(axis=2).sum(axis=0)[is_catch],
        is_held=np.isin(report.fisheries, report.bycatch),
        weight=weight,
        fecundity=cells.biology("mat*fecund")[season, :, ages] * cells.is_female[:, None],
        spawning_season=season,
        m_before=np.full(weight.shape, before),
        f_before=np.full(weight.shape, before),
        entry=entry,
        recruitment=curve,
        f_measure=benchmarks.f_measure(report, cells.ages - 1),
        moves=tuple(move._replace(share=move.share[ages]) for move in cells.moves()),
    )


def _fecundity(cells: Cells, dynamics: Dynamics, stated: dict[int, float], year: int) -> Floats:
    """Of the ways in which it is listed, that which gives the year's own spawning stock.

    With weights that are read in, a forecast's own are not listed, and may be a mean of the last
    years'. Where sex changes, any rest is the males' weight. With one sex, the stock may be the
    females' share.
    """
    ages, season = slice(dynamics.first_age, None), dynamics.spawning_season
    if (numbers := cells.numbers(year, season + 1)) is None:
        raise Lacking("NUMBERS_AT_AGE")
    deaths = dynamics.m[season] + dynamics.f[season].sum(axis=0)
    alive = numbers[:, ages] * np.exp(-deaths * dynamics.m_before)
    own, *before = (cells.fecundity(year - back)[:, ages] for back in range(_MOST_AVERAGED + 1))
    means = np.cumsum(before, axis=0) / np.arange(1, len(before) + 1)[:, None, None]
    listed = [own, dynamics.fecundity, *means]
    misses = [abs(np.sum(alive * each) / stated[year] - 1) for each in listed]
    best = listed[int(np.argmin(np.maximum(misses, _MATCHES / 10)))]
    rest = stated[year] - np.sum(alive * best)
    if min(misses) > _MATCHES and rest > 0 and cells.has_biology("herma_trans"):
        males = cells.biology("wt_beg")[season, :, ages] * (1 - cells.is_female[:, None])
        return np.asarray(best + males * min(rest / np.sum(alive * males), 1))
    share = stated[year] / np.sum(alive * best) if best.any() else 1
    is_a_share = cells.is_female.all() and min(misses) > 0.2 and abs(share - round(share, 2)) < 1e-3
    return best * share if is_a_share and share < 1 else best


def _survivors(report: Report, cells: Cells, whole: Dynamics, record: Record) -> Floats:
    """Of the last year, at its own F."""
    year = report.last_year
    own = _dynamics(report, cells, cells.f(year), whole.first_age, whole.entry, whole.recruitment)
    numbers = _numbers(cells, year, whole.first_age)
    assert numbers is not None
    recruits, effort = record.of("recruits", np.array([year])), np.ones((len(own.full_f), 1))
    return a_year_older(fish_year(own, numbers[..., None], recruits, effort)[1])[..., 0]


def _add_hindcast(
    record: Record, cells: Cells, dynamics: Dynamics, spawners: dict[int, float], last: int
) -> None:
    years = np.arange(
        max(last + 1 - YEARS_OF_HINDCAST, record.year[0] + dynamics.first_age), last + 1
    )
    numbers = _numbers(cells, years[0], dynamics.first_age)
    if numbers is None:
        return
    by_year = [replace(dynamics, fecundity=_fecundity(cells, dynamics, spawners, y)) for y in years]
    given = (record.of(name, years) for name in ("recruits", "catch"))
    record.hindcast[years - record.year[0]] = hindcast(by_year, numbers, *given)


def _at_todays_effort(assessed: Assessed, cells: Cells, fished: int) -> Assessed:
    """So that, on the numbers of the last year that was fished, the fleets would take its catch."""
    dynamics, year, stock = assessed.dynamics, np.array([fished]), assessed.stock()
    if (numbers := _numbers(cells, fished, dynamics.first_age)) is not None:
        recruits = Recruitment.constant(numbers[:, 0].sum() / (dynamics.entry[0].sum() or 1))
        as_it_was = replace(dynamics, recruitment=recruits)
        stock = replace(stock, dynamics=as_it_was, numbers=numbers[..., None])
    effort = stock.effort_taking(assessed.record.of("catch", year))
    if not effort.item():
        raise InputError(f"its bycatch alone would be more than the whole catch of {fished}.")
    return replace(assessed, dynamics=dynamics.regrouped(np.diag(dynamics.together(effort)[:, 0])))


def _left_out(report: Report, cells: Cells, ahead: list[int], idle: list[str]) -> Iterator[str]:
    if idle:
        where = "its forecast" if ahead else "its last year"
        yield f"{', '.join(idle)}: no catch in {where}, and so none here."
    if others := [report.fleet_name(f) for f in report.fleets if f not in report.fisheries]:
        yield f"{', '.join(others)}: not catch. Those deaths go on, steadily, as natural ones."
    if "hrate:_" in " ".join(report.time_series[0]):
        yield "Its catch is taken at mid-year (Pope's approximation), and here through the year."
    lands = np.isin(report.fleets, report.bycatch, invert=True)
    mixes = np.array(
        [cells.f(year).sum(axis=(0, 2))[lands] for year in ahead or [report.last_year]]
    )
    mixes = over(mixes, mixes.sum(axis=1, keepdims=True))[mixes.any(axis=1)]
    if len(mixes) and np.ptp(mixes, axis=0).max() > 0.02:
        yield "The mix of fleets changes through its forecast. The mean mix is used."
    fecundities = [each for year in ahead if (each := cells.fecundity(year)).any()]
    if any(not np.allclose(each, fecundities[0], rtol=0.02) for each in fecundities):
        yield "Its biology changes through its forecast. The first year's is kept."
    if len(ahead):
        yield "Its forecast's own catches and control rule are not taken. Set them with the levers."
