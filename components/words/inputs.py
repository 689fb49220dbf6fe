"""Every input behind a scenario, with its badge. It needs no Dash, so reports can use it too."""

from models.assessments.status import Input
from models.basics.figures import exact, exact_money, percent
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery
from models.levers import BY_SECTOR, PRICES
from models.operating_model import OperatingModel
from models.presets import build_scenario, shown_levers
from models.scenario import Scenario
from models.schedules import steps_of

from .costs import amounts
from .option import lever_in_words, listed
from .sizes import levels_in_words, prices_in_words

_LISTED_LEVERS = (
    "creep_percent",
    "trend_years",
    "process_error",
    "assessment_error",
    "productivity_percent",
    "shock",
    "implementation_error",
    "cap_used_percent",
    "displaced_percent",
    "mixing",
    "target_percent",
    "limit_percent",
    "egg_limit_percent",
    "crew_share_percent",
    "price_flexibility",
    "cost_growth_percent",
    "growing_costs",
    "discount_percent",
    "fixed_costs",
    "fleet",
)
_IF_MOVED = ("unseen_creep_percent", "hyperstability", "unreported_percent", "uncertainty")
_IF_MOVED_BY_AGE = ("recruitment", "state_of_nature")
_BY_STOCK = ("price", "byproduct_per_day")  # which a mixed fishery's stocks stand in for
_UNDER_A_RULE = ("assessment", "data_lag_years")


def input_rows(model: OperatingModel, scenario: Scenario) -> list[tuple[str, str, str]]:
    """Each has a label, a value and a badge."""
    fishery, today = model.fishery, build_scenario(model)

    def basis(entry: Input) -> str:
        moved = entry.lever and getattr(scenario, entry.lever) != getattr(today, entry.lever)
        return (
            "Your setting"
            if moved
            else "Your data"
            if entry.basis == "yours"
            else entry.basis.title()
        )

    costs = amounts(fishery, scenario, model.reference_points(scenario).effort_share)
    entries = [
        *model.status(scenario).inputs,
        *_stock_prices(model.fishery),
        *([_season_input(model)] if "trigger" in model.levers and not fishery.by_catch else []),
        *(
            Input(
                a.label,
                f"{a}{' in the end' * bool(steps_of(getattr(scenario, lever)))}",
                fishery.basis.get(a.cost, fishery.costs_basis if fishery.by_catch else "assumed"),
                lever,
            )
            for lever, a in costs.items()
            if (a.value or lever in model.levers) and not (fishery.stocks and a.cost in _BY_STOCK)
        ),
        *(
            _lever_input(name, model, scenario)
            for name in _LISTED_LEVERS
            if name in shown_levers(model, scenario)
        ),
        *(
            _lever_input(n, model, scenario)
            for n in (*_IF_MOVED, *_IF_MOVED_BY_AGE)
            if getattr(scenario, n, None) != getattr(today, n, None)
        ),
        *(_lever_input(name, model, scenario) for name in _of_sizes(scenario)),
        *(_lever_input(n, model, scenario) for n in _UNDER_A_RULE if scenario.rule != "fixed"),
    ]
    return [(each.label, each.value, basis(each)) for each in entries]


def _stock_prices(fishery: Fishery) -> list[Input]:
    if not fishery.has_stock_prices:
        return []
    stated = [
        f"{each.name} {exact_money(each.price, fishery.currency)}"
        for each in fishery.stocks
        if each.price is not None
    ]
    if len(stated) < len(fishery.stocks):
        stated.append("the rest as in the table" if stated else "As in the table")
    label = f"Prices, for each {fishery.units.catch}"
    return [Input(label, "; ".join(stated), fishery.basis_of("price"), "price_percent")]


def _of_sizes(scenario: Scenario) -> list[str]:
    """The assumptions that bear on its rules."""
    stated = ("catch_per_trip", "empty_trips_percent", "price_by_size")
    names = [name for name in stated if getattr(scenario, name) is not None]
    if scenario.limits_sizes:
        names.append("release_mortality")
    if scenario.reserve_percent:
        names.append("reserve_mixing")
    return names


def _lever_input(name: str, model: OperatingModel, scenario: Scenario) -> Input:
    fishery, lever, stated = model.fishery, scenario.levers()[name], getattr(scenario, name)
    told = Yardstick.of(model.status(scenario), scenario)
    lines = {"target_percent": told.target, "limit_percent": told.limit}
    if told.in_amounts and name in lines:
        line = lines[name]
        value = f"{line.figure} ({line.name})" if line.is_point else line.figure
    elif lever.type is BY_SECTOR:
        value = levels_in_words(scenario, name, fishery)
    elif lever.type is PRICES:
        value = prices_in_words(str(stated), fishery) if stated else "None"
    elif name == "state_of_nature" and stated:
        value = f"{model.outset.states[stated - 1][0]} alone"
    elif told.own and name in ("process_error", "assessment_error"):
        value = f"A σ of {exact(stated)}"
    elif isinstance(stated, str) or stated is None:
        words = lever_in_words(scenario, name, fishery.units).capitalize()
        value = lever.choices.get(stated or "") or words
    else:
        unit = lever.unit_of_one if stated == 1 else lever.unit
        value = f"{exact(stated)} {unit}".replace(" %", "%")
        if stated and name in ("process_error", "implementation_error"):
            value += f"(about {percent(stated)} either way)"
    basis = fishery.basis_of(name)
    if name not in fishery.basis and stated == model.outset.levers.get(name):
        basis = model.outset.basis.get(name, basis)
    return Input(lever.label, value, basis, name)


def _season_input(model: OperatingModel) -> Input:
    season, fished = model.fishery.season, model.in_season.sum(axis=1)
    shut = [month.title() for month, on in zip(season.months, fished, strict=True) if not on]
    words = f"No fishing in {listed(shut)}" if shut else "All year"
    if season.weeks:
        return Input(
            "Season",
            f"Week by week, from {season.first_month.title()}",
            model.fishery.basis_of("season"),
        )
    words += f"; any trigger is judged from {season.review_month.title()}"
    if season.open_until:
        words += f", and always open to the end of {season.open_until.title()}"
    return Input("Season", words, model.fishery.basis_of("season"))
