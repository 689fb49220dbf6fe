"""What an editor does to a meeting: saving it, its ballot and its decision."""

import datetime
from typing import Any
from urllib.parse import urlencode

from dash import get_relative_path

from components.compare.briefing import briefing
from components.layout.markup import notice, to_html
from components.meeting import kept
from components.words.comparison_words import figures_key, letter
from models.address import PAPER_KEYS, Request, split_query
from models.ballot import sectors_of
from models.basics.language import ENGLISH, speaking
from models.errors import InputError
from models.evaluation.options import SHARED_LEVERS, to_pin
from models.evaluation.record import kind_of
from models.levers import as_text
from models.meeting import LONGEST_QUESTION, LONGEST_RECOMMENDATION, Ballot, Meeting, Seen
from models.operating_model import OperatingModel
from services import languages
from services.results import links, meetings, runs
from services.results.meetings import Held
from services.server import load
from services.server.version import version
from services.storage import ballots, fisheries
from services.storage import meetings as files

_OUT_OF_DATE = "The page is out of date. Reload it, and try again."


def act(order: dict[str, Any]) -> dict[str, Any]:
    """The caller has checked that this visitor may edit."""
    query, is_in_the_hall = str(order.get("query") or ""), bool(order.get("hall"))
    language = languages.for_visitor(split_query(query).get("lang", ""))
    with speaking(language if is_in_the_hall else ENGLISH):
        try:
            return _done(order, query)
        except meetings.Overtaken as error:
            return _overtaken(error)
        except InputError as error:
            return {"slots": {"meeting-problem": to_html(notice(str(error), []))}}


def _done(order: dict[str, Any], query: str) -> dict[str, Any]:
    deed, fishery_id = order.get("deed"), str(order["fishery"])
    if order.get("key"):
        held = Held.read(fishery_id, str(order["key"]))
    else:
        model = fisheries.open_fishery(fishery_id)
        request = links.request_in(model, query)
        is_another = deed == "save-another"
        found = None if is_another else meetings.on_these_options(model, request)
        held = found or _begun(model, request, is_another)
        if deed in ("save", "save-another"):
            return _with_words(held, request)
    match deed:
        case "open":
            ballots.open_ballot(held.fishery, held.key)
        case "close":
            ballots.close(held.fishery, held.key)
        case "hands":
            sector = str(order.get("sector") or 0)
            counts = [str(each) for each in order.get("counts") or ()]
            meetings.count_hands(held, int(sector) if sector.isdecimal() else -1, counts)
        case "codes":
            meetings.enter_codes(held, str(order.get("codes") or ""))
        case "edit":
            with load.heavy.turn():
                return {"go": get_relative_path(meetings.edit(held, _typed(order)).address)}
        case "delete":
            ballots.close(held.fishery, held.key)
            files.delete(held.fishery, held.key)
            return {"go": get_relative_path(f"/compare?fishery={held.fishery}")}
        case _:
            raise InputError(_OUT_OF_DATE)
    return {"again": True, "slots": {"meeting-problem": ""}}


def _begun(model: OperatingModel, request: Request, is_another: bool) -> Held:
    if request.problems:
        raise InputError(" ".join(request.problems))
    now = datetime.datetime.now().astimezone()
    with speaking(ENGLISH), load.heavy.turn():
        meeting = Meeting(
            date=now.date(),
            begun=now,
            question=request.view.get("question", "").strip()[:LONGEST_QUESTION],
            recommendation=request.view.get("recommendation", "").strip()[:LONGEST_RECOMMENDATION],
            ballot=Ballot(sectors=sectors_of(model.fishery)),
            seen=_seen(model, request),
        )
    return Held.read(model.fishery.id, files.create(model.fishery.id, meeting, is_another))


def _seen(model: OperatingModel, request: Request) -> Seen:
    options, scenario = request.options(model), request.scenario
    comparison = runs.compare(model, options)
    told = briefing(model, comparison, None, version(), "")
    pins = [to_pin(model, option) for option in options]
    return Seen(
        data=model.fishery.stamp,
        data_to=comparison.status.year,
        made_by=told.made_by,
        levers={
            name: as_text(getattr(scenario, name)) for name in SHARED_LEVERS if name in model.levers
        },
        standing=told.standing,
        headline=told.headline,
        verdict=" ".join([told.verdict, *told.trust]),
        key=figures_key(comparison),
        measures=tuple(row.label for row in told.table),
        options=kept.considered(told, pins, [meetings.limit_under(model, o) for o in options]),
        advice_year=meetings.year_of_record(model),
        kind=kind_of(model.fishery),
    )


def _with_words(held: Held, request: Request) -> dict[str, Any]:
    """Words from Compare fill what is blank. Any that differ wait on its page, to be saved."""
    saved = meetings.typed_fields(held.meeting)
    typed = {key: text for key in PAPER_KEYS if (text := request.view.get(key, "").strip())}
    if new := {key: (text, "") for key, text in typed.items() if not saved[key]}:
        meetings.edit(held, new)
    others = {key: text for key, text in typed.items() if saved[key] not in ("", text)}
    return {"go": get_relative_path(f"{held.address}&{urlencode(others)}".rstrip("&"))}


def _typed(order: dict[str, Any]) -> dict[str, tuple[str, str]]:
    try:
        typed = {name: (str(text), str(was)) for name, (text, was) in order["fields"].items()}
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(_OUT_OF_DATE) from None
    if typed.keys() - kept.FIELD_NAMES.keys():
        raise InputError(_OUT_OF_DATE)
    if not typed:
        raise InputError("Nothing has been changed. Type in a box, and then save.")
    return typed


def _overtaken(error: meetings.Overtaken) -> dict[str, Any]:
    """Saving again then replaces theirs, which the editor has now seen."""
    theirs = error.theirs or "a blank"
    if error.field == "option" and error.theirs:
        theirs = f"option {letter(int(error.theirs))}"
    lines = [
        f"{kept.FIELD_NAMES[error.field]} is now: {theirs}",
        "Yours is still in its box. Change it if you wish, and save again to replace theirs.",
    ]
    shown = notice(str(error), lines)
    vars(shown).update({"data-overtaken": error.field, "data-theirs": error.theirs})
    return {"slots": {"meeting-problem": to_html(shown)}}
