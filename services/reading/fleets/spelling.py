"""Which spellings are one stock or one fleet."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Mapping
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache
from itertools import permutations

from ..columns import words_of
from ..table import Question


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Less its capitals, accents, spaces and stops. `<24` is still not `>24`, nor `1-20` `12-0`."""
    words = (f"({word})" if word.isdecimal() else word for word in words_of(name))
    return "".join([*words, *re.findall("[<>≤≥+]", name)]) or name


def is_misspelling(one: str, other: str) -> bool:
    """A letter or two apart, with the same figures and signs."""
    one, other = plain_name(one), plain_name(other)
    marks = [re.findall(r"\d+|[<>≤≥+]", name) for name in (one, other)]
    is_alike = SequenceMatcher(None, one, other).ratio() >= 0.8 or sorted(one) == sorted(other)
    return marks[0] == marks[1] and is_alike


def usual_spellings(counts: Counter[str], same: Mapping[str, str]) -> dict[str, str]:
    """Each name, as it is most often spelt, or as the user has said."""
    usual: dict[str, str] = {}
    for name, _ in counts.most_common():
        usual.setdefault(plain_name(name), name)
    told = {plain_name(one): usual.get(plain_name(other), other) for one, other in same.items()}
    return {name: told.get(plain_name(name), usual[plain_name(name)]) for name in counts}


def ask_about_strays(
    kind: str,
    rows: Mapping[str, set[Hashable]],
    uncaught: Collection[str],
    same: Mapping[str, str],
) -> None:
    """`rows` are those in which each name has a catch. Two that share one are surely two.

    The `uncaught` are named only in some other table.
    """
    settled = {plain_name(name) for name in same}

    def question(name: str, text: str, candidates: list[str]) -> Question:
        answers = {f"It is {each}": {"same": {**same, name: each}} for each in candidates}
        return Question(
            text,
            f'Say so with --same "{name}={candidates[0]}", or keep it apart with '
            f'--same "{name}={name}".',
            answers | {f"It is another {kind}": {"same": {**same, name: name}}},
        )

    for name in uncaught:
        if plain_name(name) not in settled:
            text = f"The table of catches has no {kind} '{name}'. Is it one of the others?"
            raise question(name, text, get_close_matches(name, rows, len(rows), 0))
    for name, other in permutations(sorted(rows, key=lambda name: len(rows[name])), 2):
        is_open = not {plain_name(name), plain_name(other)} & settled
        if is_open and rows[name].isdisjoint(rows[other]) and is_misspelling(name, other):
            raise question(name, f"Is the {kind} '{name}' the same as '{other}'?", [other])


def matching(name: str, known: Collection[str]) -> str | None:
    """The one of those that it is: spelt alike, or named in it, or nearly spelt alike."""
    words = set(words_of(name))
    for found in (
        [each for each in known if each == name],
        [each for each in known if plain_name(each) == plain_name(name)],
        [each for each in known if set(words_of(each)) <= words],
        [each for each in known if words and words <= set(words_of(each))],
        [each for each in known if is_misspelling(each, name)],
    ):
        if found:
            return found[0] if len(found) == 1 else None
    return None
