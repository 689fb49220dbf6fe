"""What a column holds, and in which unit, judged from its name. The words are in names.toml."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from models.fishery import Units

from .table import Role


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    bare = "".join(c for c in unicodedata.normalize("NFD", name) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).casefold()))


def words_of(name: str) -> list[str]:
    """`TotalCatch (t)` is total, catch, t. Accents are dropped."""
    return list(_words(name))


def word_lists(table: str) -> dict[str, frozenset[str]]:
    return {kind: frozenset(_words(text)) for kind, text in _NAMES[table].items()}


def phrases_of(table: str) -> dict[str, str]:
    """Each whole heading, as its words, with what it means."""
    return {" ".join(_words(text)): kind for kind, texts in _NAMES[table].items() for text in texts}


_NAMES = tomllib.loads(Path(__file__).with_name("names.toml").read_text(encoding="utf-8"))
WORDS, LOGBOOK_WORDS = word_lists("words"), word_lists("logbook")
_SHORT, _WEIGHTS, _EFFORTS = (
    {word: meaning for meaning, text in _NAMES[table].items() for word in _words(text)}
    for table in ("short", "weights", "efforts")
)
_MONTHS = {w: n for text in _NAMES["months"].values() for n, w in enumerate(_words(text), 1)}
KILOGRAMS = {"t": 1000, "thousand t": 1e6, "kg": 1, "lb": 0.45359237, "thousand lb": 453.59237}
# As in L95, 97.5% and q025.
_QUANTILE = re.compile(
    r"(?i)(?<![a-z])[lu][bcl]{0,2}[ _.]?(80|90|95|99)(?!\d)"
    r"|(?<![a-z])[qp][ _.]?(0?5|10|90|95|0?2[._]?5|97[._]?5)(?!\d)"
    r"|(?<!\d)((80|90|95|10|5) ?%|2\.5|97\.5)(?!\d)"
)
_LEVELS = {"95", "90", "80", "5", "97", "limit", "confidence", "interval"}
_LINKING = ("de", "des", "du", "da", "das", "of")
_DATA: tuple[Role, ...] = ("survey", "index", "catch", "effort")
_GENERAL = frozenset({*_WEIGHTS, "of", "in", "de", "day", "boat", "metric"}).union(
    *(WORDS[kind] for kind in (*_DATA, "error", "rate", "per"))
)


def says(name: str, *kinds: str) -> bool:
    return any(WORDS[kind].intersection(_words(name)) for kind in kinds)


def _short(name: str) -> str:
    return _SHORT.get("".join(word for word in _words(name) if not word.isdecimal()), "")


def names_year(name: str) -> bool:
    return (says(name, "year") or _short(name) == "year") and role_of(name) == "ignore"


def times_an_index(name: str) -> bool:
    """As `year.index1` and `timeI` do."""
    words = [word for word in _words(name) if not word.isdecimal()]
    of_index = says(name, "index", "survey") and len(words) == 2 and says(name, "year")
    return of_index or "".join(words) == "timei"


def names(kind: str, name: str) -> bool:
    """Whether it labels rows by `stock`, `fleet`, `month` or `unit`."""
    return says(name, kind) and role_of(name) == "ignore" and not says(name, "never", "tac")


def labelled_by(name: str) -> str:
    """`month`, `zone` or `fleet`, for a column that tells a year's rows apart."""
    if names("month", name):
        return "month"
    return ("zone" if says(name, "zone") else "fleet") * names("fleet", name)


def only_names_stock(name: str) -> bool:
    """`Species name` does, and `Stock size` does not."""
    return says(name, "stock") and owner_of(name) <= WORDS["stock"] | WORDS["label"] | {"3"}


