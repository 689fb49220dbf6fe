"""Names as they stand in levers and addresses."""

import re
import unicodedata
from collections.abc import Iterable

_SIGNS = {"<=": " le ", ">=": " ge ", "<": " lt ", ">": " gt ", "≤": " le ", "≥": " ge "}


def id_of(name: str) -> str:
    """`Otter>=24` is `otter_ge_24`. It is blank for a name with no Latin letter or figure."""
    for sign, word in _SIGNS.items():
        name = name.replace(sign, word)
    plain = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    return re.sub("[^a-z0-9]+", "_", plain).strip("_")


def ids_of(names: Iterable[str], kind: str, taken: Iterable[str] = ()) -> list[str]:
    """Each is its own. Any that would not be is numbered."""
    used, ids = set(taken), []
    for place, name in enumerate(names, start=1):
        own = id_of(name)
        while not own or own in used:
            own = f"{own or kind}_{place}"
        used.add(own)
        ids.append(own)
    return ids


def within_a_sentence(name: str) -> str:
    """Cod is cod, while Norway pout and COD-NS keep their capitals."""
    return name.lower() if name.istitle() and name.isalpha() else name
