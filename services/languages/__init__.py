"""The catalogues in this folder, and the choice of one for a visitor.

Babel is loaded only when a language other than English is first asked for.
"""

import gettext
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING

from flask import has_request_context, request

from models.basics.language import CONTEXT_MARK, ENGLISH, Language
from models.errors import InputError

if TYPE_CHECKING:
    from babel import Locale
    from babel.messages import Catalog, Message

FOLDER = Path(__file__).parent
BY_MACHINE = "Machine translation"  # as a catalogue's Last-Translator, until a speaker checks it
_CODE = re.compile(r"([a-z]{2,3})(?:[-_]([a-z]{2}|[0-9]{3}))?(?:[-_].*)?")


@cache
def codes() -> tuple[str, ...]:
    return ("en", *sorted(file.stem for file in FOLDER.glob("*.po")))


@cache
def names() -> dict[str, str]:
    """Each language's own name for itself, which is the first line of its catalogue."""

    def first_line(code: str) -> str:
        with (FOLDER / f"{code}.po").open(encoding="utf-8") as file:
            return file.readline().strip("# \n")

    return {code: "English" if code == "en" else first_line(code) for code in codes()}


def named(code: str) -> Language:
    """With a country, as in es-MX, numbers are written as they are there."""
    if not (language := _found(code)):
        raise InputError(f"Trynet does not speak '{code[:20]}'. Use one of {', '.join(codes())}.")
    return language


def for_visitor(fixed: str = "") -> Language:
    """The language that a link has `fixed`, or else the browser's first that Trynet speaks.

    A link that names no country leaves the numbers as the browser's own country writes them.
    """
    accepted = request.accept_languages.values() if has_request_context() else ()
    browsers = [language for code in accepted if (language := _found(code))]
    if own := _found(fixed):
        return next((each for each in browsers if each.code.startswith(f"{own.code}-")), own)
    return browsers[0] if browsers else ENGLISH


def _found(code: str) -> Language | None:
    parts = _CODE.fullmatch(code.strip().lower())
    if not parts or parts[1] not in codes():
        return None
    return ENGLISH if parts[1] == "en" else _language(parts[1], (parts[2] or "").upper())


@lru_cache(maxsize=256)
def _language(code: str, country: str) -> Language:
    from babel import Locale, localedata

    if country and not localedata.exists(f"{code}_{country}"):
        return _language(code, "")
    return language_of(catalogue(code), Locale(code, country or None))


@cache
def catalogue(code: str) -> "Catalog":
    from babel.messages.pofile import read_po

    with (FOLDER / f"{code}.po").open("rb") as file:
        return read_po(file, code, abort_invalid=True)


def language_of(catalogue: "Catalog", locale: "Locale") -> Language:
    messages, in_scripts = {}, []
    for message in catalogue:
        english, forms = _forms(message.id)[0], _forms(message.string)
        if english and all(forms) and not message.fuzzy and has_its_values(message):
            key = f"{message.context}{CONTEXT_MARK}{english}" if message.context else english
            messages[key] = forms
            if any(file.endswith(".js") for file, _ in message.locations):
                in_scripts.append(key)
    marks, months = locale.number_symbols["latn"], locale.months["format"]
    return Language(
        code=str(locale).replace("_", "-"),
        messages=messages,
        in_scripts=in_scripts,
        plural_form=gettext.c2py(catalogue.plural_expr),
        decimal_mark=marks["decimal"],
        thousands_mark=marks["group"],
        percent_pattern=_pattern(locale.percent_formats[None].pattern),
        money_pattern=_pattern(locale.currency_formats["standard"].pattern),
        months=list(months["wide"].values()),
        short_months=[name.rstrip(".") for name in months["abbreviated"].values()],
        is_by_machine=catalogue.last_translator.startswith(BY_MACHINE),
    )


def _forms(text: str | Sequence[str] | None) -> list[str]:
    return [text or ""] if text is None or isinstance(text, str) else list(text)


def has_its_values(message: "Message") -> bool:
    """A translation with other values than its English would fail, or would hide a figure.

    Only a plural's `count` may be left out, as in "one boat".
    """

    def values(text: str) -> set[str]:
        return {name for _, name, _, _ in Formatter().parse(text) if name is not None}

    try:
        english = [values(each) for each in _forms(message.id)]
        least, most = english[-1] & english[0], english[-1] | english[0]
        if message.pluralizable:
            least, most = least - {"count"}, most | {"count"}
        own = [values(each) for each in _forms(message.string)]
    except ValueError:  # a brace with no partner
        return False
    return all(least <= each <= most for each in own) and english[-1] <= own[-1]


def _pattern(stated: str) -> str:
    """The Unicode standard's `#,##0.00 ¤`, as `{figure} {currency}`."""
    return re.sub("[#0][#0,.]*", "{figure}", stated.split(";")[0]).replace("¤", "{currency}")