def month_in(name: str) -> int:
    """From 1, for `3`, `Mar`, `mars` or `M03`; otherwise 0."""
    common = {*_GENERAL, *WORDS["month"], *WORDS["total"], "m", "x"}
    words = [word for word in _words(name) if word not in common]
    if len(words) != 1:
        return 0
    if words[0].isdecimal():
        return int(words[0]) if len(words[0]) < 3 and int(words[0]) <= 12 else 0
    return _MONTHS.get(words[0][:4]) or _MONTHS.get(words[0][:3], 0)


def _plain(text: str) -> str:
    words = (word.removesuffix("s") for word in _words(text) if word not in _LINKING)
    return f" {' '.join(words)} "


_TAC_PHRASES = {_plain(phrase): phrase for phrase in _NAMES["phrases"]["tac"]}


def _beside_tac(name: str) -> frozenset[str] | None:
    """The other words of a name that speaks of a TAC at all."""
    phrases = [phrase for plain, phrase in _TAC_PHRASES.items() if plain in _plain(name)]
    if not (phrases or says(name, "tac")):
        return None
    own = _plain(" ".join(phrases)).split()
    return frozenset(w for w in _words(name) if w.removesuffix("s") not in own) - WORDS["tac"]


def _is_tac(name: str) -> bool:
    """`Agreed TAC (t/year)` is, and `TAC uptake`, `Catch/TAC` and `Quota year` are not."""
    name = re.sub(r"(?i)(/|\b(per|a|par|por) ) ?(year|yr|an|a[ñn]o)\b", "", name)
    others = _beside_tac(name)
    if others is None or "%" in name:
        return False
    rest = " ".join(others - {"limit"})
    is_other = says(rest, "not_a_tac", "not_a_catch", "never", "discard", "rate", "error", *_DATA)
    return not (is_other or says(rest, "year", "month", "unit"))


def tac_owner(name: str) -> frozenset[str]:
    return (_beside_tac(name) or frozenset()) - _GENERAL - WORDS["agreed"]


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role:
    """A name that shows nothing is not used."""
    if _is_tac(name):
        return "tac"
    words = set(_words(name))
    role: Role = next((r for r in _DATA if says(name, r) or _short(name) == r), "ignore")
    is_ratio = (says(name, "per") or "/" in name) and not says(name, "year")
    is_ratio &= bool(words & (WORDS["catch"] | set(_WEIGHTS)))
    if role == "index" and says(name, "effort") and not (is_ratio or words & {"cpue", "lpue"}):
        role = "effort"  # an index of effort
    elif role not in ("survey", "index") and (is_ratio or says(name, "rate")):
        others = words - WORDS["rate"] - set(_WEIGHTS)
        of_catch = others & WORDS["catch"] - {"harvest"}
        role = "index" if is_ratio or not others or of_catch else "ignore"
    if says(name, "error"):
        # SE is also the south-east: beside a catch it could be either, so it is left for a note.
        return "ignore" if role in ("catch", "effort") else "error"
    if is_never_data(name) or (role == "catch" and says(name, "not_a_catch")):
        return "ignore"
    weighs = words - {"metric", "live", "weight", "whole"}
    if role == "ignore" and weighs and weighs <= {*_WEIGHTS, "tonnage"} - {"t"}:
        return "catch"
    return role


def names_bound(name: str) -> bool:
    return says(name, "bound") or bool(_QUANTILE.search(name))


def bounded(name: str) -> frozenset[str]:
    """Whose bound it would be: `ibts`, of `IBTS survey L95`."""
    return owner_of(_QUANTILE.sub(" ", name)) - WORDS["bound"] - _LEVELS


