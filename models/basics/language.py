"""The language in which words and figures are written just now.

It is English unless a page or a report is `speaking` another. A message is a whole sentence or
label, with named values, so that a translator can put them in any order:

    say("Ahead from {year}", year=2031)
    say_count(boats, "{count} boat leaves", "{count} boats leave")

`scripts/languages.py` finds the messages of `say`, `say_count`, `say_as`, `noted` and
`noted_count`, so each must be written out in the call.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
CONTEXT_MARK = "\x04"  # between a context and its message, as in gettext


@dataclass(frozen=True, eq=False)
class Language:
    """A catalogue, and a locale's way with numbers. `services/languages/` makes them."""

    code: str = "en"  # with any country, as in es-MX
    messages: Mapping[str, Sequence[str]] = field(default_factory=dict)  # each form, by the English
    in_scripts: Sequence[str] = ()  # the messages that a browser needs
    plural_form: Callable[[int], int] = lambda count: int(count != 1)
    decimal_mark: str = "."
    thousands_mark: str = ","
    percent_pattern: str = "{figure}%"
    money_pattern: str = "{currency}{figure}"
    months: Sequence[str] = ()  # from January; English's are in months.py
    short_months: Sequence[str] = ()
    is_by_machine: bool = False  # no speaker has checked it


ENGLISH = Language()
_spoken = ContextVar("language", default=ENGLISH)
spoken = _spoken.get


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    before = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(before)


def kept_by_language(most: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """`lru_cache` for a function whose result has words or figures in it."""

    def keep(function: Callable[P, T]) -> Callable[P, T]:
        @lru_cache(maxsize=most)
        def kept(language: Language, *arguments: Any, **named: Any) -> T:
            return function(*arguments, **named)

        @wraps(function)
        def in_the_language(*arguments: P.args, **named: P.kwargs) -> T:
            return kept(spoken(), *arguments, **named)  # type: ignore[arg-type]

        return in_the_language

    return keep


def with_marks(figure: str) -> str:
    """A figure that is written as 1,250.5, with the language's own marks."""
    language = spoken()
    if language is ENGLISH:
        return figure
    return figure.translate({44: language.thousands_mark, 46: language.decimal_mark})


def say(message: str, /, **values: object) -> str:
    forms = spoken().messages.get(message)
    return (forms[0] if forms else message).format(**values)


def say_as(context: str, message: str, /, **values: object) -> str:
    """For English words that mean two things, as "close" and "left" do."""
    forms = spoken().messages.get(f"{context}{CONTEXT_MARK}{message}")
    return (forms[0] if forms else message).format(**values)


def say_count(count: float, one: str, many: str, /, **values: object) -> str:
    """The form that suits the count, which is also the value `count` unless one is given."""
    language = spoken()
    if forms := language.messages.get(one):
        message = forms[language.plural_form(abs(int(count))) if count == int(count) else -1]
    else:
        message = one if count == 1 else many
    return message.format(**{"count": with_marks(f"{count:,.10g}"), **values})


class Noted(str):
    """English words that are kept, and that `translated` can say later in any language."""

    said_by: Callable[..., str]
    arguments: tuple[Any, ...]
    values: dict[str, Any]


def _noted(said_by: Callable[..., str], arguments: tuple[Any, ...], values: dict[str, Any]) -> str:
    with speaking(ENGLISH):
        words = Noted(said_by(*arguments, **_in_words(values)))
    words.said_by, words.arguments, words.values = said_by, arguments, values
    return words


def _in_words(values: Mapping[str, Any]) -> dict[str, object]:
    def in_words(value: Any) -> object:
        if isinstance(value, Noted):
            return translated(value)
        return value() if callable(value) else value

    return {name: in_words(value) for name, value in values.items()}


def noted(message: str, /, **values: object) -> str:
    """For a constant, or for a result that is cached: it stays English until it is `translated`.

    A value may itself be noted. Give a figure as `partial(percent, share)`, so that it is written
    in the language too. With no values, any braces are left for `translated` to fill.
    """
    return _noted(say, (message,), values) if values else message


def noted_count(count: float, one: str, many: str, /, **values: object) -> str:
    return _noted(say_count, (count, one, many), values)


def translated(words: str, /, **values: object) -> str:
    """What was `noted`, or a case study's own words. Any that no catalogue has stay as they are."""
    if isinstance(words, Noted):
        return words.said_by(*words.arguments, **_in_words(words.values))
    forms = spoken().messages.get(words)
    found = forms[0] if forms else words
    return found.format(**values) if values else found


def capitalised(words: str) -> str:
    """`str.capitalize` would also put the rest in lower case."""
    return words[:1].upper() + words[1:]


def listed(parts: Sequence[str], joint: str = "and") -> str:
    """As in "a, b and c". The `joint` is "and" or "or"."""
    first, last = ", ".join(parts[:-1]), "".join(parts[-1:])
    if not (first and last):
        return first or last
    if joint == "or":
        return say("{first} or {last}", first=first, last=last)
    return say("{first} and {last}", first=first, last=last)


def machine_note() -> str:
    """It is blank in English, and once a speaker has checked the catalogue."""
    return say("Translated by machine.") if spoken().is_by_machine else ""
