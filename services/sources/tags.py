"""Estimates from users' tags, and the simulated example."""

import hashlib
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, Any

import numpy as np
from pydantic import Field, ValidationError

from models.analyses.tags.analysis import Findings, Windows, analyse
from models.analyses.tags.mortality import Split, split
from models.analyses.tags.records import Effort, Tags, TooLittle
from models.analyses.tags.regions import in_bands, in_outlines
from models.analyses.tags.simulated import simulated
from models.errors import InputError, SettingError
from models.fishery import Fishery

from .. import jobs
from ..reading import File
from ..reading.table import csv_of
from ..reading.tag_tables import TagOptions, tables_in
from ..reading.tags import read_tags

SIMULATED = "Simulated"  # begins the names of the example's files


class Choices(TagOptions):
    """All that a user may set. docs/tags.md describes each."""

    growth_days: float = Field(default=Windows.growth_days, ge=0, le=3650)
    mixing_days: float = Field(default=Windows.mixing_days, ge=0, le=3650)
    most_days: float | None = Field(default=None, gt=0, le=40_000)
    class_width: float | None = Field(default=None, ge=0.01, le=1000)
    bands: tuple[Annotated[float, Field(ge=-90, le=90)], ...] = ()
    natural_mortality: float | None = Field(default=None, ge=0.01, le=20)
    reporting: float | None = Field(default=None, ge=1, le=100)  # per cent

    @property
    def windows(self) -> Windows:
        return Windows(self.growth_days, self.mixing_days, self.most_days, self.class_width)


def choices_from(given: Mapping[str, Any], labels: Mapping[str, str] | None = None) -> Choices:
    """Blanks keep their defaults. A fault is named by its label, or else by its flag."""
    stated = {key: value for key, value in given.items() if value not in (None, "")}
    if isinstance(stated.get("bands"), str):
        stated["bands"] = stated["bands"].replace("−", "-").replace(",", " ").split()
    try:
        choices = Choices.model_validate(stated)
    except ValidationError as error:
        fault = SettingError.of(error)
        key = fault.key.split(".")[0]
        label = (labels or {}).get(key) or f"--{key.replace('_', '-')}"
        raise InputError(f"{label}: {fault.complaint.lower()}.") from None
    if choices.natural_mortality and choices.reporting:
        raise InputError(
            "Natural mortality and the reporting rate each split Z in their own way. Give only one."
        )
    return choices


