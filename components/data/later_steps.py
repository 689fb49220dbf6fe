"""The steps after the fit: zones and sectors, money, the aims, and the last check."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import amount, exact, money, number, percent, tally
from models.basics.months import FULL_NAMES, MONTHS
from models.economics.prices import prices_for
from models.economics.profit import accounts_for, sector_accounts
from models.fishery import Fishery, Sector
from models.management.benchmarks import Benchmarks
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.projection import planning
from models.scenario import Scenario

from ..layout.markup import attributes, button, card, fold, slot, table
from ..words import sentences
from ..words.option import listed
from .data_form import Values, choice_field, number_field, save_button, text_field
from .management import quota_money

ABOUT_MONEY = (
    "Without costs, Trynet shows the stock and the catch, but not profit. If you give any, give "
    "all those marked *."
)
_SECTOR_COSTS = {
    "price": "price",
    "fuel_per_day": "fuel",
    "other_per_day": "other running costs",
    "fixed_per_boat": "fixed costs",
    "days_per_boat": "one boat's effort",
    "per_weight": "packing",
    "byproduct_per_day": "by-product",
}


def part_fields(values: Values) -> list[Component]:
    zones = text_field(
        "regions.named",
        "later",
        values,
        "Zones",
        description="Each with its share of the stock. Without shares, they are equal.",
        placeholder="such as North 60%, South 40%",
    )
    mixing = number_field(
        "model.mixing",
        "later",
        values,
        "Mixing between zones, % a year",
        description="It is rarely known. Explore shows how much it matters.",
        placeholder="20, assumed",
    )
    sectors = text_field(
        "sectors.named",
        "later",
        values,
        "Sectors",
        description="Each with its share of last year's catch.",
        placeholder="such as Commercial 85%, Recreational 15%",
    )
    drawing = [
        button("Choose a map of the zones", data_pick_files="map"),
        html.Small("GeoJSON, or a zipped shapefile."),
    ]
    return [
        html.Div(id="parts-found"),
        html.Div([zones, mixing], className="fields wide unless-ages"),
        html.Div(drawing, className="tools unless-ages"),
        html.Div(id="map-found"),
        html.Div(sectors, className="fields wide unless-recorded"),
        html.Div(id="sector-choices", className="fields"),
    ]


def parts_step(values: Values) -> Component:
    about = "With zones you can close one ground. With sectors you can cut one kind of fishing."
    title: Any = [
        html.Span("Zones and sectors", className="unless-ages"),
        html.Span("Sectors", className="for-ages"),
    ]
    alone = "With sectors you can cut one kind of fishing."
    said = [
        html.P(about, className="unless-ages"),
        html.P(alone, className="for-ages unless-recorded"),
    ]
    return card(title, *said, *part_fields(values))


def fleets_found(fleets: Sequence[Mapping[str, Any]]) -> Component:
    said = f"✓ Your assessment's {len(fleets)} fleets are the sectors."
    if aside := [each["name"] for each in fleets if each.get("set_aside")]:
        said += (
            f" Bycatch ({listed(aside)}) keeps to today's F, and what it kills comes off the top "
            "of the catch limit."
        )
    return html.P(said, className="has-sectors")


def parts_found(recorded: Mapping[str, Sequence[Mapping[str, Any]]], may_undo: bool) -> Any:
    """What the table's own columns have made."""
    said = [
        f"{len(own)} {kind}: {listed([each['name'] for each in own])}"
        for key, kind in (("regions", "zones"), ("sectors", "sectors"))
        if (own := recorded.get(key))
    ]
    if not said:
        return None
    parts: list[Any] = [f"✓ Your table has {'; and '.join(said)}. "]
    if "regions" in recorded:
        parts.append(
            "Each zone's share of the stock is its share of all the catch, unless you say below. "
        )
    if may_undo:
        parts.append(button("Treat it as one whole", "plain", data_one_whole="true"))
    return html.P(parts, className="has-sectors" if "sectors" in recorded else "")


def _yes_or_no(path: str, values: Values, label: str, usual: bool, **choices: str) -> Component:
    chosen = {path: values.get(path) or ("yes" if usual else "no")}
    return choice_field(path, "later", chosen, label, choices)


def sector_choices(sectors: Sequence[Mapping[str, Any]], values: Values) -> list[Component]:
    return [
        _yes_or_no(
            f"sector.{each['id']}.managed",
            values,
            f"Do caps and closures bind {each['name']}?",
            each.get("managed", True),
            yes="Yes",
            no="No, it carries on",
        )
        for each in sectors
        if not each.get("set_aside")
    ]


