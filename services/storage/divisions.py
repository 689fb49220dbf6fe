"""A fishery's [[regions]] and [[sectors]]: from its history's columns, or as a form names them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from models.basics.figures import exact
from models.errors import InputError
from models.fishery import SectorCosts
from models.history import Part

from ..reading import File
from ..reading.columns import says, words_of
from ..reading.outlines import outlines_in
from .fields import FieldError, Fields, Settings, with_numbers

ZONES, SECTORS = "regions.named", "sectors.named"
_NAMED = re.compile(r"(.*?)[\s:=]+([\d.]+)\s*%|(.*?)\s*[:=]\s*([\d.]+)")


def with_ids(shares: dict[str, float | None]) -> list[Settings]:
    found: dict[str, Settings] = {}
    for number, (name, share) in enumerate(shares.items(), start=1):
        plain = "_".join(word for word in words_of(name) if word.isascii())[:40]
        while plain in ("", "all", "none", *found):
            plain = f"{plain}_{number}".lstrip("_")
        found[plain] = {"id": plain, "name": name} | ({"share": share} if share else {})
    return list(found.values())


def _as_usual(sector: Settings, has_effort: bool | None) -> Settings:
    """An effort cap cannot bind a sector with no effort on record."""
    is_free = says(sector["name"], "unmanaged") if has_effort is None else not has_effort
    return sector | ({"managed": False} if is_free else {})


def made_by(parts: Sequence[Part]) -> Settings:
    """Only those that a table's own columns or rows make."""
    zones = with_ids(dict.fromkeys(part.zone for part in parts if part.zone))
    sectors = with_ids(dict.fromkeys(part.sector for part in parts if part.sector))
    fishing = {part.sector for part in parts if part.effort is not None}
    usual = [_as_usual(each, each["name"] in fishing if fishing else None) for each in sectors]
    sectors = _some_managed(usual)
    return {key: each for key, each in (("regions", zones), ("sectors", sectors)) if each}


def _some_managed(sectors: list[Settings]) -> list[Settings]:
    if sectors and all("managed" in each for each in sectors):
        del sectors[0]["managed"]
    return sectors


def named(fields: Fields, path: str) -> list[Settings]:
    """`North 60%, South 40%`, or the names alone."""
    shares: dict[str, float | None] = {}
    for entry in filter(None, map(str.strip, re.split(r"[,;\n]", fields.get(path) or ""))):
        found = _NAMED.fullmatch(entry)
        name, percent = (found[1] or found[3], found[2] or found[4]) if found else (entry, None)
        is_share = re.fullmatch(r"\d+\.?\d*", percent or "1") and 0 < float(percent or 1) <= 100
        if not (name and is_share) or name in shares or re.fullmatch(r"[\d.]+ ?%", name):
            raise FieldError(
                f"'{entry[:40]}' is not understood. Name each once, with any share after it, as in "
                "North 60%, South 40%.",
                path,
            )
        shares[name[:60]] = float(percent) / 100 if percent else None
    return with_ids(shares)


def sectors_in(fields: Fields, made: Settings) -> list[Settings]:
    """As they stand before anything is chosen for each. `made` is what the table makes."""
    if recorded := made.get("sectors"):
        return list(recorded)
    sectors = [_as_usual(each, None) for each in named(fields, SECTORS)]
    left = 1 - sum(each.get("share", 1) for each in sectors)
    if sectors and left > 0.021:
        name = "Others" if any(each["id"] == "commercial" for each in sectors) else "Commercial"
        sectors.insert(0, {"id": name.lower(), "name": name, "share": round(left, 6)})
    return _some_managed(sectors)


def with_fleets(made: Settings, fields: Fields, fleets: list[Settings]) -> Settings:
    """An assessment's fleets are the sectors, unless the table or the form has others."""
    has_own = made.get("sectors") or (fields.get(SECTORS) or "").strip()
    return made | {"sectors": fleets} if fleets and not has_own else made


def add_to(settings: Settings, fields: Fields, made: Settings, map_: File | None) -> None:
    """A zone or sector that was saved keeps its id, and whatever the form does not show."""
    zones = named(fields, ZONES) or made.get("regions", [])
    sectors = [each | _chosen(each["id"], fields) for each in sectors_in(fields, made)]
    for key, stated, shown in (
        ("regions", zones, {"share"}),
        ("sectors", sectors, {"share", "managed", "costs"}),
    ):
        before = {each["name"]: each for each in settings.pop(key, [])}
        for each in stated:
            each |= {k: v for k, v in before.get(each["name"], {}).items() if k not in shown}
        settings |= {key: stated} if stated else {}
    if map_ and zones:
        for zone, outline in zip(zones, outlines_of(map_, zones).values(), strict=True):
            zone["outline"] = outline
    mixing = with_numbers(fields, "model.mixing").get("model.mixing")
    settings["model"].pop("mixing", None)
    if mixing is not None and len(zones) > 1:
        if mixing > 100:
            raise FieldError("Mixing is a percentage, from 0 to 100.", "model.mixing")
        settings["model"]["mixing"] = mixing / 100


def outlines_of(map_: File, zones: Iterable[Settings]) -> dict[str, Any]:
    try:
        return outlines_in(map_, [zone["name"] for zone in zones])
    except InputError as error:
        raise FieldError(str(error), ZONES) from None


def _chosen(sector: str, fields: Fields) -> Settings:
    paths = {name: f"sector.{sector}.{name}" for name in SectorCosts.model_fields}
    numbers, chosen = with_numbers(fields, *paths.values()), dict[str, Any]()
    own = {name: numbers[path] for name, path in paths.items() if numbers.get(path) is not None}
    if managed := fields.get(f"sector.{sector}.managed"):
        chosen["managed"] = managed == "yes"
    if costs := fields.get(f"sector.{sector}.costs"):
        chosen["costs"] = own or "fishery" if costs == "yes" else "none"
    return chosen


def fields_of(settings: Settings, made: Settings) -> Fields:
    """The form's fields, for a saved fishery."""

    def text(key: str) -> str:
        stated = settings.get(key, [])
        if key in made and not any("share" in each for each in stated):
            return ""
        shares = (f" {exact(round(100 * e['share'], 6))}%" if "share" in e else "" for e in stated)
        return ", ".join(e["name"] + share for e, share in zip(stated, shares, strict=True))

    mixing = settings.get("model", {}).get("mixing")
    fields: Fields = {ZONES: text("regions"), SECTORS: text("sectors")}
    fields["model.mixing"] = None if mixing is None else exact(round(100 * mixing, 6))
    for each in settings.get("sectors", []):
        path, costs = f"sector.{with_ids({each['name']: None})[0]['id']}", each.get("costs")
        fields[f"{path}.managed"] = "yes" if each.get("managed", True) else "no"
        fields[f"{path}.costs"] = costs and ("no" if costs == "none" else "yes")
        fields |= {f"{path}.{n}": x for n, x in (costs if isinstance(costs, dict) else {}).items()}
    return fields
