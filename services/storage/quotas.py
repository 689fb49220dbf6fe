"""What follows from a TAC on record: the limit in force, and the usual options for a quota."""

from models.basics.figures import exact
from models.fishery import STATUS_QUO

from ..reading.tacs import Tac
from .fields import Settings


def with_limit(settings: Settings, last: Tac | None) -> Settings:
    """The last TAC is the limit in force, unless the settings say otherwise."""
    levers = settings.get("levers", {})
    if last is None or settings.get("managed_by") == "effort" or not isinstance(levers, dict):
        return settings
    return {"managed_by": "catch", **settings, "levers": {"catch_cap": last.catch, **levers}}


def presets(limit: float | None, unit: str) -> Settings:
    """The status quo comes first."""
    fmsy = {
        "label": "Fmsy",
        "about": "Take the share of the stock that gives the largest lasting catch.",
        "levers": {"catch_cap": "none", "fishing_mortality": "fmsy"},
    }
    if limit is None:
        return {
            STATUS_QUO: {"label": "Status quo", "about": "Fish as hard as in the last year."},
            "fishing-fifth-less": {
                "label": "Fish a fifth less hard",
                "about": "Take a share of the stock that is a fifth smaller than today's.",
                "levers": {"fishing_mortality": "80%"},
            },
            "fmsy": fmsy,
        }
    kept = {"label": "Roll over", "about": f"Keep the catch limit at {exact(limit)} {unit}."}
    if limit == 0:
        return {STATUS_QUO: kept, "fmsy": fmsy}
    return {
        STATUS_QUO: kept,
        "plus-15": {
            "label": "+15%",
            "about": "Raise the catch limit by 15%.",
            "levers": {"catch_cap": "115%"},
        },
        "minus-15": {
            "label": "−15%",
            "about": "Cut the catch limit by 15%.",
            "levers": {"catch_cap": "85%"},
        },
        "fmsy": fmsy,
    }


def is_usual(name: str, preset: Settings) -> bool:
    """Whether a saved option is one of those above, as it was made."""
    return name != STATUS_QUO and preset in (presets(1, "").get(name), presets(None, "").get(name))