def fleet_costs(fleets: Sequence[Mapping[str, Any]], values: Values) -> list[Component]:
    """Under a catch limit. They are for one unit of catch, as the fishery's own are."""

    def costs_of(fleet: Mapping[str, Any]) -> Component:
        path, name = f"fleet.{fleet['id']}", fleet["name"]
        label, usual = f"Does {name} fish for profit?", fleet.get("managed", True)
        boxes = [
            _yes_or_no(f"{path}.costs", values, label, usual, yes="Yes", no="No, count no money"),
            number_field(
                f"{path}.price",
                "later",
                values,
                "Its price",
                placeholder="as above",
                **attributes(aria_label=f"Price of {name}"),
            ),
            number_field(
                f"{path}.cost",
                "later",
                values,
                "Its cost",
                placeholder="as above",
                **attributes(aria_label=f"Cost of {name}"),
            ),
        ]
        return html.Div(boxes, className="fields fleet")

    rows = [costs_of(each) for each in fleets]
    return [fold("Each fleet's own price and cost", *rows)] if rows else []


def sector_costs(sectors: Sequence[Mapping[str, Any]], values: Values) -> list[Component]:
    def costs_of(sector: Mapping[str, Any]) -> Component:
        path, name = f"sector.{sector['id']}", sector["name"]
        boxes = [
            number_field(
                f"{path}.{key}", "later", values, f"{name}: {words}", placeholder="as above"
            )
            for key, words in _SECTOR_COSTS.items()
        ]
        label, usual = f"Does {name} fish for profit?", sector.get("managed", True)
        choice = _yes_or_no(
            f"{path}.costs", values, label, usual, yes="Yes", no="No, count no money"
        )
        own = fold(f"{name}'s own prices and costs", html.Div(boxes, className="fields"))
        return html.Div([html.Div(choice, className="fields"), own])

    return [costs_of(each) for each in sectors]


def cost_fields(values: Values) -> list[Component]:
    def cost(path: str, label: str, per: str = "", usual: str = "") -> Component:
        words = html.Span([label, html.Span(**slot(f"per-{per}")) if per else None])
        return number_field(path, "later", values, words, placeholder=usual, withAsterisk=not usual)

    costs = [
        cost("levers.boats", "Boats in the fleet"),
        cost("costs.price", "Price", "weight"),
        cost("levers.crew_share_percent", "Crew share, %"),
        cost("costs.fuel_per_day", "Fuel", "effort"),
        cost("costs.fixed_per_boat", "Fixed costs, a boat each year"),
        cost("costs.year", "Year of these prices"),
        cost("costs.days_per_boat", "One boat's yearly effort", "boat", "last year's average"),
        cost("costs.other_per_day", "Other running costs", "effort", "0"),
        cost("costs.per_weight", "Packing", "weight", "0"),
        cost("costs.byproduct_per_day", "By-product", "effort", "0"),
        text_field("costs.currency", "later", values, "Currency sign", placeholder="$"),
    ]
    return [html.Div(costs, className="fields"), html.Div(id="sector-costs", className="stack")]


def money_step(values: Values) -> Component:
    daily = html.Div(cost_fields(values), className="stack unless-catch")
    fleets = html.Div(id="fleet-costs", className="for-catch")
    return card("Money", html.P(ABOUT_MONEY), daily, quota_money(values), fleets)


def aims_card(values: Values, *more: Component) -> Component:
    def aim(name: str, label: str) -> Component:
        usual = f"{exact(Scenario.model_fields[name].default)}, assumed"
        about = Scenario.levers()[name].help
        return number_field(
            f"levers.{name}", "later", values, label, description=about, placeholder=usual
        )

    aims = [
        aim("target_percent", "Target, % of unfished"),
        aim("limit_percent", "Limit, % of unfished"),
    ]
    about = html.P("Every option is judged against these two stock levels.")
    own = html.P(
        "Left blank, they follow your assessment's reference points.", className="for-ages"
    )
    return card("The aims", about, own, html.Div(aims, className="fields wide aims"), *more)


def review_month(values: Values, usual: str) -> Component:
    label = "Triggers are judged from"
    return choice_field(
        "season.review_month", "later", values, label, FULL_NAMES, placeholder=usual
    )


def aims_step(values: Values) -> Component:
    def months(row: str) -> Component:
        boxes = [number_field(f"season.{row}.{m}", "later", values, m.title()) for m in MONTHS]
        return html.Div(boxes, className="months", id=row)

    first = choice_field(
        "season.first_month", "later", values, "The fishing year starts in", FULL_NAMES
    )
    season = [
        html.P(
            "Each month's share of the effort. Leave a closed month blank. Leave all blank for "
            "the pattern of your table's months, or else an even year."
        ),
        months("effort_share"),
        html.P("Each month's catch rate, where 1 is usual. A blank is 1."),
        months("relative_catch_rate"),
        html.Div([first, review_month(values, "Choose for me")], className="fields"),
    ]
    return aims_card(values, fold("The season", *season, class_name="unless-catch"))


