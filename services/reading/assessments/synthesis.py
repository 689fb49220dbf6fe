"""Stock Synthesis's Report.sso, from version 3.24 on."""

import re
from collections import Counter
from itertools import takewhile
from pathlib import PurePath

from models.basics.figures import number
from models.errors import InputError

from ..cells import File
from ..formats import check_whole_years
from .imported import Imported, Series

_NUMBER = r"[-+]?\d[\d.]*(?:e[-+]?\d+)?"
# The values with which each of its formulas for fecundity gives the fish's own weight.
_AS_WEIGHT = {
    "eggs/kg_inter": 1,
    "eggs/kg_slope_wt": 0,
    "eggs_scalar": 1,
    "eggs_exp_wt": 1,
    "eggs_intercept": 0,
    "eggs_slope_wt": 1,
}


def read(file: File) -> Imported:
    text = file.content.decode("latin-1").replace("\t", " ")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if durations := _listed(text, "Season_Durations"):
        check_whole_years(12 * sum(map(float, durations)))
    rows = _time_series(text)

    def summed(columns: list[str], season: str = "") -> Series:
        """Over areas and seasons. A season with no spawning has _ for its biomass."""
        totals = Counter[int]()
        for row in rows:
            for cell in (row[name] for name in columns if season in ("", row["Seas"])):
                if cell != "_":
                    totals[int(row["Yr"])] += float(cell)  # type: ignore[assignment]
        return dict(totals)

    def derived(*labels: str) -> tuple[float, float]:
        """The value and its CV, under the first of these labels that it has."""
        for label in labels:
            if found := re.search(rf"(?mi)^ *{label} +({_NUMBER})(?: +({_NUMBER}))?", text):
                value = float(found[1])
                return value, value and float(found[2] or 0) / value
        return 0, 0

    biomass, total = summed(["SpawnBio"]), summed(["Bio_all"], season="1")
    last = max(biomass)
    if ahead := derived(f"S[SP]B_{last + 1}")[0]:
        biomass[last + 1] = ahead
    deaths = [name for name in rows[0] if name.startswith("dead(B):_")]
    others = [f"dead(B):_{fleet}" for fleet in _not_fisheries(text)]
    msy, msy_error = derived("Dead_Catch_MSY", "TotYield_MSY")
    virgin, benchmark = derived("S[SP]B_Virgin")[0], derived("S[SP]B_unfished")[0]
    notes = ["The catch is all that died by fishing, with any discards."]
    if virgin and benchmark and abs(benchmark / virgin - 1) > 0.01:
        notes.append(
            f"The stock level is over SSB_Virgin ({number(virgin, 4)}), and not over the "
            f"SSB_unfished of its benchmark years ({number(benchmark, 4)})."
        )
    outweighs_stock = biomass[last] > 2 * total[last]
    return Imported(
        tool="Stock Synthesis",
        name=PurePath(file.name).stem.replace("Report", "Stock Synthesis run"),
        measure="spawning output" if outweighs_stock or _counts_eggs(text) else "spawning biomass",
        catch=summed([name for name in deaths if name not in others]),
        other_deaths=summed([name for name in deaths if name in others]),
        biomass=biomass,
        total_biomass=total,
        unfished=virgin or benchmark,
        bmsy=derived("S[SP]B_MSY")[0],
        msy=msy,
        msy_error=msy_error,
        biomass_error=derived(f"S[SP]B_{last}")[1],
        notes=tuple(notes),
    )


def _time_series(text: str) -> list[dict[str, str]]:
    """Its rows of the past: one for each area, year and season."""
    header = re.search(r"(?m)^ *Area +(?:Yr|Year) +Era +Seas +Bio_all.*\n", text)
    if not header:
        raise InputError("it has no TIME_SERIES table. Give the Report.sso of a finished run.")
    names = header[0].replace("Year", "Yr", 1).split()
    lines = filter(None, map(str.split, text[header.end() :].split("\n")))
    cells = list[list[str]]()
    for row in lines:
        if not row[0].isdigit():
            return [dict(zip(names, row, strict=False)) for row in cells if row[2] == "TIME"]
        cells.append(row)
    raise ValueError  # it stops within the table


def _listed(text: str, label: str) -> list[str]:
    """What follows a label on its line."""
    found = re.search(rf"(?m)^ *{re.escape(label)}:? +([^#\n]*)", text)
    return found[1].split() if found else []


def _not_fisheries(text: str) -> list[int]:
    """The numbers of the fleets that kill but land nothing: bycatch, predators or a red tide."""
    if errors := _listed(text, "Catch_error(-1_for_bycatch_only)"):  # version 3.24
        return [fleet for fleet, error in enumerate(errors, start=1) if float(error) < 0]
    if table := re.search(r"(?m)^ *Fleet +fleet_type .*\n", text):
        rows = filter(None, map(str.split, text[table.end() :].split("\n", 500)[:500]))
        types = [row[:2] for row in takewhile(lambda row: row[0].isdigit(), rows)]
    else:  # early in 3.30
        types = [pair[::-1] for pair in re.findall(r"(?m)^ *(\d) .*# Fleet:_(\d+)_", text)]
    return [int(fleet) for fleet, kind in types if kind != "1"]


def _counts_eggs(text: str) -> bool:
    """Whether fecundity is anything but weight. Version 3.24 names no formula for it."""
    if _listed(text, "Empirical_wt_at_age(0,1)") == ["1"]:  # no formula is then used
        return False
    stated = re.findall(rf"(?mi)^ *\d+ +(Eggs\S+?)_Fem(?:_GP_\d+)? +({_NUMBER})", text)
    if stated:
        return any(_AS_WEIGHT.get(name.casefold()) != float(value) for name, value in stated)
    return _listed(text, "Fecundity")[:1] not in ([], ["1"])
