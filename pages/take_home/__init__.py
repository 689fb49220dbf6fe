"""The take-home file: a meeting's options in one page, which needs no server and no network.

It is passed from hand to hand. So it holds no records, and not the fishery's id or any link,
which are the key to them.
"""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.layout import provenance
from components.layout.language import machine_note
from components.layout.markup import attributes, notice
from components.meeting.ballot import ranking_form
from components.meeting.choices import choices_of
from components.present.slides import slides
from components.words.comparison_words import name_of, reversal
from models.ballot import sectors_of
from models.basics.language import say, translated
from models.evaluation.briefing import Briefing
from models.evaluation.options import Option
from models.evaluation.worlds import Verdicts
from models.operating_model import OperatingModel
from services.reports.paper import paper_of
from services.reports.printable import printable
from services.results import runs
from services.results.meetings import agenda

from .. import boat
from ..standalone import standalone
from .first_page import laid_out
from .section import Papers, Section
from .slider import slider

MOST_BYTES = 5_000_000  # that any mail will carry


def _options(papers: Papers) -> Section:
    briefing = papers.briefing
    described = zip(briefing.names, briefing.descriptions, briefing.colours, strict=True)
    options = [
        html.Li([html.Strong(name, style={"color": colour}), html.P(about)], className="card")
        for name, about, colour in described
    ]
    return Section("options", say("The options"), html.Ul(options, className="taken-options"))


def _my_boat(papers: Papers) -> Section | None:
    model, options = papers.model, papers.options
    if boat.PAGE.lacks(model):
        return None
    # The phone remembers a boat's figures under this, for next year's file too.
    kept_as = hashlib.sha256(model.fishery.name.encode()).hexdigest()[:12]
    parts = [
        html.P(say("What you type never leaves this device.")),
        boat.holder(kept_as),
        html.Div(boat.facts_of(model, options, options[0].scenario), hidden=True),
    ]
    contents = html.Div(parts, className="stack boat-page")
    return Section("boat", say("My boat"), contents, ["_boat_sums.js", "boat.js", "numbers.js"])


def _screens(papers: Papers) -> Section:
    """The question and the recommendation head the file, so they have no screens."""
    comparison = runs.compare(papers.model, papers.options)
    names = [f"“{name_of(e, comparison.fishery, comparison.yardstick)}”" for e in papers.options]
    upset = reversal(papers.verdicts, names) if papers.verdicts else ""
    screens = html.Div(slides(comparison, 0, None, upset, {}), className="taken-screens")
    # Translators: the screens that were shown at the meeting.
    return Section("screens", say("The screens"), screens)


def _paper(papers: Papers) -> Section:
    page = html.Div(laid_out(paper_of(papers.briefing).first_page), className="card taken-paper")
    # Translators: the first page of the decision paper.
    return Section("paper", say("The paper"), page)


def _ranking(papers: Papers) -> Section | None:
    model, options = papers.model, papers.options
    if len(options) < 2:
        return None
    choices, sectors = choices_of(model, options), sectors_of(model.fishery)
    form = ranking_form(choices, sectors, agenda=agenda(model, options))
    return Section("ranking", say("Have your say"), form, ["ranking.js"])


SECTIONS: list[Callable[[Papers], Section | None]] = [
    _options,
    _my_boat,
    slider,
    _screens,
    _paper,
    _ranking,
]


def take_home(
    model: OperatingModel,
    options: Sequence[Option],
    briefing: Briefing,
    verdicts: Verdicts | None = None,
) -> bytes:
    """In the language that is spoken. `reporting.report` makes the briefing, and calls this."""
    papers = Papers(model, options, printable(briefing), verdicts)
    sections = [section for build in SECTIONS if (section := build(papers))]
    scripts = ["painter.js", "help.js", "take_home.js"]
    scripts += [name for section in sections for name in section.scripts]
    body = html.Main([_heading(papers, sections), *map(_placed, sections), _small_print(papers)])
    title = papers.briefing.title
    for_charts = [each.for_charts for each in sections if each.for_charts is not None]
    made = standalone(title, [body, for_charts], scripts, may_plot=bool(for_charts))
    return made if len(made) < MOST_BYTES else standalone(title, body, scripts)


def _heading(papers: Papers, sections: Sequence[Section]) -> Component:
    model, briefing = papers.model, papers.briefing
    worst = min((model.status(e.scenario) for e in papers.options), key=lambda e: e.reliable)
    previewed = notice(
        say("This is only a preview."),
        [say("To try your own figures, save this file and open it in a web browser.")],
    )
    own_words = {
        say("The question"): briefing.question,
        say("What the group recommends"): briefing.recommendation,
    }
    links = [html.A(e.title, href=f"#{e.name}", className="button", **_waits(e)) for e in sections]
    parts = [
        html.H1(translated(model.fishery.name)),
        html.P(briefing.subtitle, className="caption"),
        html.Div(previewed, **attributes(data_without_scripts="")),
        provenance.reliability_notice(worst),
        provenance.caution(model.fishery),
        *(
            html.Div([html.H2(title), html.P(words)], className="card taken-words")
            for title, words in own_words.items()
            if words
        ),
        html.Nav(links, className="tools"),
    ]
    return html.Header(parts, className="stack")


def _waits(section: Section) -> dict[str, Any]:
    return {"hidden": True, **attributes(data_with_scripts="")} if section.scripts else {}


def _placed(section: Section) -> Component:
    parts = [html.H2(section.title), section.contents]
    return html.Section(parts, id=section.name, className="taken", **_waits(section))


def _small_print(papers: Papers) -> Component:
    return html.Footer(f"{papers.briefing.made_by}. {machine_note()}", className="caption")
