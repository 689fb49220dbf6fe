"""The XML of ICES Stock Assessment Graphs."""

import math
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from models.errors import InputError

from ..cells import File
from .imported import Imported, Series

_TONNES = ("", "t", "tonnes", "tons", "tonne")


def is_ices(content: bytes) -> bool:
    plain = content.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return plain.startswith(b"<") and bool(re.search(rb"<(Fish_Data|StockSize)\b", plain))


def _fields(element: Element) -> dict[str, str]:
    pairs = ((child.tag.rpartition("}")[2], (child.text or "").strip()) for child in element)
    return {name.casefold(): text for name, text in pairs if text not in ("", "NA")}


def read(file: File) -> Imported:
    try:
        records = [_fields(each) for each in ElementTree.fromstring(file.content).iter()]
    except ParseError:
        raise ValueError from None
    about = {name: text for fields in reversed(records) for name, text in fields.items()}
    rows = [fields for fields in records if "year" in fields]
    if len({row["year"] for row in rows}) < len(rows):
        raise InputError("it lists a year twice. Give one assessment of one stock.")

    def column(name: str) -> Series:
        found = {int(row["year"]): float(row[name]) for row in rows if name in row}
        return {year: value for year, value in found.items() if math.isfinite(value)}

    kind = about.get("stocksizedescription", "SSB")
    spawning = bool(re.fullmatch(r"ssb|spawning.*biomass", kind.casefold()))
    units = [about.get(name, "") for name in ("stocksizeunits", "catcheslandingsunits")]
    is_weight = spawning or re.fullmatch(r"tsb|(total |stock )*biomass", kind.casefold())
    if not is_weight or any(unit.casefold() not in _TONNES for unit in units):
        raise InputError(
            f"its stock size is '{kind[:40]}' in '{units[0][:20]}', and its catch is in "
            f"'{units[1][:20]}'. Trynet needs both in tonnes. Give them as a table instead, with "
            "the stock size as a survey, and fit that."
        )
    discards, stated = column("discards"), column("catches")
    catch = {y: landed + discards.get(y, 0) for y, landed in column("landings").items()} | stated
    biomass, low, high = (column(f"{end}stocksize") for end in ("", "low_", "high_"))
    last = max(catch.keys() & biomass.keys(), default=0)
    score = 1.645 if "90" in about.get("confidenceintervaldefinition", "") else 1.96
    fishing, at_msy = column("fishingpressure").get(last), float(about.get("fmsy", 0))
    has_range = low.get(last, 0) > 0 and last in high
    return Imported(
        tool="ICES",
        name=about.get("stockcode") or about.get("fishstock") or about.get("stockkeylabel", ""),
        measure="spawning biomass" if spawning else "total biomass",
        catch=catch,
        biomass=biomass,
        total_biomass=column("tbiomass"),
        f_over_fmsy=fishing / at_msy if fishing and at_msy else None,
        biomass_error=math.log(high[last] / low[last]) / (2 * score) if has_range else None,
        notes=(
            *["Where it gives no catch, landings and any discards are used."] * (catch != stated),
            *["MSYBtrigger is not Bmsy, and is not used."] * ("msybtrigger" in about),
        ),
    )
