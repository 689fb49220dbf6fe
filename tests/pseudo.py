"""A language in which every message is in Cyrillic letters, so that any English left shows."""

import re
from dataclasses import replace
from functools import cache
from html import unescape

from babel import Locale
from babel.messages import Catalog

from components.layout.markup import to_html
from scripts.languages import messages
from services.languages import language_of

_LETTERS = "абцдефгхийклмнопярстувшжыз"
_SWAPPED = str.maketrans(
    "abcdefghijklmnopqrstuvwxyz" + "abcdefghijklmnopqrstuvwxyz".upper(), _LETTERS + _LETTERS.upper()
)


def _swapped(message):
    parts = re.split(r"(\{\w+\})", message)
    return "".join(part if part.startswith("{") else part.translate(_SWAPPED) for part in parts)


@cache
def pseudo():
    """Its numbers are Spain's, as in 1.250,5."""
    catalogue = Catalog("en")  # for its two plural forms
    for each in messages():
        if each.id:
            own = tuple(map(_swapped, each.id)) if each.pluralizable else _swapped(each.id)
            catalogue.add(each.id, own, locations=each.locations, context=each.context)
    language = language_of(catalogue, Locale("es"))
    months = {key: [*map(_swapped, getattr(language, key))] for key in ("months", "short_months")}
    return replace(language, **months)


def text_of(content):
    """What a reader meets in a slot: its text, and its labels for a screen reader."""
    markup = content if isinstance(content, str) else to_html(content)
    labels = re.findall(r' (?:aria-label|alt|title|data-help|placeholder)="([^"]*)"', markup)
    return unescape(" ".join([re.sub(r"<[^>]*>", " ", markup), *labels]))


def english_in(text, allowed=()):
    """Latin words, and figures with an English decimal point. `allowed` are proper names."""
    for name in sorted(allowed, key=len, reverse=True):
        text = re.sub(rf"(?<![A-Za-z]){re.escape(name)}(?![A-Za-z])", " ", text)
    words = re.findall(r"[A-Za-z]{2,}(?:[ ,'-]+[A-Za-z]+)*", text)
    return sorted({*words, *re.findall(r"(?<![\d.])\d+\.\d{1,2}(?![\d.])", text)})
