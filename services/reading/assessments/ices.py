"""The XML of ICES Stock Assessment Graphs."""

import math
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from models.assessments.stand_in import Measure
from models.errors import InputError

from ..cells import File
from ..columns import KILOGRAMS, weight_in, words_of
from .imported import Imported, Series

_PARTS_OF_CATCH = ("landings", "discards", "landingsbms", "ibc", "unallocated_removals")
_NO_WEIGHT = {"index", "indicator", "relative", "ratio", "survey", "per", "proxy", "bmsy", "trend"}
_FISHABLE = {"exploitable", "harvestable", "fishable", "reference", "cm"}


def is_ices(content: bytes) -> bool:
    plain = content.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return plain.startswith(b"<") and bool(re.search(rb"<(Fish_Data|StockSize)\b", plain))


def _fields(element: Element) -> dict[str, str]:
    pairs = ((child.tag.rpartition("}")[2], (child.text or "").strip()) for child in element)
    return {name.casefold(): text for name, text in pairs if text not in ("", "NA")}


def _measure(description: str) -> Measure | None:
    """None for an index, a ratio or a count, such as `Biomass index` or `B/Bmsy`."""
    words = set(words_of(description))
    if "/" in description or words & _NO_WEIGHT:
        return None
    if "ssb" in words or ("biomass" in words and words & {"spawning", "spawner", "mature"}):
        return "spawning biomass"
    if words & {"biomass", "tsb"} or re.fullmatch(r"B ?\d+ ?(cm)?\+", description):
        return "fishable biomass" if words & _FISHABLE else "total biomass"
    return None


def _in_tonnes(unit: str) -> float | None:
    """ICES's tons are metric, and it often leaves the unit blank."""
    weight = weight_in(f"metric {unit or 't'}") if "/" not in unit else None
    return KILOGRAMS[weight] / 1000 if weight in KILOGRAMS and weight else None


def read(file: File) -> Imported:
    try:
        records = [_fields(each) for each in ElementTree.fromstring(file.content).iter()]
    except ParseError:
        raise ValueError from None
    about = {name: text for fields in reversed(records) for name, text in fields.items()}
    rows = [fields for fields in records if "year" in fields]
    if len({row["year"] for row in rows}) < len(rows):
        raise InputError("it lists a year twice. Give one assessment of one stock.")

    def column(name: str, scale: float = 1) -> Series:
        found = {int(row["year"]): scale * float(row[name]) for row in rows if name in row}
        return {year: value for year, value in found.items() if math.isfinite(value)}

    kind = about.get("stocksizedescription", "SSB")
    units = [about.get(name, "") for name in ("stocksizeunits", "catcheslandingsunits")]
    measure, (of_stock, of_catch) = _measure(kind), map(_in_tonnes, units)
    if not (measure and of_stock and of_catch):
        raise InputError(
            f"its stock size is '{kind[:40]}' in '{units[0][:20]}', and its catch is in "
            f"'{units[1][:20]}'. Trynet needs both in tonnes. Give them as a table instead, with "
            "the stock size as a survey, and fit that."
        )
    parts, stated = (
        [column(name, of_catch) for name in _PARTS_OF_CATCH],
        column("catches", of_catch),
    )
    catch = {year: sum(part.get(year, 0) for part in parts) for year in parts[0]} | stated
    biomass, low, high = (column(f"{end}stocksize", of_stock) for end in ("", "low_", "high_"))
    last = max(catch.keys() & biomass.keys(), default=0)
    score = 1.645 if "90" in about.get("confidenceintervaldefinition", "") else 1.96
    fishing, at_msy = column("fishingpressure").get(last), float(about.get("fmsy", 0))
    has_range = low.get(last, 0) > 0 and last in high
    notes = [f"Its stock size is '{kind[:40]}'."]
    if catch != stated:
        notes.append(
            "Where it gives no catch, that is its landings, with any discards, landings below the "
            "minimum size, industrial bycatch and unallocated removals."
        )
    if "msybtrigger" in about:
        notes.append("MSYBtrigger is not Bmsy, and is not used.")
    return Imported(
        tool="ICES",
        name=about.get("stockcode") or about.get("fishstock") or about.get("stockkeylabel", ""),
        measure=measure,
        catch=catch,
        biomass=biomass,
        total_biomass=column("tbiomass", of_stock),
        f_over_fmsy=fishing / at_msy if fishing and at_msy else None,
        biomass_error=math.log(high[last] / low[last]) / (2 * score) if has_range else None,
        notes=tuple(notes),
    )
