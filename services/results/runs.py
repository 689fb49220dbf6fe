"""Running scenarios through the cache."""

from collections.abc import Sequence
from functools import cache
from typing import TypeVar, cast

from models.analyses.per_recruit.cohort import Cohort
from models.analyses.per_recruit.proposal import Verdict, weigh
from models.assessments.evidence import Progress, unwatched
from models.assessments.status import Band
from models.economics.intervals import Intervals
from models.economics.profit import payback_year
from models.evaluation.advice import Advice
from models.evaluation.appraisal import Appraisal
from models.evaluation.catch_lengths import catch_lengths
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.course import Course
from models.evaluation.hindsight import Hindsight, hindsight
from models.evaluation.one_boat import Berth, BoatOutlook, berths, boat_years, outlook_of
from models.evaluation.options import Option
from models.evaluation.performance import Performance, performance_of
from models.evaluation.references import reference_intervals
from models.evaluation.scores import Scores, scores_of
from models.evaluation.statistics import Statistics, statistics_of
from models.evaluation.worlds import Trials, try_out
from models.evaluation.yardstick import Yardstick
from models.features import RESERVE, SIZES
from models.fishery import STATUS_QUO
from models.operating_model import OperatingModel
from models.outcome import Outcome
from models.presets import build_scenario, status_quo_beside
from models.projection import layers, planning
from models.scenario import DISTURBANCES, Scenario

from ..server import load
from ..server.cache import CachedResults
from .spreading import among_workers

Result = TypeVar("Result")
_FUTURES_FOR_AXES = 100
_FUTURES_IN_A_CROWD = 100  # a first look's, while others wait for theirs


def outcome(model: OperatingModel, scenario: Scenario) -> Outcome:
    return _results(model)(_outcome_key(scenario), lambda: model.simulate(scenario))


def performance(model: OperatingModel, scenario: Scenario) -> Performance:
    return _results(model)(
        ("performance", scenario.model_dump()),
        lambda: performance_of(outcome(model, scenario), model.fishery, scenario),
    )


def statistics(model: OperatingModel, scenario: Scenario) -> Statistics:
    return _results(model)(
        ("statistics", scenario.model_dump()),
        lambda: statistics_of(model, scenario, outcome(model, scenario)),
    )


def looking_back(model: OperatingModel, scenario: Scenario, advice: Advice | None) -> Hindsight:
    key = ("hindsight", scenario.model_dump())
    return _results(model)(key, lambda: hindsight(model, scenario, advice))


def appraise(
    model: OperatingModel, scenario: Scenario, hurry: bool = False, top_only: bool = False
) -> Appraisal:
    """In a `hurry`, only a few futures are simulated, unless all of them are already to hand.

    `top_only` says that only Explore's first screen is in sight.
    """
    baseline = status_quo_beside(model, scenario)
    futures = futures_for(model, [scenario, baseline], hurry, is_light=top_only)
    run, usual = (each.model_copy(update={"futures": futures}) for each in (scenario, baseline))
    today = build_scenario(model)
    calm = run.model_copy(update={name: getattr(today, name) for name in DISTURBANCES})
    is_glimpse = futures < scenario.futures and load.quick.is_crowded
    if hurry and top_only and not scenario.needs_refits:  # the NPV is out of sight
        is_glimpse = not _results(model).holds(_outcome_key(run))
    usually = performance(model, usual)
    return Appraisal(
        fishery=model.fishery,
        scenario=scenario,
        performance=_glimpse(model, run, top_only) if is_glimpse else performance(model, run),
        has_npv=not is_glimpse,
        find_statistics=lambda: statistics(model, run),
        futures=futures,
        today=today,
        baseline=baseline,
        baseline_performance=usually,
        status=model.status(scenario),
        in_season=model.in_season,
        reference=model.reference_points(scenario),
        extremes=(usually,) if model.fishery.stocks else _extremes(model, scenario),
        boats_today=boats_today(model, scenario),
        payback_year=payback(model, run),
        undisturbed=None if calm == run else performance(model, calm),
        find_lengths=cache(lambda: catch_lengths(model, scenario)) if model.has(SIZES) else None,
        longest=model.outset.longest,
        counts_only_days=model.counts_only_days,
    )


def _glimpse(model: OperatingModel, scenario: Scenario, top_only: bool) -> Performance:
    """Only the years shown, which are often a fifth of the work. It is not worth keeping."""
    shows_sizes = not top_only or model.has(RESERVE) or scenario.limits_sizes
    shown = model.simulate(scenario, beyond_horizon=False, details=shows_sizes)
    is_unseen = top_only and bool(model.fishery.stocks)  # the table of its many fleets
    return performance_of(shown, model.fishery, scenario, by_sector=not is_unseen)


def payback(model: OperatingModel, scenario: Scenario) -> int | None:
    if not scenario.buyback_boats:
        return None
    without = outcome(model, scenario.model_copy(update={"buyback_boats": 0}))
    return payback_year(outcome(model, scenario), without, model.fishery, scenario)


def scores(model: OperatingModel, scenario: Scenario) -> Scores:
    return _results(model)(
        ("scores", scenario.model_dump()),
        lambda: scores_of(outcome(model, scenario), model.fishery, scenario),
    )


