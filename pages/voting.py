"""`/vote/TOKEN`: the ballot on a phone. It is plain HTML, since a hall's wi-fi is slow."""

import json
import secrets
from typing import Any

from dash import get_asset_url, html
from flask import Blueprint, Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from components.layout.language import for_scripts, language_choice
from components.layout.markup import to_html
from components.meeting.ballot import Choice, ranking_form
from components.meeting.choices import choices_of
from components.words.meeting import caution
from models.basics.language import kept_by_language, say, speaking, spoken, translated
from models.errors import InputError, Unavailable
from services import languages
from services.results import meetings
from services.server.rates import Rate
from services.server.settings import settings
from services.storage import ballots, fisheries

voting = Blueprint("voting", __name__)
LARGEST_ANSWER = 200  # bytes
_PHONE_COOKIE, _PHONE_SECONDS = "trynet-phone", 30 * 86_400
# Each a minute. Behind a proxy, a whole hall has one address.
_of_a_phone, _of_an_address = Rate(20), Rate(1500)
_STYLES = ("theme.css", "meeting.css", "ballot.css")
_SCRIPTS = ("_common.js", "_language.js", "ranking.js")


class _TooOften(InputError):
    def __init__(self) -> None:
        super().__init__(say("There have been too many tries. Wait a minute."))


_STATUSES = {_TooOften: 429, ballots.Unknown: 404, ballots.Closed: 409, Unavailable: 503}


def _phone() -> str:
    return request.cookies.get(_PHONE_COOKIE, "")[:32]


def _counted() -> str:
    return say("Your answer is counted. You may change it until the ballot is closed.")


@voting.get("/vote/<token>")
def page(token: str) -> Response:
    with speaking(languages.for_visitor(request.args.get("lang", ""))):
        try:
            reply = Response(_document(*_ballot(token.lower())))
        except InputError as error:
            said = [html.H1(str(error))]
            reply = Response(_document("", said), _STATUSES.get(type(error), 400))
    if not _phone():
        reply.set_cookie(
            _PHONE_COOKIE,
            secrets.token_hex(16),
            _PHONE_SECONDS,
            path=f"{settings().prefix}/vote/",
            httponly=True,
            samesite="Lax",
        )
    return reply


def _ballot(token: str) -> tuple[str, list[Any]]:
    terms = ballots.terms_of(token)
    if not terms.is_open:
        return "", [html.H1(say("This ballot is closed."))]
    name, question, choices, sectors = _on_the_paper(terms.fishery, terms.meeting)
    own = ballots.answer_from(token, _phone())
    earlier = own and {"ranking": own.ranking, "sector": own.sector, "said": _counted()}
    return name, [
        html.H1(question or say("Which option do you prefer?")),
        ranking_form(choices, sectors, earlier=earlier),
        html.Small(f"{say('No name is kept with your answer.')} {caution()}"),
    ]


@kept_by_language(64)  # a hall's phones all ask at once
def _on_the_paper(fishery_id: str, key: str) -> tuple[str, str, list[Choice], tuple[str, ...]]:
    held = meetings.Held.read(fishery_id, key)
    meeting, name = held.meeting, fisheries.open_fishery(fishery_id).fishery.name
    choices = [Choice(each.name, each.description) for each in meeting.seen.options]
    if (then := meetings.as_it_was(held)) and len(then[1].pins) == len(choices):
        choices = choices_of(then[0], then[1].pins)
    return translated(name), meeting.question, choices, meeting.ballot.sectors


def _document(name: str, parts: list[Any]) -> str:
    top = html.Header([html.Span(name), language_choice(languages.names())])
    body = to_html(html.Main([top, *parts, for_scripts()], className="voting"))
    styles = "".join(f'<link rel="stylesheet" href="{get_asset_url(e)}">' for e in _STYLES)
    scripts = "".join(f'<script src="{get_asset_url(e)}"></script>' for e in _SCRIPTS)
    return (
        f'<!doctype html><html lang="{spoken().code}"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1"><title>Trynet</title>'
        f'<link rel="icon" href="{get_asset_url("logo.svg")}">{styles}{body}{scripts}'
    )


@voting.post("/vote/<token>")
def answer(token: str) -> tuple[Response, int]:
    """The one write that needs no editor."""
    with speaking(languages.for_visitor(request.args.get("lang", ""))):
        try:
            _cast(token.lower())
        except RequestEntityTooLarge:
            return jsonify(
                said=say("That is not a ranking of these options. Rank them again.")
            ), 413
        except InputError as error:
            status = _STATUSES.get(type(error), 400)
            return jsonify(said=str(error), later=status in (429, 503)), status
        return jsonify(said=_counted(), counted=True), 200


def _cast(token: str) -> None:
    request.max_content_length = LARGEST_ANSWER
    ballots.terms_of(token)
    if not (phone := _phone()):
        raise InputError(
            say("Let this page keep a cookie, so that you count once. Then reload it.")
        )
    for rate, caller in ((_of_an_address, request.remote_addr), (_of_a_phone, (token, phone))):
        if rate.is_spent(caller):
            raise _TooOften
        rate.count(caller)
    try:
        sent = dict(json.loads(request.get_data()))
    except (TypeError, ValueError):
        sent = {}
    ballots.cast(token, phone, sent.get("ranking"), sent.get("sector", 0))


@voting.get("/vote/<token>/count")
def count(token: str) -> dict[str, object]:
    """How many have answered, and no more."""
    return {"open": ballots.terms_of(token).is_open, "answered": ballots.answered(token)}
