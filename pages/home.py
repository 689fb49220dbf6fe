"""`/`: which fishery?"""

from dash import html
from dash.development.base_component import Component

from components.header import header
from components.markup import link, notice
from components.sentences import status_sentence
from models.errors import InputError
from models.figures import percent
from models.presets import build_scenario
from services import fisheries


def layout(*notices: Component) -> list[Component]:
    cards = [_card(fishery_id) for fishery_id in fisheries.bundled_names()]
    introduction = [
        html.H1("Try a decision before you make it"),
        html.P(
            "Move an effort cap, a closure or a cost, and see what it does to the stock, to "
            "profit and to the chance of being closed. Pick a fishery to begin.",
            className="lead",
        ),
    ]
    page = [*notices, *introduction, html.Div([*cards, _own_card()], className="fisheries")]
    return [header(), html.Main(page, className="home")]


def _card(fishery_id: str) -> Component:
    try:
        model = fisheries.open_fishery(fishery_id)
        scenario = build_scenario(model)
        status = model.status(scenario)
    except InputError as error:
        return notice(f"{fishery_id} cannot be opened.", [str(error)])
    fishery = model.fishery
    cautions = []
    if not status.reliable:
        cautions.append(html.P("The fit is not reliable.", className="verdict verdict-failure"))
    if rivals := [percent(story.depletion) for story in status.stories[1:]]:
        caution = f"A stock at {' or '.join(rivals)} of unfished fits the data almost as well."
        cautions.append(html.P(caution, className="verdict verdict-warning"))
    if not status.fitted:
        cautions.append(html.P("Run from given estimates.", className="verdict verdict-warning"))
    gauge = [
        html.Span(className="level", style={"width": f"{min(status.story.depletion, 1):.1%}"}),
        html.Span("limit", className="tick", style={"left": f"{scenario.limit_percent}%"}),
        html.Span("target", className="tick", style={"left": f"{scenario.target_percent}%"}),
    ]
    dated = f"Case study from {status.year}: not current advice" if fishery.case_study else ""
    return html.Article(
        [
            html.H2(fishery.name),
            html.P(fishery.place, className="place"),
            html.Div(gauge, className="gauge"),
            html.P(status_sentence(status, scenario)),
            *cautions,
            html.P(dated, className="place last"),
            link(
                f"Explore {fishery.name.lower()}", f"/explore?fishery={fishery.id}", "button main"
            ),
        ],
        className="card fishery",
    )


def _own_card() -> Component:
    return html.Article(
        [
            html.H2("Add your own"),
            html.P(
                "All it takes is a CSV file with a year, a catch, and an effort or catch-rate "
                "column. Fit it, and try a decision, from the command line:"
            ),
            html.Pre(
                "trynet fit my-fishery.csv\ntrynet run my-fishery.csv \\\n  --set effort_cap=9000"
            ),
        ],
        className="card fishery own-fishery",
    )
