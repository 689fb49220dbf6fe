"""What a translated page says of its language, to its scripts and to its reader."""

import json
from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from models.basics.language import kept_by_language, machine_note, say, spoken

from .markup import attributes

_COUNTS = 200  # past these, every language's plurals repeat each hundred


def for_scripts() -> Component:
    """assets/_language.js reads it."""
    return html.Span(hidden=True, **attributes(data_language=_as_json()))


@kept_by_language(32)
def _as_json() -> str:
    language = spoken()
    facts = {
        "code": language.code,
        "messages": {key: language.messages[key] for key in language.in_scripts},
        "plurals": "".join(str(language.plural_form(count)) for count in range(_COUNTS)),
        "decimal": language.decimal_mark,
        "thousands": language.thousands_mark,
        "percent": language.percent_pattern,
        "money": language.money_pattern,
    }
    return json.dumps(facts, ensure_ascii=False, separators=(",", ":"))


def language_choice(names: Mapping[str, str]) -> Component:
    """`names` are by code. assets/_language.js puts the choice in the address."""
    own = spoken().code.partition("-")[0]
    options = [
        html.Option(name, value=code, lang=code, selected=code == own)
        for code, name in names.items()
    ]
    about = attributes(aria_label=say("Language"), data_chosen=own)
    note = html.Small(machine_note()) if machine_note() else None
    return html.Span([html.Select(options, **about), note], className="language")