def compare(model: OperatingModel, options: Sequence[Option], hurry: bool = False) -> Comparison:
    scenarios = [option.scenario for option in options]
    futures = futures_for(model, scenarios, hurry)
    run = [scenario.model_copy(update={"futures": futures}) for scenario in scenarios]
    told = Yardstick.of(model.status(scenarios[0]), *scenarios, build_scenario(model))

    def entry(option: Option, own: Scenario) -> Entry:
        usual, result = status_quo_beside(model, own), performance(model, own)
        (by_year, mean), (usually, usual_mean) = _pay(model, own, told), _pay(model, usual, told)
        return Entry(
            option,
            result,
            scores(model, own),
            baseline=performance(model, usual),
            is_status_quo=own == usual,
            pay=Course(result.years, by_year.median, usually.median),
            mean_pay=(mean, usual_mean),
            payback_year=payback(model, own),
            taken=told.taken,
        )

    entries = tuple(map(entry, options, run))
    shown = {each.usual_figures for each in entries if each.is_status_quo}
    unshown: dict[tuple[float, ...], list[int]] = {}
    for place, each in enumerate(entries):
        if each.usual_figures not in shown:
            unshown.setdefault(each.usual_figures, []).append(place)

    def baseline(place: int) -> Entry:
        usual = status_quo_beside(model, run[place])
        return entry(Option("", STATUS_QUO, usual), usual)

    return Comparison(
        fishery=model.fishery,
        today=build_scenario(model),
        status=model.status(scenarios[0]),
        reliable=all(model.status(scenario).reliable for scenario in scenarios),
        entries=entries,
        baselines={tuple(places): baseline(places[0]) for places in unshown.values()},
        futures=futures,
        boats_today=boats_today(model, scenarios[0]),
        counts_only_days=model.counts_only_days,
        is_of_sizes=model.has(RESERVE),
    )


def _pay(model: OperatingModel, scenario: Scenario, told: Yardstick) -> tuple[Band, Band]:
    """By year, and each future's mean."""
    if not model.fishery.has_boats:
        result = performance(model, scenario)
        if fleet := result.money:
            return fleet.profit, fleet.mean_profit
        if model.fishery.has_stock_prices:
            mean = scores(model, scenario).band("landed_value")
            return cast(Band, result.by_year["landed_value"]), mean
        return told.taken_by_year(result), told.mean_taken(result)

    def of_a_boat() -> tuple[Band, Band]:
        profit = boat_years(outcome(model, scenario), model, scenario, berths(model)[0]).profit
        return Band.of(profit), Band.of(profit.mean(axis=1))

    return _results(model)(("pay", scenario.model_dump()), of_a_boat)


def trials(
    model: OperatingModel, scenarios: Sequence[Scenario], progress: Progress = unwatched
) -> Trials:
    key = ("trials", [each.model_dump() for each in scenarios])
    return _results(model)(key, lambda: try_out(model, scenarios, progress, among_workers))


def boats_today(model: OperatingModel, scenario: Scenario) -> float | None:
    return (
        planning.boats_today(model, status_quo_beside(model, scenario))
        if model.fishery.has_boats
        else None
    )


def boat_outlook(model: OperatingModel, scenario: Scenario) -> list[BoatOutlook]:
    """Each berth's. A zone's has fewer futures, since there may be many zones."""

    def of_berth(berth: Berth) -> BoatOutlook:
        years = boat_years(outcome(model, scenario), model, scenario, berth)
        return outlook_of(years, 15 if berth[1] is None else 5)

    key = ("boat", scenario.model_dump())
    return _results(model)(key, lambda: [*map(of_berth, berths(model))])


def intervals(model: OperatingModel, scenario: Scenario, trend: bool = False) -> Intervals:
    return _results(model)(
        ("intervals", scenario.model_dump(), trend),
        lambda: reference_intervals(model, scenario, trend),
    )


def by_mixing(model: OperatingModel, scenario: Scenario) -> list[Performance]:
    """With no mixing between zones, and with full."""
    return [performance(model, scenario.model_copy(update={"mixing": m})) for m in (0.0, 1.0)]


def closure_verdict(cohorts: Sequence[Cohort], age: float, fishing: float) -> Verdict:
    return CachedResults("per recruit")(
        (cohorts, age, fishing), lambda: weigh(cohorts, age, fishing)
    )


def futures_for(
    model: OperatingModel, scenarios: Sequence[Scenario], hurry: bool, is_light: bool = False
) -> int:
    """A crowd gets fewer, unless the answer `is_light`, as Explore's first screen is."""
    futures = scenarios[0].futures
    if not hurry or all(_results(model).holds(_outcome_key(each)) for each in scenarios):
        return futures
    if load.quick.is_crowded and not is_light:
        futures = min(futures, _FUTURES_IN_A_CROWD)
    return min(futures, model.pace.quick_futures)


def _results(model: OperatingModel) -> CachedResults:
    return CachedResults(model.fishery.fingerprint + ", with no refits" * (not model.refits))


results_of = _results  # for the other modules here


def _outcome_key(scenario: Scenario) -> tuple[object, ...]:
    """Only the levers that reach the stock, so that most cost levers only re-price."""
    return ("outcome", scenario.simulated_levers())


def _extremes(model: OperatingModel, scenario: Scenario) -> tuple[Performance, ...]:
    """Cuts and a rise. Only the hypothesis and the horizon change them."""
    futures = min(_FUTURES_FOR_AXES, model.pace.quick_futures)
    world = {"years": scenario.years, "futures": futures}
    today = layers.under(model, build_scenario(model), scenario.optimum).model_copy(update=world)
    lever = model.fishery.main_limit
    usual = planning.usual_limit(model, lever)
    limits = (today.model_copy(update={lever: usual * share}) for share in (0.25, 0.4, 0.7, 1.25))
    return tuple(performance(model, each) for each in limits)
