"""What follows from a TAC on record: the limit in force, and the usual options for a quota."""

from models.basics.figures import exact
from models.basics.language import (
    noted,
)
from models.fishery import STATUS_QUO
from models.management.benchmarks import Benchmarks

from ..reading.tacs import Tac
from .fields import Settings

_FIFTH_LESS = "fishing-fifth-less"
# Not F, much of which may be a bycatch that no limit binds.
_LESS_EFFORT = {
    "label": noted("Fish a fifth less hard"),
    "about": noted("Each fleet that is managed fishes a fifth less than today."),
    "levers": {"effort_cap": "80%"},
}
_AT_PROXY = {
    "about": noted("Fish at the rate that stands in for Fmsy."),
    "levers": {"catch_cap": "none", "fishing_mortality": "fmsy"},
}
_ICES_RULE = {
    "label": noted("ICES MSY rule"),
    "about": noted("Fish at Fmsy, and less hard while the stock is under Btrigger."),
    "levers": {"catch_cap": "none", "rule": "ices-msy"},
}
_FORTY_TEN = {
    "label": noted("40-10 rule"),
    "about": noted(
        "Take the overfishing limit less a buffer, and less while the stock is under 40%."
    ),
    "levers": {"catch_cap": "none", "rule": "40-10"},
}


def with_limit(settings: Settings, last: Tac | None) -> Settings:
    """The last TAC is the limit in force, unless the settings say otherwise."""
    levers = settings.get("levers", {})
    if last is None or settings.get("managed_by") == "effort" or not isinstance(levers, dict):
        return settings
    return {"managed_by": "catch", **settings, "levers": {"catch_cap": last.catch, **levers}}


def presets(limit: float | None, unit: str, own: Benchmarks | None = None) -> Settings:
    """The status quo comes first. `own` are the points of an assessment by age."""
    if own is None:
        return _usual(limit, unit)
    options = _usual(limit, unit)
    if _FIFTH_LESS in options:
        options[_FIFTH_LESS] = _LESS_EFFORT
    if own.proxy:
        options["fmsy"] = {"label": own.fmsy_name, **_AT_PROXY}
    return options


def own_rules(own: Benchmarks | None) -> Settings:
    """Those that an assessment's reference points are meant for."""
    options: Settings = {}
    if own and own.has_ices_points:
        options["ices-rule"] = _ICES_RULE
    if own and own.has_ofl:
        options["forty-ten"] = _FORTY_TEN
    return options


def _usual(limit: float | None, unit: str) -> Settings:
    fmsy = {
        "label": "Fmsy",
        "about": noted("Take the share of the stock that gives the largest lasting catch."),
        "levers": {"catch_cap": "none", "fishing_mortality": "fmsy"},
    }
    if limit is None:
        return {
            STATUS_QUO: {
                "label": "Status quo",
                "about": noted("Fish as hard as in the last year."),
            },
            _FIFTH_LESS: {
                "label": noted("Fish a fifth less hard"),
                "about": noted("Take a share of the stock that is a fifth smaller than today's."),
                "levers": {"fishing_mortality": "80%"},
            },
            "fmsy": fmsy,
        }
    kept = {"label": noted("Roll over"), "about": f"Keep the catch limit at {exact(limit)} {unit}."}
    if limit == 0:
        return {STATUS_QUO: kept, "fmsy": fmsy}
    return {
        STATUS_QUO: kept,
        "plus-15": {
            "label": "+15%",
            "about": noted("Raise the catch limit by 15%."),
            "levers": {"catch_cap": "115%"},
        },
        "minus-15": {
            "label": "−15%",
            "about": noted("Cut the catch limit by 15%."),
            "levers": {"catch_cap": "85%"},
        },
        "fmsy": fmsy,
    }


def is_usual(name: str, preset: Settings) -> bool:
    """Whether a saved option is one of those above, as it was made."""
    if name == "fmsy" and preset == {"label": preset.get("label"), **_AT_PROXY}:
        return True
    usual = (presets(1, "").get(name), presets(None, "").get(name))
    return name != STATUS_QUO and preset in (*usual, _LESS_EFFORT, _ICES_RULE, _FORTY_TEN)
