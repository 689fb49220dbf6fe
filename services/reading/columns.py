"""What a column holds, and in which unit, judged from its name."""

import re
from typing import Literal

from models.fishery import Units

Role = Literal["year", "catch", "effort", "index", "ignore"]

_NOT_DATA = {"se", "sd", "cv", "error", "lower", "upper", "log", "ln", "bycatch"}
_WORDS: dict[Role, set[str]] = {
    "index": {"cpue", "lpue", "index", "abundance", "survey", "rate"},
    "catch": {"catch", "catches", "landings", "landed", "yield", "harvest", "removals"},
    "effort": {"effort", "days", "nights", "hours", "hooks", "trips", "boatdays"},
    "year": {"year", "years", "yr", "fyear", "season", "time"},
}
_WEIGHTS = {
    "t": "t",
    "mt": "t",
    "tonnes": "t",
    "tons": "t",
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


def role_of(name: str) -> Role:
    words = set(words_of(name))
    if words & _NOT_DATA:
        return "ignore"
    per_effort = ("per" in words or "/" in name) and not words & _WORDS["year"]
    if per_effort and words & (_WORDS["catch"] | set(_WEIGHTS)):
        return "index"
    return next((role for role, known in _WORDS.items() if words & known), "ignore")


def is_standardised(name: str) -> bool:
    return any(word.startswith(("standardi", "std")) for word in words_of(name))


def units_of(catch_name: str, effort_name: str | None, last_year_fished: int) -> Units:
    """Units are only labels, but for catches in tonnes, whose catch rates are given in kg."""
    units = Units().model_dump()
    if weight := _unit(catch_name, _WEIGHTS):
        units |= {"catch": weight, "weight": weight}
        if weight == "t":
            units |= {"weight": "kg", "weight_per_catch": 1000}
    if effort_name is None:
        units |= {"effort": f"% of {last_year_fished} effort", "one_effort": "point of effort"}
    elif effort := _unit(effort_name, dict(zip(_EFFORTS, _EFFORTS, strict=True))):
        units |= {"effort": effort, "one_effort": effort.removesuffix("s")}
    return Units.model_validate(units)


def _unit(name: str, known: dict[str, str]) -> str | None:
    """None where a multiple, as in `catch ('000 t)`, would make the plain unit wrong."""
    words = words_of(name)
    if any(word.endswith("00") or word.startswith(("thousand", "million")) for word in words):
        return None
    return next((known[word] for word in words if word in known), None)
