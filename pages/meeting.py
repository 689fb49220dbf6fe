"""`/meeting`: a saved meeting as it was, with its ballot and its decision."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from components.layout.markup import attributes, card, download, fold, link, notice, slot
from components.meeting import ballot, kept
from components.words import meeting as words
from models.address import Request
from models.ballot import Tally
from models.errors import InputError
from models.operating_model import OperatingModel
from services.reports import DOWNLOADS, PAPERS, TAKE_HOME
from services.results import meetings
from services.results.meetings import Held
from services.server import access
from services.storage import ballots

from .scenario_page import Answer, ScenarioPage, summary

_PARTS = ("minutes", "ballot", "kept", "deletion")
_FILES = {ending: DOWNLOADS[ending] for ending in (*PAPERS, TAKE_HOME)}


def layout(model: OperatingModel, request: Request) -> list[Component]:
    parts = [
        summary([html.P(className="creep", **slot("basis"))]),
        html.Div(className="tools", **slot("tools")),
        *(html.Div(className="unless-empty", **slot(name)) for name in _PARTS),
    ]
    about = attributes(data_meeting=request.view.get("meeting", ""))
    return [html.Div(parts, className="full-width stack result meeting", **about)]


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    try:
        held = Held.read(model.fishery.id, request.view.get("meeting", ""))
    except InputError as error:
        back = link("Go to Compare.", f"/compare?fishery={model.fishery.id}")
        return Answer({"headline": "No meeting", "kept": notice(str(error), [back])}, {})
    meeting, then = held.meeting, meetings.as_it_was(held)
    slots = {
        "headline": f"{words.day(meeting.date)}: {meeting.question or 'a meeting'}",
        "basis": _basis(held, model, then and then[0]),
        "tools": _tools(held, then),
        "minutes": _minutes(held, model, request),
        "ballot": _ballot(held),
        "kept": kept.figures_card(meeting),
        "deletion": _deletion() if access.may_edit() else None,
    }
    return Answer(slots, {})


def _basis(held: Held, model: OperatingModel, then: OperatingModel | None) -> str:
    said = [
        words.decision_in_words(held.meeting, model.fishery.units) or "No decision is on record.",
        f"The meeting had the data to {held.meeting.seen.data_to}.",
    ]
    if not then:
        said.append("Those data are no longer kept here, but the figures that it saw are.")
    elif then.fishery.data_stamp != model.fishery.data_stamp:
        said.append("They have changed since, and the figures here are as they were.")
    return " ".join(said)


def _tools(held: Held, then: tuple[OperatingModel, Request] | None) -> list[Component]:
    today = f"/compare?{meetings.on_todays_data(held)}"
    tools = [link("The same options on today's data", today, "button")]
    if then:
        query = meetings.query_then(*then)
        tools[:0] = [
            link("Compare, as it was", f"/compare?{query}", "button"),
            link("Present, as it was", f"/present?{query}", "button"),
        ]
        tools += [download(name, f"report.{end}?{query}", "button") for end, name in _FILES.items()]
    return tools


def _minutes(held: Held, model: OperatingModel, request: Request) -> Component | None:
    meeting = held.meeting
    if not access.may_edit():
        said = meeting.recommendation
        return card("What the group recommends", html.P(said)) if said else None
    saved, fed = meetings.typed_fields(meeting), []
    if meeting.seen.advice_year:
        fed.append("A limit goes into the record on Advice, and becomes the status quo.")
        if not model.fishery.saved:
            fed.append("That makes your own copy of this case study, with this meeting in it.")
    return card(
        "The minutes",
        *kept.minutes_form(meeting, saved, request.view, model.fishery.units),
        ballot.problem_place(),
        html.Div(
            [ballot.deed("Save the minutes", "edit", "button chief"), html.Small(" ".join(fed))],
            className="tools",
        ),
    )


def _ballot(held: Held) -> Component | None:
    meeting, token, answers = held.meeting, held.token, held.answers
    names, sectors = [each.name for each in meeting.seen.options], meeting.ballot.sectors
    parts: list[Any] = []
    if token:
        count = words.answered(ballots.answered(token))
        parts.append(html.P(f"It is open, and {count} by phone. Its code is on Present."))
        parts.append(ballot.closing() if access.may_edit() else None)
    elif answers:
        tally = Tally.of(answers, len(names))
        parts += [html.P(words.in_short(tally, names)), ballot.grid_table(tally, names)]
        for title, own in words.of_sectors(answers, len(names), sectors):
            parts += [html.H3(title), ballot.grid_table(own, names)]
        parts.append(html.P(f"{words.pairs_key()} {words.sectors_key()}", className="caption"))
    elif access.may_edit():
        parts.append(html.P("None has been held. For phones, open it on Present."))
    if access.may_edit():
        parts.append(ballot.by_hand(names, sectors, meeting.ballot.counted_by_hand))
    return card("The ballot", *parts) if parts else None


def _deletion() -> Component:
    warning = html.P("This removes it and its ballot for good. Any limit stays in the record.")
    return fold(
        "Delete this meeting…", warning, ballot.deed("Yes, delete it", "delete", "button danger")
    )


def meetings_card(model: OperatingModel, request: Request) -> Component | None:
    """On Compare: saving this meeting, and the list of those before."""
    own, (every, faults) = (
        meetings.on_these_options(model, request),
        meetings.listed(model.fishery.id),
    )
    parts: list[Any] = []
    if own:
        opened = link(f"the meeting of {words.day(own.meeting.date)}", own.address)
        parts.append(html.P(["These are the options of ", opened, "."]))
    elif access.may_edit():
        about = "Saving keeps these options and figures, your words, any ballot and the decision."
        parts.append(html.P(about))
    if access.may_edit():
        deeds = [ballot.deed("Record the decision" if own else "Save this meeting", "save")]
        if own:
            deeds.append(ballot.deed("Save as another meeting", "save-another"))
        parts += [html.Div(deeds, className="tools"), ballot.problem_place()]
    parts += [meetings_list(every, model), *(notice(fault, []) for fault in faults)]
    return card("Meetings", *parts) if own or every or access.may_edit() else None


def meetings_list(every: list[Held], model: OperatingModel) -> Component | None:
    def line(held: Held) -> Component:
        decided = words.decision_in_words(held.meeting, model.fishery.units)
        said = " ".join(filter(None, [held.meeting.question, decided]))
        return html.Li([link(words.day(held.meeting.date), held.address), said and f": {said}"])

    return html.Ul([line(held) for held in every], className="meetings") if every else None


PAGE = ScenarioPage("Meeting", layout, answer, frame="full-page", is_in_menu=False)
