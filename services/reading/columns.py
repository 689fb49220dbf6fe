"""What a column holds, and in which unit, judged from its name."""

import re

from models.fishery import Units

from .table import Role

_YEAR = {"year", "years", "yr", "fy", "fyear", "season", "time", "date", "año", "année", "jahr"}
_STOCK = {"stock", "stockid", "species", "fishery", "taxon"}
_FLEET = {"fleet", "gear", "sector", "method", "area", "region", "zone", "state", "country", "flag"}
_ERROR = {"se", "sd", "cv", "error", "stderr", "sigma"}
_NOT_DATA = {
    "lower",
    "upper",
    "lci",
    "uci",
    "log",
    "ln",
    "bycatch",
    "price",
    "cost",
    "exploitation",
}
_NOT_A_CATCH = {"value", "limit", "tac", "quota", "percent", "pct", "cumulative", "mean", "average"}
_RAW = {"nominal", "raw", "geometric", "geom", "unstandardised", "unstandardized"}
# Words that make two columns versions of one figure, and not two fleets' shares of it.
_VERSIONS = {
    "reported",
    "estimated",
    "official",
    "revised",
    "old",
    "new",
    "adjusted",
    "raw",
    "live",
}
_VERSIONS |= {
    "whole",
    "gutted",
    "number",
    "numbers",
    "weight",
    "predicted",
    "observed",
    "corrected",
}
_WORDS: dict[Role, set[str]] = {
    "survey": {"survey", "acoustic"},
    "index": {"cpue", "lpue", "index", "abundance", "rate", "obsi"},
    "catch": {"catch", "catches", "landings", "landed", "yield", "harvest", "removals", "obsc"},
    "effort": {"effort", "days", "nights", "hours", "hooks", "trips", "boatdays", "hauls", "sets"},
}
_WEIGHTS = {
    "t": "t",
    "mt": "t",
    "tonnes": "t",
    "tons": "tons",
    "kg": "kg",
    "kgs": "kg",
    "lb": "lb",
    "lbs": "lb",
    "pounds": "lb",
}
_EFFORTS = ("days", "nights", "hours", "hooks", "trips")


def words_of(name: str) -> list[str]:
    """`TotalCatch (t)` is total, catch, t."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def names_year(name: str) -> bool:
    return bool(set(words_of(name)) & _YEAR) and role_of(name) == "ignore"


def names_stock(name: str) -> bool:
    return bool(set(words_of(name)) & _STOCK) and role_of(name) == "ignore"


def names_fleet(name: str) -> bool:
    return bool(set(words_of(name)) & _FLEET) and role_of(name) == "ignore"


def role_of(name: str) -> Role:
    words = set(words_of(name))
    per_effort = ("per" in words or "/" in name) and not words & _YEAR
    role = next((role for role, known in _WORDS.items() if words & known), None)
    if role not in ("survey", "index") and per_effort and words & (_WORDS["catch"] | set(_WEIGHTS)):
        role = "index"
    if words & _ERROR:
        # SE is also the south-east: beside a catch it could be either, so it is left for a note.
        return "ignore" if role in ("catch", "effort") else "error"
    if words & _NOT_DATA or (role == "catch" and words & _NOT_A_CATCH):
        return "ignore"
    if role is None and words and words <= {*_WEIGHTS, "tonnage"} - {"t"}:
        return "catch"
    return role or "ignore"


def is_standardised(name: str) -> bool:
    return any(word.startswith(("standardi", "std")) for word in words_of(name))


def is_raw(name: str) -> bool:
    return bool(set(words_of(name)) & _RAW)


def is_total(name: str) -> bool:
    return bool(set(words_of(name)) & {"total", "all", "sum", "combined"})


def owner_of(name: str) -> frozenset[str]:
    """What is left of a name once its role and unit are gone: `trawl`, of `Trawl catch (t)`."""
    general = {*_WEIGHTS, *_ERROR, "of", "in", "per", "day", "boat"}.union(*_WORDS.values())
    return frozenset(words_of(name)) - general


def are_fleets(names: list[str]) -> bool:
    """Whether these catches are plainly parts of one whole: alike but for whose they are."""
    owners = [owner_of(name) for name in names]
    kinds = {(_unit(n, _WEIGHTS), frozenset(words_of(n)) & _WORDS["catch"]) for n in names}
    distinct = all(owners) and len(set(owners)) == len(owners)
    return distinct and len(kinds) == 1 and not any(owner & _VERSIONS for owner in owners)


def units_named(catch: str, effort: str) -> Units:
    """Units are only labels, but for catches in tonnes, whose catch rates are given in kg."""
    in_tonnes = _WEIGHTS.get(catch.casefold().strip()) == "t"
    one_effort = (
        "point of effort"
        if effort.startswith("%")
        else effort
        if effort.startswith("thousand")
        else effort.removesuffix("s")
    )
    return Units(
        catch=catch,
        weight="kg" if in_tonnes else catch,
        weight_per_catch=1000 if in_tonnes else 1,
        effort=effort,
        one_effort=Units().one_effort if effort == Units().effort else one_effort,
    )


def units_of(catch_name: str, effort_name: str) -> Units:
    effort = _unit(effort_name, dict(zip(_EFFORTS, _EFFORTS, strict=True)))
    return units_named(_unit(catch_name, _WEIGHTS) or Units().catch, effort or Units().effort)


def weight_in(name: str) -> str | None:
    return _unit(name, _WEIGHTS)


def _unit(name: str, known: dict[str, str]) -> str | None:
    """With any multiple, as in `catch ('000 t)`. None for a multiple that is not understood."""
    words = words_of(name)
    unit = next((known[word] for word in words if word in known), None)
    multiples = [w for w in words if w.endswith("00") or w.startswith(("thousand", "million"))]
    if unit and multiples in (["000"], ["1000"], ["thousand"], ["thousands"]):
        return f"thousand {unit}"
    return None if multiples else unit
