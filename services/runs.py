"""Running scenarios through the cache."""

from models.appraisal import Appraisal
from models.management.performance import Performance, performance_of
from models.outcome import Outcome
from models.presets import build_scenario, status_quo_beside
from models.scenario import Scenario
from models.stock_model import StockModel

from . import fisheries
from .cache import CachedResults

_FUTURES_FOR_AXES = 100


def outcome(model: StockModel, scenario: Scenario) -> Outcome:
    """Keyed by the levers that reach the stock, so that most cost levers only re-price."""
    key = ("outcome", scenario.simulated_levers())
    return CachedResults(model.fishery.fingerprint)(key, lambda: model.simulate(scenario))


def performance(model: StockModel, scenario: Scenario) -> Performance:
    return CachedResults(model.fishery.fingerprint)(
        ("performance", scenario.model_dump()),
        lambda: performance_of(outcome(model, scenario), model.fishery, scenario),
    )


def appraise(model: StockModel, scenario: Scenario) -> Appraisal:
    baseline = status_quo_beside(model, scenario)
    return Appraisal(
        fishery=model.fishery,
        scenario=scenario,
        performance=performance(model, scenario),
        today=build_scenario(model),
        baseline=baseline,
        baseline_performance=performance(model, baseline),
        status=model.status(scenario),
        in_season=model.in_season,
        reference=model.reference_points(scenario),
        extremes=_extremes(model, scenario),
    )


def warm_up() -> None:
    """Work out what first visits will ask for, while the browser is still loading."""
    models = [fisheries.open_fishery(fishery_id) for fishery_id in fisheries.bundled_names()]
    for model in models:
        model.status(build_scenario(model))
    for model in models:
        opening = build_scenario(model, model.fishery.opening_preset)
        for story in range(len(model.status(opening).stories)):
            appraise(model, opening.model_copy(update={"optimum": story + 1}))


def _extremes(model: StockModel, scenario: Scenario) -> tuple[Performance, ...]:
    """A deep cut, a modest one and a rise. Only the story and the horizon change them."""
    world = {"optimum": scenario.optimum, "years": scenario.years, "futures": _FUTURES_FOR_AXES}
    today = build_scenario(model).model_copy(update=world)
    return tuple(
        performance(model, today.model_copy(update={"effort_cap": today.effort_cap * share}))
        for share in (0.4, 0.7, 1.25)
    )
