"""What tags say of growth, movement and mortality, and what they would change in a fishery."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.analyses.tags.analysis import ASSUMES, EVERY, Findings
from models.analyses.tags.exchange import Exchange
from models.analyses.tags.growth import Growth
from models.analyses.tags.headings import Drift
from models.analyses.tags.mortality import Split
from models.analyses.tags.records import Estimate
from models.basics.figures import number, percent, rough
from models.basics.months import FULL_NAMES
from models.fishery import Point

from ..charts.plotting import Figure, chart_card
from ..layout.markup import card, figures_table, fold, remarks
from ..layout.provenance import badge
from ..words.option import listed
from . import tags_charts

_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)
_BADGES = {"assumed": "Assumed", "yours": "Your setting"}
_TERMS = {
    "per_degree": ("latitude", "Change in k, a degree from the equator"),
    "cos": ("season", "Season's cosine term"),
    "sin": ("season", "Season's sine term"),
}


def _share(value: float) -> str:
    return f"{100 * value:.1f}%" if 0.0005 < value < 0.0995 else f"{100 * value:.0f}%"


def _ranged(found: Estimate, show: Callable[[float], str] = number) -> list[Any]:
    best, low, high = map(show, found)
    return [best, html.Small(f" ({low} to {high})" * (low != high))]


def _beside(*parts: Component) -> Component:
    return html.Div(list(parts), className="side-by-side")


def _topic(title: str, topic: str, notes: Sequence[str], *contents: Any) -> Component:
    assumes = html.P([html.Strong("This assumes: "), ASSUMES[topic]], className="assumes")
    return card(title, *contents, assumes if contents else None, remarks(notes))


def _whose(sex: str) -> str:
    return "Animals" if sex == EVERY else f"{sex.title()}s"


def growth_card(found: Findings, unit: str, kind: str) -> Component:
    fits, notes = found.growth, found.notes["growth"]
    if not fits:
        return _topic("Growth", "growth", notes)
    sizes = [
        f"{_whose(sex).lower()} grow towards {number(fit.asymptotic_length[0])} {unit}".strip()
        for sex, fit in fits.items()
    ]
    peaks = sorted({fit.fastest_month for fit in fits.values()} - {None}, key=lambda m: m or 0)
    months = " or ".join([*FULL_NAMES.values()][month or 0] for month in peaks)
    said = listed(sizes)
    sentence: list[Any] = [
        html.Strong(f"{said[0].upper()}{said[1:]}."),
        f" They grow fastest in about {months}." * bool(months),
    ]

    def term(fit: Growth, name: str) -> Any:
        if name in fit.terms:
            return _ranged(fit.terms[name], rough)
        return "none found" if _TERMS[name][0] in fit.tried else "cannot tell"

    own = list(fits.values())
    rows: list[list[Any]] = [
        ["Recaptures used", *(f"{fit.count:,}" for fit in own)],
        [f"Greatest length (L∞), {unit}".strip(", "), *(_ranged(f.asymptotic_length) for f in own)],
        ["Pace of growth (mean k), a year", *(_ranged(fit.k) for fit in own)],
        ["Spread of k between animals (CV)", *(_ranged(fit.k_cv, percent) for fit in own)],
    ]
    detail = [
        *([label, *(term(fit, name) for fit in own)] for name, (_, label) in _TERMS.items()),
        ["Latitude of the mean k", *(f"{f.at_latitude}°" if f.at_latitude else "" for f in own)],
        ["Error of an increment", *(_ranged(fit.error_sd, rough) for fit in own)],
        ["Plain Fabens L∞", *(_ranged(fit.fabens[0]) for fit in own)],
        ["Plain Fabens k", *(_ranged(fit.fabens[1]) for fit in own)],
    ]
    lined_up = "Each dot is a recapture, lined up on the curve by its length at release."
    measure = f"{unit}{kind}".strip(", ")
    charts = [
        chart_card(f"growth-{sex}", f"{_whose(sex)}' length", measure, "Fit", footnote=lined_up)
        for sex in fits
    ]
    headings = ["", *map(_whose, fits)]
    return _topic(
        "Growth",
        "growth",
        notes,
        html.P(sentence),
        figures_table(headings, rows),
        html.Div(charts, className="panels pairs"),
        fold("Latitude, season and other terms", figures_table(headings, detail)),
        fold(
            "The size-transition matrix",
            html.P(
                "The share of each size class that is in each class a month later, at the mean k. "
                "A class is named by its lower edge."
            ),
            *(_transitions(sex, fit) for sex, fit in fits.items()),
        ),
    )


def _transitions(sex: str, fit: Growth) -> Component:
    classes = [number(edge, 5) for edge in fit.edges]
    rows = [
        [f"From\u00a0{name}", *(f"{share:.3f}" * (share >= 0.0005) for share in shares.tolist())]
        for name, shares in zip(classes, fit.transitions.T, strict=True)
    ]
    return figures_table([_whose(sex), *(f"To {name}" for name in classes)], rows)


def _region(name: str) -> str:
    return f"Region {name}" if name.isdecimal() else name


def _drift_row(name: str, drift: Drift) -> list[Any]:
    heading = drift.heading and _ranged(drift.heading, lambda at: f"{round(at) % 360}°")
    figures = (_ranged(each, rough) for each in (drift.distance, drift.speed))
    return [name, f"{drift.count:,}", heading or "no clear one", *figures]


def _exchange_table(made: Exchange) -> list[Component]:
    places = range(len(made.regions))
    rows = []
    for at, known in enumerate(made.known):
        shares = [_ranged(made.share(at, to), _share) if known else "not known" for to in places]
        rows.append([f"From {_region(made.regions[at])}", *shares])
    return [
        html.H3("Where a region's animals are a month later"),
        figures_table(["", *(f"In {_region(name)}" for name in made.regions)], rows),
    ]


def movement_card(found: Findings, kind: str) -> Component:
    parts: list[Any] = []
    if drift := found.drift:
        lead = "The animals took no clear heading."
        if drift.heading:
            way = _COMPASS[round(drift.heading.estimate / 45) % 8]
            lead = f"On the whole they went {way}, at {rough(drift.net_speed.estimate)} km a day."
        half = f" Half were recaptured within {rough(drift.distance.estimate)} km of their release."
        rows = [_drift_row(_region(name), each) for name, each in found.drift_by_region.items()]
        headings = ["Released in", "Tags", "Compass heading", "Median km", "Median km a day"]
        drawn = "A sample of the tracks is drawn." * (drift.count > tags_charts.MOST_TRACKS)
        chart = chart_card(
            "tracks", "Where they went", kind.strip(", "), "Your data", footnote=drawn
        )
        parts += [
            html.P([html.Strong(lead), half]),
            _beside(chart, figures_table(headings, [_drift_row("Anywhere", drift), *rows])),
        ]
    parts += _exchange_table(found.exchange) if found.exchange else []
    return _topic("Movement", "movement", found.notes["movement"], *parts)


def mortality_card(found: Findings, parts: Split | None, said: list[str], kind: str) -> Component:
    notes = [*found.notes["mortality"], *said]
    if not (made := found.mortality):
        return _topic("Mortality", "mortality", notes)
    years, span = (1 / 12, "month") if made.z.estimate > 1.5 else (1, "year")
    best, low, high = (percent(1 - math.exp(-z * years)) for z in made.z)
    rows = [["All deaths (Z)", _ranged(made.z)]]
    if parts:
        given = "" if parts.natural_is_fitted else ", as you gave it"
        rows += [
            ["Fishing (F)", _ranged(parts.fishing, rough)],
            [f"Natural deaths (M){given}", _ranged(parts.natural)],
        ]
    used = (
        f"From {made.count:,} recaptures after {made.first_day:.0f} days or more"
        f"{', allowing for effort' * made.by_effort}."
    )
    chart = chart_card(
        "recaptures", "The fall in recaptures", kind.strip(", "), "Fit", footnote=used
    )
    lead = html.P([html.Strong(f"About {best} die each {span}"), f" ({low} to {high})."])
    rates = figures_table(["", "Rate a year"], rows)
    return _topic("Mortality", "mortality", notes, lead, _beside(chart, rates))


def figures_of(found: Findings, unit: str, land: tuple[Point, ...]) -> dict[str, Figure]:
    figures = {
        f"growth-{s}": tags_charts.growth_chart(fit, unit) for s, fit in found.growth.items()
    }
    if found.tracks:
        figures["tracks"] = tags_charts.tracks_chart(found.tracks, land)
    if found.mortality:
        figures["recaptures"] = tags_charts.recaptures_chart(found.mortality)
    return figures


def changes_tables(changes: Sequence[tuple[str, str, float | None, float, str]]) -> list[Component]:
    """Each is the part of the fishery, the figure, its old and new values, and its basis.

    All come from the tags, so only a basis other than fitted is marked.
    """
    tables: dict[str, list[list[Any]]] = {}
    for part, figure, old, new, basis in changes:
        label = figure if basis == "fitted" else [figure, " ", badge(_BADGES[basis])]
        was = "none" if old is None else number(old, 4)
        tables.setdefault(part, []).append([label, was, number(new, 4)])
    return [figures_table([part, "Now", "In the copy"], rows) for part, rows in tables.items()]
