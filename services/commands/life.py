"""`--life`: a source with its biology, and with any lengths and trips."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from models import length_samples
from models.biology import Biology
from models.errors import InputError
from models.fishery import Fishery
from models.presets import suggest
from models.projection.retaining import TRIPS_TABLE

from ..reading import File, ReadOptions, is_assessment, roles_in_words
from ..reading.history import history_of
from ..reading.lengths import Lengths, units
from ..reading.measured import Measured, read_measured
from ..reading.trips import read_trips
from ..storage import accepted, biology, fisheries

EXAMPLE = "--life linf=100,k=0.2,m=0.3,l50=66,l95=70"
_ALSO_CALLED = {"mk": "m_over_k", "m/k": "m_over_k", "spawning": "spawning_months", "l∞": "linf"}
_KEYS = (*Biology.model_fields, "mk", "spawning", "unit", "published")


@dataclass(frozen=True)
class Life:
    stated: dict[str, Any]
    unit: str = ""
    published: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: str | Sequence[str] | Mapping[str, Any] | None) -> "Life":
        """From `NAME=VALUE` texts, joined by commas or not, or in Python from a dict."""
        stated: dict[str, Any] = {}
        for name, value in _pairs(given or ()):
            if (key := _key(name)) in stated:
                raise InputError(f"--life has {name} twice. Keep one.")
            stated[key] = value
        unit, marked = stated.pop("unit", ""), stated.pop("published", "")
        if unit and not (unit := units.unit_in(f"({unit})")):
            raise InputError("--life: unit must be cm, mm or in.")
        if "spawning_months" in stated:
            try:
                stated["spawning_months"] = biology.months_in(stated["spawning_months"])
            except InputError as error:
                raise InputError(f"--life spawning: {error} Write a span as oct-dec.") from None
        names = stated if marked == "all" else map(_key, filter(None, re.split("[+,]", marked)))
        return cls(stated, unit, tuple(names))


def _key(name: str) -> str:
    key = _ALSO_CALLED.get(name.strip().lower(), name.strip().lower())
    if key not in _KEYS:
        raise InputError(f"--life has no '{name[:40]}'. {suggest(key, _KEYS)}")
    return key


def _pairs(given: str | Sequence[str] | Mapping[str, Any]) -> list[tuple[str, str]]:
    if isinstance(given, Mapping):
        return [
            (n, "+".join(map(str, np.atleast_1d(x)))) for n, x in given.items() if x is not None
        ]
    pairs = []
    text = given if isinstance(given, str) else ",".join(given)
    for part in filter(None, re.split(r"[,; ]+(?=[^,;= ]+ ?=)", text.strip(",; "))):
        name, equals, value = part.partition("=")
        if not (equals and value.strip()):
            raise InputError(f"--life {part[:40]} has no value. Write it as in {EXAMPLE}.")
        pairs.append((name, value.strip()))
    return pairs


@dataclass(frozen=True)
class Opening:
    """`model` holds the fit's options, and any kind."""

    sources: Sequence[str]
    reading: ReadOptions
    model: dict[str, Any]
    managed_by: str | None
    assessment: accepted.Given
    life: Life

    @property
    def is_asked_for(self) -> bool:
        return bool(self.life.stated) or self.model.get("kind") == biology.KIND

    def loaded(self) -> tuple[Fishery, Measured, tuple[str, ...]]:
        """As yet without the biology."""
        fit = {n: x for n, x in self.model.items() if (n, x) != ("kind", biology.KIND)}
        is_named = fisheries.names_a_fishery(self.sources[0])
        tables = self.sources[1:] if is_named else self.sources
        if any(map(fisheries.is_of_a_folder, self.sources)):
            tables = []
        measured = read_measured(fisheries.files_at(tables), self.reading, self.is_asked_for)
        if measured.catches and not self.is_asked_for:
            measured = Measured()  # the catches are fitted, with a note of the lengths
        if measured.lengths and fit:
            flag = min(fit).replace("kind", "model").replace("_", "-")
            raise InputError(
                f"--{flag} is for a fit to catches, and here the lengths say how the stock stands. "
                f"Leave it out, and give the biology, as in {EXAMPLE}."
            )
        if measured.lengths and not is_named:
            return self._of_lengths(measured)
        if self.is_asked_for and not is_named and tables and not _are_assessed(tables):
            fit.setdefault("kind", "state-space")
        sources = self.sources[:1] if measured.lengths else self.sources
        fishery, notes = fisheries.load_source(
            sources, self.reading, fit, self.managed_by, self.assessment
        )
        if measured.catches:
            raise InputError(f"{fishery.name} has its own catches. Give only the lengths with it.")
        return fishery, measured, (*notes, *measured.notes)

    def _of_lengths(self, measured: Measured) -> tuple[Fishery, Measured, tuple[str, ...]]:
        assert measured.lengths
        own, name = Path(self.sources[0]).stem, measured.lengths.name[:200]
        if not measured.catches:
            if self.managed_by == "catch":
                raise InputError(
                    "Lengths alone do not say how large the catch is, so it cannot have a limit. "
                    "Give at least one year's catch too, or leave out --managed-by."
                )
            fishery = Fishery(id=own, name=name, units=biology.SHARES, managed_by="effort")
            return fishery, measured, measured.notes
        names = [Path(each).name for each in self.sources]
        last = int(measured.lengths.samples.years[-1])
        found = history_of(measured.catches, names, self.reading, last)
        fishery = fisheries.of_reading(found, own, {}, self.managed_by or "effort")
        notes = (*measured.notes, roles_in_words(found.table), *found.notes)
        return fishery.changed(name=name), measured, notes

    def with_life(
        self, fishery: Fishery, measured: Measured, trips: Path | None
    ) -> tuple[Fishery, list[str]]:
        notes = list[str]()
        if self.is_asked_for or measured.lengths:
            fishery, notes = self._with_biology(fishery, measured)
        elif self.life.unit or self.life.published:
            raise InputError(f"--life needs linf or l50, as in {EXAMPLE}.")
        if counted := read_trips(File.at(trips), self.reading.decimal) if trips else measured.trips:
            table, said = biology.trips_table(counted, fishery)
            fishery = fishery.changed(tables=fishery.tables | {TRIPS_TABLE: table})
            notes += said
        return fishery, notes

    def _with_biology(self, fishery: Fishery, measured: Measured) -> tuple[Fishery, list[str]]:
        has_lengths = bool(measured.lengths or fishery.lengths)
        model = biology.model_with_biology(
            fishery.model.model_dump(exclude_defaults=True), has_lengths, fishery.name
        )
        if not (self.life.stated or fishery.biology):
            raise InputError(_needs_biology(measured))
        stated = fishery.biology.model_dump(exclude_defaults=True) if fishery.biology else {}
        if "m_over_k" in self.life.stated and "m" not in self.life.stated:
            stated.pop("m", None)  # or M and k would overrule it
        whole = biology.checked(stated | self.life.stated, "--life ")
        unit, tables, notes = self.life.unit, dict(fishery.tables), list[str]()
        if fishery.biology:
            if unit not in ("", fishery.units.length):
                raise InputError(
                    f"The lengths of {fishery.name} are in {fishery.units.length}. Give --life in "
                    "that unit."
                )
            unit = fishery.units.length
        if measured.lengths:
            samples, unit, notes = biology.lengths_for(measured.lengths, whole, unit)
            if fishery.history and fishery.history.years[-1] < samples.years[-1]:
                raise InputError(
                    f"The lengths run to {samples.years[-1]}, past the fishery's last catch. Give "
                    "its table of catches in place of its name, and the rest are estimated."
                )
            tables[length_samples.TABLE] = dict(samples.table())
        elif fishery.lengths:
            biology.lengths_for(Lengths(fishery.lengths, unit, ""), whole, unit)
        elif not unit:
            unit = fishery.units.length
            notes.append(f"The biology is taken to be in {unit}. If not, add unit=mm to --life.")
        marks = dict.fromkeys(self.life.stated, "assumed")
        fishery = fishery.changed(
            biology=whole,
            model=model,
            tables=tables,
            units=fishery.units.model_copy(update={"length": unit}),
            basis=fishery.basis | marks | dict.fromkeys(self.life.published, "published"),
        )
        if stated:  # it keeps the options that it has
            return fishery, notes
        parts, said = biology.suited(fishery)
        return fishery.changed(**parts), notes + said


def _are_assessed(paths: Sequence[str]) -> bool:
    return any(map(is_assessment, fisheries.files_at(paths)))


def _needs_biology(measured: Measured) -> str:
    opening = f"The {biology.KIND} model needs"
    if measured.lengths:
        opening = f"{measured.lengths.name} holds lengths. To learn from them, Trynet needs"
    return (
        f"{opening} the animal's biology, as in {EXAMPLE}: the mean length of the oldest, its "
        "growth rate, natural mortality, and the lengths at which 50% and 95% are mature. Give "
        "linf or l50 at least, and the rest are estimated."
    )
