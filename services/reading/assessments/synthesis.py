"""Stock Synthesis's Report.sso, from version 3.24 on."""

import re
from collections import Counter
from itertools import takewhile
from pathlib import PurePath

from models.errors import InputError

from ..cells import File
from .imported import Imported, Series

_NUMBER = r"[-+]?\d[\d.]*(?:e[-+]?\d+)?"


def read(file: File) -> Imported:
    text = file.content.decode("latin-1").replace("\r", "")
    header = re.search(r"(?m)^ *Area +(?:Yr|Year) +Era +Seas +Bio_all.*\n", text)
    if not header:
        raise InputError("it has no TIME_SERIES table. Give the Report.sso of a finished run.")
    names, lines = header[0].split(), text[header.end() :].split("\n")
    cells = list(takewhile(lambda row: row and row[0].isdigit(), map(str.split, lines)))
    if len(cells) >= len(lines) - 1:
        raise ValueError  # it stops within the table
    rows = [dict(zip(names, row, strict=False)) for row in cells if row[2] == "TIME"]

    def summed(pattern: str, season: str = "") -> Series:
        """Over areas, fleets and seasons. A season with no spawning has _ for its biomass."""
        totals = Counter[int]()
        for row in rows:
            for name, cell in row.items():
                if re.fullmatch(pattern, name) and cell != "_" and season in ("", row["Seas"]):
                    totals[int(row[names[1]])] += float(cell)  # type: ignore[assignment]
        return dict(totals)

    def derived(*labels: str) -> tuple[float, float]:
        """The value and its CV, under the first of these labels that it has."""
        for label in labels:
            if found := re.search(rf"(?mi)^ *{label} +({_NUMBER}) +({_NUMBER})?", text):
                value = float(found[1])
                return value, value and float(found[2] or 0) / value
        return 0, 0

    biomass = summed("SpawnBio")
    in_eggs = re.search(r"(?m)^Fecundity: [2-5]", text)
    msy, msy_error = derived("Dead_Catch_MSY", "TotYield_MSY")
    return Imported(
        tool="Stock Synthesis",
        name=PurePath(file.name).stem.replace("Report", "Stock Synthesis run"),
        measure="spawning output" if in_eggs else "spawning biomass",
        catch=summed(r"dead\(B\):_\d+"),
        biomass=biomass,
        total_biomass=summed("Bio_all", season="1"),
        unfished=derived("S[SP]B_unfished", "S[SP]B_Virgin")[0],
        bmsy=derived("S[SP]B_MSY")[0],
        msy=msy,
        msy_error=msy_error,
        biomass_error=derived(f"S[SP]B_{max(biomass)}")[1],
        notes=("The catch is all that died by fishing, with any discards.",),
    )