def check_step(editing: bool, source: str) -> Component:
    text = "Save, and see what changed" if editing else "Save and explore"
    kept = "The present version is kept." if editing else "It is kept on this server only."
    tools = [save_button(source, text), html.Small(kept)]
    return card(
        "Does this look like your fishery?",
        html.Div(className="stack", **slot("review")),
        html.Div(**slot("save-problem")),
        html.Div(tools, className="tools needs-fit"),
    )


def review(model: OperatingModel) -> list[Any]:
    """What the form implies, in figures that its user can judge."""
    fishery, scenario = model.fishery, build_scenario(model)
    status, units, division = model.status(scenario), fishery.units, fishery.division
    rows = [("Catch", f"{number(status.catch)} {units.catch}")]
    if fishery.has_effort or not fishery.by_catch:
        effort = f"{amount(status.effort)} {units.effort}".replace(" %", "%")
        rows.append(("Effort under the caps" if fishery.sectors else "Effort", effort))
    rows += _books(model, scenario)

    def aim(name: str) -> str:
        assumed = " (assumed)" * (fishery.basis_of(name) == "assumed")
        if own := status.benchmarks:
            return _own_aim(own, getattr(scenario, name), units.stock)
        whole = "unfished" if status.carries_over else "the season's stock"
        return f"{exact(getattr(scenario, name))}% of {whole}{assumed}"

    shares = dict(zip(fishery.season.months, model.habits.shares.sum(axis=1), strict=True))
    busiest = max(shares, key=shares.__getitem__)
    season = f"Busiest in {FULL_NAMES.get(busiest)}, with {percent(shares[busiest])} of the effort"
    if len(set(shares.values())) == 1:
        season = "Even, all year"
    if fishery.season.weeks:
        opens = FULL_NAMES[fishery.season.first_month]
        season = f"From {opens}, for up to {vars(scenario)['max_weeks']} weeks"
    stock = sentences.status_sentence(status, scenario, True)
    zones = zip(fishery.regions, division.stock, strict=True)
    sectors = zip(fishery.sectors, division.catch.sum(axis=1), strict=False)
    agreed = " ".join(each.sentence for each in status.findings if each.check == "reproduces")
    facts = {
        "Stock": f"{stock} {agreed or f'{sentences.verdict(status)}.'}",
        "Zones": ", ".join(f"{e.name} {percent(x)}" for e, x in zones if len(fishery.regions) > 1),
        "Sectors": ", ".join(f"{e.name} {percent(x)}{_standing(e)}" for e, x in sectors),
        "Catch\u00a0limit": _limit_in_force(fishery) if fishery.by_catch else "",
        "Season": "" if fishery.by_catch else season,
        "Stock\u00a0target": aim("target_percent"),
        "Stock\u00a0limit": aim("limit_percent"),
    }
    last_year = html.Div([html.H3(f"In {status.year}"), table([], rows, "figures")])
    about = html.Div([html.H3("The fishery"), table([], [e for e in facts.items() if e[1]])])
    advice = "There are no costs, so no profit will be shown."
    if fishery.costs:
        advice = "If the profit is far from what you know, go back and check the money."
    return [html.Div([last_year, about], className="columns"), html.P(advice)]


def _standing(sector: Sector) -> str:
    if sector.managed:
        return ""
    return " (set aside)" if sector.set_aside else " (outside the caps)"


def _own_aim(own: Benchmarks, level: float, unit: str) -> str:
    stock = f"{number(level / 100 * own.unfished, 5 if own.in_amounts else 4)} {unit}"
    return stock if own.in_amounts else f"{exact(round(level, 1))}% of unfished: {stock}"


def _limit_in_force(fishery: Fishery) -> str:
    limit = fishery.levers.get("catch_cap")
    if isinstance(limit, int | float):
        return f"{exact(limit)} {fishery.units.catch}"
    return "None in force" if limit in (None, "none") else str(limit)


def _books(model: OperatingModel, scenario: Scenario) -> list[tuple[str, str]]:
    fishery, prices = model.fishery, prices_for(model.fishery, scenario)
    if not (prices and fishery.costs):
        return []
    harvest, sign = planning.last_harvest(model, scenario), fishery.costs.currency
    whole, own = accounts_for(harvest, prices), harvest.sectors and sector_accounts(harvest, prices)
    rows = {"Revenue": whole.income, "Costs": whole.income - whole.profit, "Profit": whole.profit}
    shown = [(label, money(float(x.sum()), sign, 3)) for label, x in rows.items()]
    sectors = zip(fishery.sectors, own or (), strict=True)
    earning = {
        f", {e.name}": books for e, books in sectors if e.managed and e.own_costs is not None
    }
    for name, books in (earning if len(fishery.sectors) > 1 else {"": whole}).items():
        if fishery.has_boats and (boats := float(books.boats.sum())):
            shown.append((f"Boats{name}", tally(boats)))
            profit = float(books.profit.sum()) / boats
            shown.append((f"Profit a boat{name}", money(profit, sign, 3)))
    return shown
