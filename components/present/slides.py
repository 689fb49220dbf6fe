"""The story for a hall: one idea a screen, in plain words."""

from collections.abc import Callable
from functools import partial
from typing import Any

import segno
from dash import html
from dash.development.base_component import Component

from models.basics.figures import number, percent
from models.evaluation.comparison import Comparison, Entry
from models.scenario import DISTURBANCES

from ..layout.markup import attributes
from ..words import comparison_words as words
from ..words.option import decision_in_words, lever_in_words, listed
from ..words.sentences import boats_leaving

_ROWS = 5  # options on one screen, besides the one that the lever moves
Row = Callable[[Entry], list[Any]]


def _slide(title: str, *contents: Any) -> Component:
    return html.Section([html.H1(title), *contents], className="slide", hidden=True)


def slides(comparison: Comparison, phone_link: str | None) -> list[Component]:
    """The comparison's last entry is the one that the lever moves."""
    fishery, end = comparison.fishery, comparison.entries[0].performance.years[-1]
    range_key = "The pale band shows how it could turn out, 8 times in 10."
    pay = ("catch", f"What the fleet lands, in {fishery.units.catch} a year")
    if fishery.costs:
        pay = ("profit_per_boat", "What each boat that stays clears in a year")
    danger = ", and the dots are the danger line" * comparison.status.carries_over
    place = " somewhere" * (len(fishery.regions) > 1)
    risk = (
        "closure",
        f"How often fishing is stopped early{place}",
        "Closures fixed in advance are not counted.",
    )
    left = "of the weakest kind" if "over" in comparison.measures else "in the water"
    if "over" in comparison.measures:
        risk = ("over", "The chance that some kind of fish is fished too hard", "")
    return [
        _where_we_are(comparison),
        *_by_option("The choices", comparison, lambda entry: [html.P(_choice(entry, comparison))]),
        *_by_option(
            f"What is left {left} in {comparison.judged_year}",
            comparison,
            _bars("stock", comparison),
            f"100% is with no fishing{danger}. {range_key}",
        ),
        *_by_option(
            pay[1],
            comparison,
            _bars(pay[0], comparison),
            f"The average of the years to {end}. {range_key}",
        ),
        *_by_option(risk[1], comparison, partial(_in_ten, risk[0]), risk[2]),
        _unsure(comparison),
        _phones(phone_link),
    ]


def _where_we_are(comparison: Comparison) -> Component:
    status, scenario = comparison.status, comparison.scenario
    level = status.hypothesis.depletion
    gauge = [
        html.Span(className="level", style={"width": f"{min(level, 1):.1%}"}),
        html.Span("Danger line", className="tick", style={"left": f"{scenario.limit_percent}%"}),
        html.Span("Our aim", className="tick", style={"left": f"{scenario.target_percent}%"}),
    ]
    claim = f"For every 100 there would be with no fishing, about {round(100 * level)} were left."
    if not status.carries_over:
        claim = f"Each year brings a new stock. Of every 100, about {round(100 * level)} were left."
        del gauge[1:]  # what is left does not bear on next year
    if not comparison.reliable:
        claim = (
            f"The records cannot tell us. A weak guess is {round(100 * level)} left of every 100."
        )
    others = [
        str(round(100 * hypothesis.depletion))
        for hypothesis in status.hypotheses
        if hypothesis != status.hypothesis
    ]
    rival = f"The same records could also mean {' or '.join(others)}." if others else None
    return _slide(
        f"{comparison.fishery.name}: where {status.subject} stood in {status.year}",
        html.P(claim, className="claim"),
        html.Div(gauge, className="gauge"),
        html.P(rival),
    )


