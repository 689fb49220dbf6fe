"""What is in force once a group has adopted a strategy or agreed a limit, as lever values."""

from collections.abc import Mapping

from ..basics.figures import exact, rounded
from ..decisions import Kind
from ..fishery import ADOPTED, STATUS_QUO, Fishery, Preset
from ..levers import Lever, LeverValue
from ..management.rules import RULE_OF_LEVER

CAP_OF: dict[Kind, str] = {"effort": "effort_cap", "catch": "catch_cap"}
# They are how the adopted strategy comes to its limit, which the status quo only holds.
_TOWARDS_THE_LIMIT = {"rule", "catch_cap", "fishing_mortality", "phase_in_years", *RULE_OF_LEVER}


def as_announced(limit: float) -> float:
    """A rule's limit to every whole unit, and at least four digits."""
    return rounded(limit, max(len(f"{limit:.0f}"), 4))


def latest_limits(fishery: Fishery) -> dict[Kind, float]:
    if not fishery.limits_decided:
        return {}
    year, levels = max(fishery.limits_decided.items())
    return {kind: as_announced(x) for kind, x in levels.items()} | dict(fishery.agreed_for(year))


def levers_in_force(fishery: Fishery, declared: Mapping[str, Lever]) -> dict[str, LeverValue]:
    """The latest limits, with the adopted strategy's closures, trigger and other measures."""
    limits, adopted = latest_limits(fishery), fishery.adopted
    levers = {
        name: value
        for name, value in (fishery.presets[ADOPTED].levers if adopted else {}).items()
        if name in declared and name not in _TOWARDS_THE_LIMIT
        if declared[name].decision and declared[name].group != "strategy"
    }
    if adopted and "effort" in limits:
        levers |= as_fished(levers)
    if "catch" not in limits:
        levers.pop("allocation", None)
    return levers | {CAP_OF[kind]: limit for kind, limit in limits.items()}


def as_fished(levers: Mapping[str, LeverValue]) -> dict[str, LeverValue]:
    """A rule's effort limit already allows for unused days and bought boats."""
    changes: dict[str, LeverValue] = {"cap_used_percent": 100.0}
    if levers.get("buyback_boats"):
        changes["buyback_days"] = "within"
    return changes


def sets_its_own_limit(preset: Preset) -> bool:
    """If not, it changes what is in force: by a share, or by some other measure."""
    caps = (str(preset.levers[name]) for name in CAP_OF.values() if name in preset.levers)
    has_rule = preset.levers.get("rule", "fixed") != "fixed"
    return has_rule or "fishing_mortality" in preset.levers or any("%" not in cap for cap in caps)


def preset_as_shown(fishery: Fishery, name: str) -> Preset:
    """Words that were written before a decision must not mislead after it."""
    preset, limits = fishery.presets[name], latest_limits(fishery)
    if not limits or name == ADOPTED:
        return preset

    def amount(kind: Kind) -> str:
        return f"{exact(limits[kind])} {getattr(fishery.units, kind)}".replace(" %", "%")

    if name == STATUS_QUO:
        held = " and ".join(f"the {kind} limit at {amount(kind)}" for kind in limits)
        about = f"Keep {held}, as set for {max(fishery.limits_decided)}."
        return preset.model_copy(update={"about": about})
    for kind, limit in limits.items():
        own = preset.levers.get(CAP_OF[kind])
        if isinstance(own, int | float) and own > limit and "rule" not in preset.levers:
            words = {
                "label": f"{preset.label} (from the old limit)",
                "about": f"{preset.about} That is more than the {amount(kind)} in force.".strip(),
            }
            return preset.model_copy(update=words)
    return preset