@dataclass
class Study:
    """What has been read so far, so that a page can show the columns even after a fault."""

    files: Sequence[File]
    choices: Choices
    roles: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unit: str = ""
    tags: Tags = field(init=False)
    effort: Effort | None = None

    @property
    def is_simulated(self) -> bool:
        return any(file.name.casefold().startswith(SIMULATED.casefold()) for file in self.files)

    def read(self, fishery: Fishery | None = None) -> "Study":
        tables = list(tables_in(self.files, self.choices, self.notes))
        self.roles = {name: role for table in tables for name, role in table.roles.items()}
        if strays := {*map(str.casefold, self.choices.roles)} - {*map(str.casefold, self.roles)}:
            raise InputError(
                f"There is no column '{min(strays)}'. Choose from: {', '.join(self.roles)}."
            )
        reading = read_tags(tables, self.notes)
        self.tags, self.effort, self.unit = reading.tags, reading.effort, reading.unit
        self.roles = {name: role for table in tables for name, role in table.roles.items()}
        if unused := [name for name, role in self.roles.items() if role in ("ignore", "liberty")]:
            self.notes.append(f"Not used: {', '.join(unused)}.")
        self._place(fishery)
        self.notes = list(dict.fromkeys(self.notes))
        return self

    def _place(self, fishery: Fishery | None) -> None:
        """Bands come first, then the file's own regions, and then the fishery's map."""
        outlines = {r.name: r.outline for r in fishery.regions if r.outline} if fishery else {}
        if self.choices.bands:
            self.tags = in_bands(self.tags, self.choices.bands)
            if self.effort and self.effort.regions:
                self.notes.append("Effort by region does not fit the bands, so it is added up.")
                total = self.effort.by_month.sum(axis=1, keepdims=True)
                self.effort = replace(self.effort, regions=(), by_month=total)
        elif fishery and outlines and not (self.tags.region != "").all(axis=1).any():
            self.tags = in_outlines(self.tags, outlines)
            placed = np.isfinite(self.tags.latitude + self.tags.longitude)
            if placed.any():
                outside = int((placed & (self.tags.region == "")).sum())
                self.notes.append(
                    f"Regions are read from the map of {fishery.name}, and are only as exact as "
                    f"its outlines. Of {placed.sum():,} positions, {outside:,} are outside them."
                )
            if self.effort:
                names = (region_named(fishery, name) for name in self.effort.regions)
                known = {region.id: region.name for region in fishery.regions}
                regions = [known.get(i, n) for i, n in zip(names, self.effort.regions, strict=True)]
                self.effort = replace(self.effort, regions=tuple(regions))

    def findings(self) -> Findings:
        return analyse(self.tags, self.effort, self.choices.windows)

    def in_background(self) -> jobs.Job:
        work = (self.tags, self.effort, self.choices.windows)
        parts = [*vars(self.tags).values(), *(vars(self.effort).values() if self.effort else ())]
        digest = hashlib.sha256(pickle.dumps([np.asarray(each).tobytes() for each in parts]))
        return jobs.submit(("tags", digest.hexdigest(), work[2]), analyse, *work)

    def split(self, found: Findings) -> tuple[Split | None, list[str]]:
        """Fishing and natural mortality, and what must be said of them."""
        natural, reporting = self.choices.natural_mortality, self.choices.reporting
        if not found.mortality:
            return None, []
        try:
            parts = split(found.mortality, natural, reporting / 100 if reporting else None)
        except TooLittle as why:
            return None, [str(why)]
        if not parts:
            return None, ["To split Z into F and M, give natural mortality or the reporting rate."]
        return parts, [
            f"F and M take it as certain that {reporting:g}% of animals survive tagging and are "
            "reported if caught. M includes lost tags."
            if reporting
            else f"F takes it as certain that natural mortality is {natural:g} a year."
        ]


def region_named(fishery: Fishery, name: str) -> str:
    """The id of the fishery's region of this name or id, or nothing."""
    ids = {key.casefold(): each.id for each in fishery.regions for key in (each.id, each.name)}
    return ids.get(name.casefold(), "")


@cache
def example_files() -> tuple[File, ...]:
    study = simulated()
    tags, effort = study.tags, study.effort
    days = np.transpose([tags.released, tags.released + np.nan_to_num(tags.days)])
    dates = days.astype("datetime64[D]").astype(str)
    names = ("tag", "sex", "date", "length (mm)", "latitude", "longitude", "region")

    def events(end: int) -> list[Sequence[object]]:
        pairs = (dates, tags.length, tags.latitude, tags.longitude, tags.region)
        columns = [tags.tag, tags.sex.astype("U1"), *(pair[:, end] for pair in pairs)]
        kept = tags.recaptured | (end == 0)
        return [names, *zip(*(each[kept].tolist() for each in columns), strict=True)]

    efforts = [
        (1970 + month // 12, month % 12 + 1, region, int(amount))
        for month, amounts in enumerate(effort.by_month, effort.first_month)
        for region, amount in zip(effort.regions, amounts, strict=True)
    ]
    tables: dict[str, list[Sequence[object]]] = {
        "releases": events(0),
        "recaptures": events(1),
        "effort": [("year", "month", "region", "effort"), *efforts],
    }
    return tuple(File(f"{SIMULATED} {name}.csv", csv_of(rows)) for name, rows in tables.items())
