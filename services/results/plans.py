"""Rebuilding plans and the decision table: through the cache, and as the commands' JSON."""

from collections.abc import Sequence

from models.evaluation.decision_table import DecisionTable, decision_table
from models.evaluation.rebuilding import USUAL_CHANCE, Cost, Plan, Rebuilding, rebuilding
from models.operating_model import OperatingModel
from models.presets import status_quo_beside
from models.scenario import Scenario

from . import runs
from .records import Record, heading, provenance
from .spreading import among_workers


def rebuilding_of(
    model: OperatingModel, scenario: Scenario, by: int | None, chance: float
) -> Rebuilding:
    key = ("rebuilding", scenario.model_dump(), by, chance)
    return runs.results_of(model)(
        key, lambda: rebuilding(model, scenario, by, chance, among_workers)
    )


def decisions_of(
    model: OperatingModel, scenario: Scenario, catches: Sequence[float]
) -> DecisionTable:
    key = ("decision table", scenario.model_dump(), list(catches))
    return runs.results_of(model)(key, lambda: decision_table(model, scenario, catches))


def cost_of(model: OperatingModel, scenario: Scenario) -> Cost:
    key = ("cost of a plan", scenario.model_dump())
    return runs.results_of(model)(key, lambda: Cost.of(model, scenario))


def status_quo_cost(model: OperatingModel, plan: Plan) -> Cost:
    """Over the same years, in the same world."""
    return cost_of(model, status_quo_beside(model, plan.scenario))


def rebuilding_record(
    model: OperatingModel, scenario: Scenario, by: int | None = None, chance: float = USUAL_CHANCE
) -> Record:
    found = rebuilding_of(model, scenario, by, chance)

    def plan(each: Plan | None) -> Record:
        if each is None:
            return {"value": None, "p_rebuilt": None, "note": found.why_not}
        cost, usual = cost_of(model, each.scenario), status_quo_cost(model, each)
        money = cost.profit is not None and usual.profit is not None
        return {
            "value": each.value,
            "p_rebuilt": each.p_rebuilt,
            "rebuilt_in": each.rebuilt_in,
            "mean_catch": cost.catch,
            "catch_change": cost.catch - usual.catch,
            "mean_profit": cost.profit,
            "profit_change": (cost.profit or 0) - (usual.profit or 0) if money else None,
        }

    return {
        **heading(model.fishery),
        **provenance(model, scenario),
        "year": found.start,
        "chance": found.chance,
        "t_min": found.t_min,
        "t_max": found.t_max,
        "usual_t_max": found.usual_t_max,
        "generation": found.generation,
        **{f"constant_{on}": plan(each) for on, each in found.highest.items()},
        "plans": [*map(plan, found.trade)],
        "note": " ".join(filter(None, [found.why_not, found.caveat])) or None,
    }


def decisions_record(
    model: OperatingModel, scenario: Scenario, catches: Sequence[float] = ()
) -> Record:
    table = decisions_of(model, scenario, catches)
    streams = [
        {
            "label": stream.label,
            "made_for": None if stream.made_for is None else table.states[stream.made_for].name,
            "catch": stream.catch.tolist(),
            "by_state": {
                state.name: {name: each.tolist() for name, each in cell._asdict().items()}
                for state, cell in zip(table.states, stream.cells, strict=True)
            },
        }
        for stream in table.streams
    ]
    return {
        **heading(model.fishery),
        **provenance(model, scenario),
        "years": table.years.tolist(),
        "states": [
            {"name": e.name, "weight": e.weight, "percentile": e.percentile and 100 * e.percentile}
            for e in table.states
        ],
        "streams": streams,
    }
