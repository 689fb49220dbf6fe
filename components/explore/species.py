"""A mixed fishery's species, in words, charts and a table."""

from dash import html
from dash.development.base_component import Component

from models.basics.figures import exact, in_unit, number, percent
from models.basics.language import (
    capitalised,
    listed,
    say,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.performance import Species
from models.management.areas import shared_out

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, labelled_axis, plain
from ..layout.markup import table
from ..layout.tiles import in_year
from ..words.parts import titled
from ..words.sentences import from_to


def _has_unassessed(appraisal: Appraisal) -> bool:
    return not all(region.assessed for region in appraisal.fishery.regions)


def _beyond(appraisal: Appraisal) -> str:
    has_own = appraisal.performance.species[0].f_elsewhere
    return say("the worst area not assessed") if has_own else say("if all areas share their fish")


def unassessed_note(appraisal: Appraisal) -> str:
    """Effort that F does not count must never look free."""
    fishery = appraisal.fishery
    unknown = [region for region in fishery.regions if not region.assessed]
    if not (unknown and appraisal.performance.species):
        return ""
    now, before = (
        sum(shared_out(each.effort_by_area, each.planned_effort)[r.id] for r in unknown)
        for each in (appraisal.scenario, appraisal.today)
    )
    if not now:
        return ""
    effort = in_unit(number(now), fishery.units.effort)
    if now != before:
        effort += f" ({in_year(number(before), appraisal.status.year)})"
    worst = max(appraisal.performance.species, key=lambda each: each.pressure_beyond)
    parts = {
        "areas": listed([translated(each.name) for each in unknown]),
        "effort": effort,
        "species": translated(worst.name),
        "share": percent(worst.pressure_beyond),
    }
    if own := worst.f_elsewhere:
        area = fishery.regions[fishery.region_ids.index(max(own, key=own.__getitem__))].name
        return say(
            "{areas} take {effort}. Going by their size, {species} is at {share} of F0.1 in "
            "{area}.",
            area=translated(area),
            **parts,
        )
    return say(
        "{areas} take {effort}, with unknown effect. If they share their fish with the rest, "
        "{species} is at {share} of F0.1.",
        **parts,
    )


def pressure_chart(appraisal: Appraisal) -> Figure:
    """Each species' F as a share of its F0.1."""
    ours, theirs = appraisal.performance.species, appraisal.baseline_performance.species
    names = [plain(titled(each)) for each in ours]
    bars = {
        **{"type": "bar", "orientation": "h", "name": say("This option")},
        "y": names,
        "x": plotting.values([each.pressure for each in ours]),
        "marker": {"color": [plotting.LIMIT if e.pressure > 1 else plotting.OPTION for e in ours]},
        "hovertext": [
            say("F {f}, against an F0.1 of {ceiling}", f=number(e.f), ceiling=number(e.f01[1]))
            for e in ours
        ],
        "hovertemplate": "%{y}: %{hovertext}<extra></extra>",
        "width": 0.55,
    }

    def marks(shares: list[float], name: str, **marker: object) -> Figure:
        made = plotting.dots(plotting.values(shares), shares, name, plotting.INK, percent, **marker)
        return made | {"y": names}

    edge = {"color": plotting.INK, "width": 2}
    traces = [
        bars,
        marks(
            [e.pressure for e in theirs], say("Status quo"), symbol="line-ns", size=20, line=edge
        ),
    ]
    if _has_unassessed(appraisal):
        mixed = [each.pressure_beyond for each in ours]
        traces.append(
            marks(mixed, capitalised(_beyond(appraisal)), color="white", size=9, line=edge)
        )
    limit = {"type": "line", "yref": "paper", "x0": 1, "x1": 1, "y0": 0, "y1": 1}
    span = plotting.steady_range([[1.6]], [trace["x"] for trace in traces])
    return figure(
        traces,
        xaxis=axis(range=span, tickformat=".0%", nticks=5, tickangle=0),
        yaxis=axis(
            type="category",
            range=[len(names) - 0.5, -0.5],
            showgrid=False,
            tickvals=names,
            ticktext=["<br>".join(name.rsplit(" ", len(name) > 13)) for name in names],
        ),
        shapes=[limit | {"line": {"color": plotting.LIMIT, "width": 2, "dash": "dot"}}],
        hovermode="closest",
    )


def pressure_note(appraisal: Appraisal) -> str:
    if not _has_unassessed(appraisal):
        return say("Past the dotted line is over F0.1. | is the status quo.")
    return say(
        "Past the dotted line is over F0.1. | is the status quo, and ○ is {meaning}.",
        meaning=_beyond(appraisal),
    )


def levels_note(appraisal: Appraisal) -> str:
    return say("With steady recruitment, which is assumed.")


def levels_chart(appraisal: Appraisal) -> Figure:
    result, traces = appraisal.performance, []
    for at, each in enumerate(result.species):
        colour, symbol = plotting.series_style(at)
        band = each.depletion
        traces += [
            plotting.ribbon(result.years, band.low, band.high, colour, 0.12, plain(titled(each)))
            | {"showlegend": False},
            plotting.line(result.years, band.median, titled(each), colour, percent)
            | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 6, "maxdisplayed": 5}},
        ]
    return figure(
        traces,
        xaxis=plotting.year_axis(int(result.years[0]), int(result.years[-1])),
        yaxis=labelled_axis([0, 1.03], percent),
        showlegend=True,
        legend=plotting.KEY | {"font": {"size": 11}},
    )


def species_table(appraisal: Appraisal) -> Component:
    result, unit = appraisal.performance, appraisal.fishery.units.catch
    rows = [
        [
            titled(each),
            number(each.f),
            [number(each.f01[1], 2), html.Small(f" ({_ends(each)})")],
            percent(min(max(each.p_over, 1e-3), 0.999)),  # ranges are too rough for a certainty
            percent(float(each.depletion.median[-1])),
            percent(float(usual.depletion.median[-1])),
            number(each.catch.median[-1], 2),
            number(usual.catch.median[-1], 2),
        ]
        for each, usual in zip(result.species, appraisal.baseline_performance.species, strict=True)
    ]
    headings = [
        say("Species"),
        "F",
        "F0.1",
        say("Chance of being over"),
        say("Stock level"),
        say("Status quo"),
    ]
    return table(
        [*headings, say("Catch, {unit}", unit=translated(unit)), say("Status quo")], rows, "figures"
    )


def _ends(species: Species) -> str:
    return from_to(*(exact(round(end, 2)) for end in species.f01[::2]))
