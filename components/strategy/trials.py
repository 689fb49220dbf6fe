"""Every option in every operating model, with the weights and the risk limit to set."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import amount, money, percent
from models.evaluation.comparison import Comparison
from models.evaluation.statistics import STATISTICS
from models.evaluation.worlds import Verdicts
from models.levers import as_text

from ..compare.comparison_tables import by_option, changes_address, switch
from ..words.comparison_words import counted_from, stress_key, verdict_in_words

_RISK = "Risk in the worst year that counts"
_SHORT = {
    "risk": "Risk",
    "prob1": "Average risk (Prob1)",
    "prob3": "Highest risk (Prob3)",
    "green": "Healthy years (Kobe green)",
    "stock": "Stock",
    "pressure": "Highest F",
    "aav": "Catch variation",
    "catch_short": "Early catch",
    "catch_long": "Later catch",
    "profit_short": "Early profit",
    "profit_long": "Later profit",
    "failed_refits": "Failed refits",
}


def _weight(key: str, verdicts: Verdicts) -> Component:
    def moved(text: str, verb: str, by: float) -> Component:
        weights = verdicts.weights | {key: min(max(verdicts.weights[key] + by, 0), 100)}
        if not any(weights.values()):
            weights = verdicts.weights
        own = (f"{k}:{as_text(w)}" for k, w in weights.items() if w != verdicts.trials.weights[k])
        label = f"{verb} weight for: {verdicts.trials.names[key]}"
        return changes_address(text, "step-by", label, weights=",".join(own) or [])

    parts: list[Any] = [
        moved("−", "Less", -1),
        as_text(verdicts.weights[key]),
        moved("+", "More", 1),
    ]
    return html.Span(parts, className="weight")


def trials_table(verdicts: Verdicts, comparison: Comparison, asked: str) -> list[Any]:
    trials, fishery, options = verdicts.trials, comparison.fishery, range(len(comparison.entries))
    held = {name for at in options for name in verdicts.figures("as-fitted", at)}
    choices = {name: text for name, text in _SHORT.items() if name in held}
    name = asked if asked in choices else "risk"

    def shown(value: float, of: str = name) -> str:
        if of == "stock":
            return comparison.yardstick.brief(value)
        kind = STATISTICS[of].kind if of in STATISTICS else "chance"
        if kind == "money" and fishery.costs:
            return money(value, fishery.costs.currency)
        return f"{amount(value, 2)} {fishery.units.catch}" if kind == "amount" else percent(value)

    def marked(passes: bool, text: str) -> Component:
        mark, kind = ("✓", "pass") if passes else ("✕", "failure")
        return html.Span(f"{mark} {text}", className=f"verdict verdict-{kind}")

    def cell(world: str, at: int) -> list[Any]:
        figures = verdicts.figures(world, at)
        loses = html.Small("loses money later") if figures.get("profit_long", 0) < 0 else None
        # Then it is the cap that keeps the stock safe, and the rule is hardly tried.
        capped = html.Small("limit seldom reached") if figures.get("unreached", 0) > 0.5 else None
        return [marked(verdicts.passes(world, at), shown(figures.get(name, 0))), loses, capped]

    def heading(world: str) -> list[Any]:
        since = (year := counted_from(verdicts, world)) and html.Small(year)
        idle = "" if verdicts.weights[world] else "uncounted"
        return [html.Span([trials.names[world], since], className=idle), _weight(world, verdicts)]

    rows: list[Any] = [[heading(w), *(cell(w, at) for at in options)] for w in trials.names]
    rows += [
        [html.Strong("Weighted mean"), *(shown(verdicts.weighted(at, name)) for at in options)],
        [html.Strong("Worst case"), *(shown(verdicts.worst(at, name)[1]) for at in options)],
        [
            html.Strong("Within the risk limit in all"),
            *(marked(ok := verdicts.passes_all(at), "Yes" if ok else "No") for at in options),
        ],
    ]
    limit = as_text(round(100 * verdicts.risk_limit, 6))
    about = f"{stress_key(verdicts, comparison)} A row with no weight is not counted."
    if any(each.option.scenario.effort_cap is not None for each in comparison.entries):
        about += (
            " Where a catch limit is seldom reached, the effort cap is doing the work: raise it to "
            "try the rule alone."
        )
    limits = {each: f"{each}%" for each in sorted({"5", "10", "20", limit}, key=float)}
    title = STATISTICS[name].label if name in STATISTICS else _RISK
    title = title.replace("the limit", comparison.line_names["limit"])
    title = title.replace("Stock level", comparison.yardstick.title)
    return [
        html.P(html.Strong(verdict_in_words(verdicts, len(options)))),
        html.Div([html.Span("Risk limit"), switch("risk_limit", limits, limit)], className="tools"),
        switch("statistic", choices, name),
        by_option(f"{title}, by model and its weight", comparison, rows, "stress"),
        html.P(about, className="caption"),
    ]
