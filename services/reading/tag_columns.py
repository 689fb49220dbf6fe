"""What each column of a table of tags holds, judged from its name. The words are in names.toml."""

import re
from collections.abc import Mapping, Sequence

from .columns import word_lists, words_of

ENDS = ("release", "recapture")
_AT_AN_END = ("date", "length", "latitude", "longitude", "region", "year", "month", "day")
DAYS_IN = {"days": 1, "weeks": 7, "months": 365.25 / 12, "years": 365.25}
ROLES = {
    "ignore": "Not used",
    "tag": "Tag number",
    "sex": "Sex",
    **{f"{end}-{what}": f"{what.title()} at {end}" for end in ENDS for what in _AT_AN_END[:5]},
    **{unit: f"{unit.title()} at liberty" for unit in DAYS_IN},
    **{what: what.title() for what in _AT_AN_END},
    **{f"{end}-{what}": f"{what.title()} of {end}" for end in ENDS for what in _AT_AN_END[5:]},
    "effort": "Effort",
}
LIBERTY = "liberty"  # a time at liberty in no stated unit

_WORDS, _END_WORDS = word_lists("tags"), word_lists("tag_ends")
_STEMS = "|".join(sorted(set().union(*_END_WORDS.values(), {"tag"}), key=len, reverse=True))
_JOINED = re.compile(rf"({_STEMS})(date|length|len|lat|long?|area|region|zone|size)")
_JOINED_AFTER = re.compile(rf"(date|length|len|lat|long?|area|region|zone|size)({_STEMS})")


def _parts(name: str) -> list[str]:
    """RELDATE is rel and date."""
    split = ((w, _JOINED.fullmatch(w) or _JOINED_AFTER.fullmatch(w)) for w in words_of(name))
    return [part for word, joined in split for part in (joined.groups() if joined else [word])]


def end_in(name: str) -> str:
    words = set(_parts(name))
    return next((end for end, known in _END_WORDS.items() if words & known), "")


def _guess(name: str) -> str:
    words = _parts(name)
    what = next((kind for kind, known in _WORDS.items() if known.intersection(words)), "")
    unit = next((unit for unit in DAYS_IN if unit in words), "days" * ("dal" in words))
    if what == LIBERTY or words in (["days"], ["days", "out"], ["time", unit]):
        return unit or LIBERTY
    if what not in _AT_AN_END:
        return what or "ignore"
    numbered = {"1": "release", "2": "recapture"}.get(words[-1], "")
    end = end_in(name) or numbered or "release" * ("tag" in words)
    return f"{end}-{what}" if end else what


def roles_of(names: Sequence[str], told: Mapping[str, str]) -> dict[str, str]:
    """What the user has told outranks any guess."""
    said = {name.casefold(): role for name, role in told.items()}
    roles = {name: _guess(name) for name in names if name}
    if {"month", "date"} & {*roles.values()} and not any(map(_of_an_animal, roles.values())):
        timed = [name for name in roles if "days" in words_of(name) or roles[name] == "effort"]
        roles |= dict.fromkeys(timed, "effort")
    elif "effort" in roles.values():
        roles = {name: "ignore" if role == "effort" else role for name, role in roles.items()}
    taken = {said[name.casefold()] for name in roles if name.casefold() in said}
    return {
        name: said.get(name.casefold()) or ("ignore" if role in taken else role)
        for name, role in roles.items()
    }


def _of_an_animal(role: str) -> bool:
    return role in ("tag", "sex", "length") or "-" in role