def _is_detail(name: str) -> bool:
    """`Survey depth (m)` and `Number of survey hauls` are. `Fixed station survey` is not."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", name)
    words = [word for word in _words(bare) if word not in ("m", "km", "nm", "cm")]
    if not says(bare, "survey", "index") or says(bare, "per") or "/" in bare or weight_in(bare):
        return False
    details = WORDS["detail"] if says(bare, "index") else WORDS["detail"] | WORDS["effort"]
    before_of = [word for word, after in pairwise(words) if after in ("in", *_LINKING)]
    return bool(details.intersection([words[-1], *before_of]))


def is_never_data(name: str) -> bool:
    is_bound = names_bound(name) and not bounded(name)
    is_unit = says(name, "unit") and not (says(name, "per") or "/" in name or weight_in(name))
    is_f = _words(name)[:1] == ("f",) and not says(name, "index", "survey")
    is_unit &= not any(map(str.isdecimal, _words(name))) and "(" not in name
    is_other = says(name, "never", "discard") or _beside_tac(name) is not None
    return is_other or _is_detail(name) or is_bound or is_unit or is_f or times_an_index(name)


def is_unknown(name: str) -> bool:
    """Whether its name says nothing at all about it."""
    labels = says(name, "year", "month", "not_a_catch") and not says(name, "value")
    return role_of(name) == "ignore" and not (is_never_data(name) or labels or says(name, "error"))


def is_standardised(name: str) -> bool:
    return any(w.startswith(("standardi", "std", "estandari", "padroni")) for w in _words(name))


def owner_of(name: str) -> frozenset[str]:
    """What is left of a name once its role and unit are gone: `trawl`, of `Trawl catch (t)`."""
    numbers = [word for word in _words(name) if word.isdecimal()]
    in_order = {" ".join(numbers)} if numbers else set()  # zone 1, fleet 2 is not zone 2, fleet 1
    return frozenset(_words(name)) - _GENERAL | in_order


def are_fleets(names: list[str]) -> bool:
    """Whether these catches are plainly parts of one whole: alike but for whose they are."""
    owners = [owner_of(name) for name in names]
    kinds = {(weight_in(n), WORDS["catch"].intersection(_words(n))) for n in names}
    distinct = all(owners) and len(set(owners)) == len(owners)
    # `Total commercial` may hold `Trawl`, but it cannot hold `Recreational`.
    overlap = any(says(n, "total") for n in names) and not all(says(n, "sector") for n in names)
    alike = len(kinds) == 1 and not any(owner & WORDS["version"] for owner in owners)
    return distinct and alike and not overlap


def units_named(catch: str, effort: str) -> Units:
    """Units are only labels, but for catches in tonnes, whose catch rates are given in kg."""
    in_tonnes = _WEIGHTS.get(catch.casefold().strip()) == "t"
    one_effort = effort if effort.startswith("thousand") else effort.removesuffix("s")
    if effort.startswith("%"):
        one_effort = "point of effort"
    return Units(
        catch=catch,
        weight="kg" if in_tonnes else catch,
        weight_per_catch=1000 if in_tonnes else 1,
        effort=effort,
        one_effort=Units().one_effort if effort == Units().effort else one_effort,
    )


def units_of(catch_name: str, effort_name: str) -> Units:
    effort = _unit(effort_name, _EFFORTS)
    return units_named(_unit(catch_name, _WEIGHTS) or Units().catch, effort or Units().effort)


def weight_in(name: str) -> str | None:
    return _unit(name, _WEIGHTS)


def in_unit_of(unit: str | None, other: str | None) -> float | None:
    """What turns the first unit into the second: 1 if either is unstated, and None if unknown."""
    if not (unit and other) or unit == other:
        return 1
    return KILOGRAMS[unit] / KILOGRAMS[other] if {unit, other} <= KILOGRAMS.keys() else None


def _unit(name: str, known: dict[str, str]) -> str | None:
    """With any multiple, as in `catch ('000 t)`. None for a multiple that is not understood."""
    words = words_of(re.sub(r"(?i)\b(kt|kilotonnes?)\b|10\^?3 ?t\b", "thousand t", name))
    unit = next((known[word] for word in words if word in known), None)
    unit = "t" if unit == "tons" and "metric" in words else unit
    multiples = [w for w in words if w.endswith("00") or w.startswith(("thousand", "million"))]
    if unit and multiples in (["000"], ["1000"], ["thousand"], ["thousands"]):
        return f"thousand {unit}"
    return None if multiples else unit