def _by_option(title: str, comparison: Comparison, row: Row, key: str = "") -> list[Component]:
    *fixed, live = comparison.entries
    pages = -(-len(fixed) // _ROWS)
    size = -(-len(fixed) // pages)

    def line(entry: Entry) -> Component:
        name = html.Strong(words.name_of(entry.option, comparison.fishery))
        return html.Li([name, html.Div(row(entry))], className="live" if entry is live else "")

    return [
        _slide(
            title + f" ({page + 1} of {pages})" * (pages > 1),
            html.Ul([line(entry) for entry in (*fixed[page * size : (page + 1) * size], live)]),
            html.P(key, className="key"),
        )
        for page in range(pages)
    ]


def _choice(entry: Entry, comparison: Comparison) -> str:
    scenario, fishery = entry.option.scenario, comparison.fishery
    parts = decision_in_words(scenario, fishery, in_full=True, plainly=True)
    if (result := entry.performance.money) and (today := comparison.boats_today):
        parts.append(
            boats_leaving(result.boats, today)
            or f"about {words.cell('boats', entry, comparison)} boats"
        )
    apart = any(
        getattr(scenario, name) != getattr(comparison.today, name)
        for name in words.differing_assumptions(comparison)
    )
    return "; ".join(parts + ["in a different outlook"] * apart)


def _bars(measure: str, comparison: Comparison) -> Row:
    bands = [entry.scores.band(measure) for entry in comparison.entries]
    low = min(0.0, *(float(band.low) for band in bands))
    high = max(1.0 if measure == "stock" else 1e-9, *(float(band.high) for band in bands))

    def stretch(kind: str, one: Any, other: Any) -> Component:
        left, right = ((float(end) - low) / (high - low) for end in sorted([one, other]))
        return html.Span(
            className=kind, style={"left": f"{left:.1%}", "width": f"{right - left:.1%}"}
        )

    def row(entry: Entry) -> list[Any]:
        band = entry.scores.band(measure)
        parts = [
            stretch("could", band.low, band.high),
            stretch("likely" if band.median >= 0 else "likely loss", 0, band.median),
        ]
        has_limit = measure == "stock" and comparison.status.carries_over
        line = comparison.scenario.limit_percent / 100 if has_limit else 0
        parts.append(stretch("danger" if line else "nil", line, line))
        return [
            html.Div(parts, className="big-bar"),
            html.B(words.cell(measure, entry, comparison)),
        ]

    return row


def _in_ten(measure: str, entry: Entry) -> list[Any]:
    share, noun = entry.scores[measure], "season" if measure == "closure" else "chance"
    shut = round(10 * share)
    text = f"{shut} {noun}{'s' * (shut != 1)} in 10"
    if shut in (0, 10) and share not in (0, 1):
        text = "Under 1 in 10" if shut == 0 else "Over 9 in 10"
    icons = [html.Span("✕" * (n < shut), className="shut" if n < shut else "") for n in range(10)]
    return [html.Div(icons, className="icons", **attributes(aria_hidden="true")), html.B(text)]


def _unsure(comparison: Comparison) -> Component:
    status, fishery, scenario = comparison.status, comparison.fishery, comparison.scenario
    doubts = [] if comparison.reliable else ["The records are too weak to decide on these numbers."]
    if not status.fitted:
        doubts.append("The model comes from another study. We have not checked it against records.")
    if len(status.hypotheses) > 1:
        levels = listed(
            [percent(hypothesis.depletion) for hypothesis in status.hypotheses]
        ).replace(" and ", " or ")
        doubts.append(f"The stock could be at {levels}. The records fit either.")
    elif status.depletion_interval:
        doubts.append(
            "The stock could be anywhere from {} to {}.".format(
                *map(percent, status.depletion_interval)
            )
        )
    if not status.carries_over:
        doubts.append("The forecast before a season can be well out, either way.")
    if unknown := [region.name for region in fishery.regions if not region.assessed]:
        doubts.append(f"Nobody has measured what fishing does in {listed(unknown)}.")
    if status.priors:
        doubts.append("Some of the answer comes from what we assumed about the stock beforehand.")
    doubts += [status.record] * bool(status.record)
    if status.gloomier_fit is not None:
        doubts.append(f"This stock's own records point lower, to {percent(status.gloomier_fit)}.")
    better = f"get {number(scenario.creep_percent)}% better at catching each year"
    doubts.append(
        f"We assume that boats {better if scenario.creep_percent else 'get no better at catching'}."
    )
    for name in DISTURBANCES:
        if getattr(scenario, name) != getattr(comparison.today, name):
            doubts.append(f"We assume {lever_in_words(scenario, name, fishery.units)}.")
    if fishery.costs:
        guessed = fishery.basis_of("fuel_per_day") == "assumed"
        source = "working guesses" if guessed else f"those of {fishery.costs.year}"
        doubts.append(f"Prices and costs are {source}. Yours will differ.")
    doubts.append("Nature has good and bad years, and nobody knows which will come.")
    return _slide(
        "What we are unsure of", html.Ul([html.Li(each) for each in doubts], className="doubts")
    )


def _phones(address: str | None) -> Component:
    if address is None:
        how = [
            html.P("Phones cannot reach this computer yet. Stop Trynet, and start it again with:"),
            html.Pre("trynet --host 0.0.0.0"),
            html.P("Then a code to scan appears here, for phones on the same wi-fi."),
        ]
        return _slide("Try it on your phone", *how)
    code = segno.make(address, error="l").svg_data_uri(border=4, light="white")
    image = html.Img(src=code, alt=f"QR code for {address}", className="qr")
    return _slide(
        "Try it on your phone",
        image,
        html.P(f"Join the same wi-fi, and scan this or go to {address.split('/')[2]}"),
    )
