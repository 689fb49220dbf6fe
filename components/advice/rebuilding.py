"""The rebuilding plans: their deadlines, their table, and the trade between years and catch."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from models.basics.figures import difference, exact, exact_percent, money, number, percent
from models.evaluation.advice_round import AdviceRound
from models.evaluation.rebuilding import Cost, Plan, Rebuilding

from ..charts import plotting
from ..charts.plotting import Figure
from ..layout.markup import scrolling

CHART = "rebuilding-trade"
ABOUT = (
    "Tmin is the first year at the target with no fishing, at even odds. Tmax is ten years off "
    "or, if Tmin is later than that, Tmin plus a generation (twice Tmin, without ages)."
)


class Costs(NamedTuple):
    of_plans: Mapping[Plan, Cost]
    usual: Cost  # the status quo's, over the same years


def at_target(this: AdviceRound) -> str:
    target = this.yardstick.target
    return (
        f"The best estimate of the stock in {this.options.year} is at or over {target.name}, "
        f"{target.figure}, so there is nothing to rebuild. Type a deadline or a chance to see "
        "the most that would keep it there."
    )


def verdict(this: AdviceRound, found: Rebuilding) -> list[Component]:
    target, unit = this.yardstick.target, this.fishery.units.catch
    lead, said = f"No constant catch or F is in time. {found.why_not}", []
    if plan := found.highest["catch"]:
        lead = (
            f"At most {exact(plan.value)} {unit} a year gives a {exact_percent(found.chance)} "
            f"chance of being at {target.name}, {target.figure}, in {found.t_max}."
        )
        if this.scenario.is_certain:
            lead = (
                f"At most {exact(plan.value)} {unit} a year leaves the best estimate at "
                f"{target.name}, {target.figure}, in {found.t_max}. No uncertainty is allowed for."
            )
    if found.t_min:
        said.append(f"With no fishing, the stock is there in {found.t_min} (Tmin), at even odds.")
    if found.usual_t_max:
        said.append(f"The usual deadline (Tmax) is {found.usual_t_max}: {_why_then(found)}.")
    return [html.P(html.Strong(lead)), html.P(" ".join([*said, found.caveat]).strip())]


def _why_then(found: Rebuilding) -> str:
    if found.has_ten_years:
        return f"ten years from {found.start}"
    if found.generation:
        return f"Tmin plus a generation of {round(found.generation)} years"
    return "twice as far off as Tmin"


def plans_of(found: Rebuilding) -> list[Plan]:
    highest = [plan for plan in found.highest.values() if plan]
    return [*highest, *(plan for plan in reversed(found.trade) if plan not in highest)]


def plan_name(this: AdviceRound, plan: Plan) -> str:
    if plan.on == "f":
        return f"F of {exact(plan.value)}"
    if not plan.value:
        return "No catch"
    return f"{exact(plan.value)} {getattr(this.fishery.units, plan.on)} a year"


def plans_table(
    this: AdviceRound, found: Rebuilding, costs: Costs, deed: Callable[[Plan], Component]
) -> list[Component]:
    units, has_money = this.fishery.units, costs.usual.profit is not None
    titles = ["Constant limit", "Rebuilt in", f"Chance in {found.t_max}", f"Catch, {units.catch}"]
    titles += ["Change in profit"] if has_money else []
    rows = []
    for plan in plans_of(found):
        is_highest, cost = plan in found.highest.values(), costs.of_plans[plan]
        cells = [_when(plan), percent(plan.p_rebuilt), number(cost.catch)]
        cells += [_gain(this, cost, costs.usual)] if has_money else []
        name = [plan_name(this, plan), html.Small("the highest") if is_highest else None]
        rows.append(
            html.Tr(
                [html.Th(name, scope="row"), *map(html.Td, cells), html.Td(deed(plan))],
                className="highest" if is_highest else None,
            )
        )
    head = html.Thead(html.Tr([*(html.Th(each, scope="col") for each in titles), html.Td()]))
    table = html.Table([head, html.Tbody(rows)], className="figures held plans")
    return [scrolling(table), html.P(_key(this, found, costs), className="caption")]


def _when(plan: Plan) -> str:
    return str(plan.rebuilt_in) if plan.rebuilt_in else f"not by {plan.followed_to}"


def _money(this: AdviceRound, value: float) -> str:
    assert this.fishery.costs
    return money(value, this.fishery.costs.currency)


def _gain(this: AdviceRound, cost: Cost, usual: Cost) -> str:
    change = difference(cost.profit or 0, usual.profit or 0)
    return ("+" if change > 0 else "") + _money(this, change)


def _key(this: AdviceRound, found: Rebuilding, costs: Costs) -> str:
    units, usual, profit, others = this.fishery.units, costs.usual, "", ""
    if costs.of_plans[found.trade[0]].catch:
        others = " With a limit of nil, bycatch and any fishing outside the limit still go on."
    if usual.profit is not None:
        profit = f" and a profit of {_money(this, usual.profit)}"
    return (
        f"“Rebuilt in” is the first year with a {exact_percent(found.chance)} chance. The other "
        f"figures are a year's, on average from {found.start} to {found.t_max}, in the "
        f"middle future. The status quo gives {number(usual.catch)} {units.catch}{profit}.{others}"
    )


def trade_chart(this: AdviceRound, found: Rebuilding, costs: Costs) -> Figure:
    """Only the plans that rebuild within the years that were followed."""
    plans, unit = [plan for plan in found.trade if plan.rebuilt_in], this.fishery.units.catch
    years, catches = [plan.rebuilt_in or 0 for plan in plans], [plan.value for plan in plans]
    curve = plotting.line(years, catches, "Catch", plotting.OPTION, lambda x: f"{exact(x)} {unit}")
    traces = [curve | {"mode": "lines+markers", "marker": {"size": 9}, "cliponaxis": False}]
    if costs.usual.profit is not None:
        gains = [plotting.plain(_gain(this, costs.of_plans[plan], costs.usual)) for plan in plans]
        sides = ["bottom right" if catch else "top left" for catch in catches]
        traces[0] |= {"mode": "lines+markers+text", "textposition": sides, "texttemplate": gains}
    deadline = "Tmax" if found.t_max == found.usual_t_max else "Deadline"
    marks = {year: name for year, name in ((found.t_min, "Tmin"), (found.t_max, deadline)) if year}
    first, last = min(*years, *marks), max(*years, *marks)
    margin = 1 + (last - first) // 6  # for the labels
    return plotting.figure(
        traces,
        xaxis=plotting.year_axis(first - margin, last + margin),
        yaxis=plotting.from_nil([[1.15 * each for each in catches]], exact),
        shapes=[_upright(year, name) for year, name in marks.items()],
    )


def _upright(year: int, name: str) -> Figure:
    label = {"text": name, "textposition": "end", "textangle": 0, "xanchor": "left"}
    return {
        "type": "line",
        "yref": "paper",
        "x0": year,
        "x1": year,
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "line": {"color": plotting.STATUS_QUO, "width": 1.5, "dash": "dot"},
        "label": label | {"yanchor": "top", "font": {"size": 12, "color": plotting.STATUS_QUO}},
    }
