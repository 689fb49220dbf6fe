"""A group's own assessment, as the parts of a fishery that it makes."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
from pydantic import ValidationError

from models.assessments.ages import settings as by_age
from models.assessments.ages.assessed import Assessed
from models.assessments.ages.tables import is_of_an_assessment, tables_of
from models.basics.figures import rounded
from models.errors import InputError, SettingError
from models.fishery import Fishery, ModelChoice

from ..reading import AgeOptions, File, Imported, assessments_in, read_columns
from ..reading.table import csv_of
from . import divisions
from .fields import Settings

KINDS = ("accepted", by_age.KIND)
SPAWNING_OUTPUT = "units of spawning output"


class Parts(NamedTuple):
    model: Settings
    tables: dict[str, bytes]
    sectors: list[Settings] = []  # noqa: RUF012. Its fleets, where it has several
    notes: tuple[str, ...] = ()


def spawning_output(model: Settings) -> str:
    """The unit of its stock, unless that is a weight."""
    is_output = model["kind"] == by_age.KIND and model.get("measure") == "spawning output"
    return SPAWNING_OUTPUT if is_output else ""


def are_fleets(sectors: Sequence[str], fleets: Sequence[str]) -> bool:
    """By their places, so that some may have been renamed."""
    return len(sectors) == len(fleets) and any(map(str.__eq__, sectors, fleets))


@dataclass(frozen=True)
class Given:
    """One assessment, or several as states of nature, and what their files leave unsaid."""

    files: Sequence[File]
    weights: Sequence[float] = ()
    references: Mapping[str, float] = field(default_factory=dict)
    options: AgeOptions = field(default_factory=AgeOptions)
    stock: str | None = None  # of a file that holds several

    def parts(self, has_zones: bool = False) -> Parts:
        """A production curve stands in where there are no ages, and for a fishery with zones."""
        found = assessments_in(self.files, self.stock)
        if found and not has_zones and all(each.by_age for each in found.values()):
            return self._by_age(found)
        why = "a fishery with zones" if has_zones else "an assessment that has no ages"
        if len(self.files) > 1:
            raise InputError(
                f"States of nature are projected by age, which {why} cannot be. Give one file, "
                "or one table that holds the draws of all."
            )
        if self.weights or self.references or self.options != AgeOptions():
            raise InputError(
                f"Weights, reference points, ages and years to average are not used by {why}. "
                "Leave them out, and set target_percent and limit_percent instead."
            )
        if not found:
            return Parts({"kind": "accepted"}, {"draws": self.files[0].content})
        (imported,) = found.values()
        said = (
            "It is divided into zones, so a production curve stands in for its ages. To have it "
            "projected by age, remove the zones."
        )
        return Parts(imported.settings(), imported.files(), [], (said,) if imported.by_age else ())

    def _by_age(self, found: Mapping[File, Imported]) -> Parts:
        weights, names = _checked_weights(self.weights, len(found)), _names_of(list(found))
        states, tables = list[Assessed](), dict[str, bytes]()
        for place, (file, imported) in enumerate(found.items()):
            assert imported.by_age
            try:
                states.append(replace(imported.by_age(self.options), draws=imported.posterior))
                _check_alike(states[-1], states[0], names[0])
                tables |= {name: _csv(each) for name, each in tables_of(states[-1], place).items()}
            except InputError as error:
                raise InputError(f"{file.name}: {error}") from None
        first, dynamics = next(iter(found.values())), states[0].dynamics
        stated = {
            "tool": first.tool,
            "year": states[0].year,
            "measure": first.measure,
            "f_basis": dynamics.f_measure.basis,
            "f_ages": dynamics.f_measure[1:],
            "fleets": states[0].fleets,
            "bycatch_fleets": np.array(states[0].fleets)[dynamics.is_held].tolist(),
            "states": [*map(_state, states, names, weights)],
        }
        try:
            settings = by_age.Settings.model_validate(
                stated | {**first.references, **self.references}
            )
        except ValidationError as error:
            raise SettingError.of(error) from None
        likeliest = states[settings.likeliest]
        model = {"kind": by_age.KIND, "measure": first.measure}
        model |= _rounded(settings.model_dump(mode="json", exclude_defaults=True))
        notes = [*likeliest.state.left_out]
        if beside := first.references.keys() - self.references.keys():
            notes.append(f"These are read from beside it: {', '.join(sorted(beside))}.")
        return Parts(model, tables, _sectors(likeliest), tuple(notes))


def _names_of(files: Sequence[File]) -> list[str]:
    """Reports are often all called Report.sso."""
    names = [PurePath(file.name).name.partition(".")[0][:60] for file in files]
    return [n if names.count(n) == 1 else f"{n} {at}" for at, n in enumerate(names, start=1)]


def _check_alike(assessed: Assessed, first: Assessed, name: str) -> None:
    for what, ours, theirs in (
        ("last year", assessed.year, first.year),
        ("fleets", assessed.fleets, first.fleets),
        ("measure of F", assessed.dynamics.f_measure[:2], first.dynamics.f_measure[:2]),
        ("OFL", assessed.dynamics.ofl_effort is None, first.dynamics.ofl_effort is None),
    ):
        if ours != theirs:
            raise InputError(
                f"it differs from {name} in its {what}. States of nature are runs of one "
                "assessment: give only those."
            )


def _state(assessed: Assessed, name: str, weight: float) -> by_age.State:
    dynamics = assessed.dynamics
    own = {
        "spawning_season": dynamics.spawning_season + 1,
        "full_f": tuple(dynamics.full_f.tolist()),
    }
    return assessed.state.model_copy(update={"name": name, "weight": weight, **own})


def _rounded(stated: Any) -> Any:
    """So that the same file makes the same fishery on any processor."""
    if isinstance(stated, dict):
        return {key: _rounded(each) for key, each in stated.items()}
    if isinstance(stated, list):
        return [*map(_rounded, stated)]
    return rounded(stated, 7) if isinstance(stated, float) else stated


def _csv(columns: Mapping[str, Sequence[float]]) -> bytes:
    rows = zip(*columns.values(), strict=True)
    cells = (["NA" if math.isnan(cell) else f"{cell:.7g}" for cell in row] for row in rows)
    return csv_of([list(columns), *cells])


def _sectors(assessed: Assessed) -> list[Settings]:
    """Each one's share is of the first year's catch, at today's effort."""
    if len(assessed.fleets) == 1:
        return []
    catch = assessed.stock().opening.catch[:, 0]
    shares = [max(rounded(share, 6), 1e-12) for share in (catch / catch.sum()).tolist()]
    sectors = divisions.with_ids(dict(zip(assessed.fleets, shares, strict=True)))
    aside = {"managed": False, "set_aside": True}
    return [
        e | aside if held else e for e, held in zip(sectors, assessed.dynamics.is_held, strict=True)
    ]


def joined(fishery: Fishery, parts: Parts, decimal: str | None = None) -> Fishery:
    """In place of its own model. Its fleets become sectors, unless the fishery has others."""
    kept = {name: each for name, each in fishery.tables.items() if not is_of_an_assessment(name)}
    mark = decimal if len(parts.model) == 1 else "."  # a table of draws is the user's own
    tables = {name: read_columns(File(name, each), mark) for name, each in parts.tables.items()}
    names = [sector.name for sector in fishery.sectors]
    has_own = names and not are_fleets(names, fishery.model.settings.get("fleets", ()))
    before = {sector.name: sector.model_dump(exclude_unset=True) for sector in fishery.sectors}
    fleets = [
        sector | before.get(sector["name"], {}) | {"share": sector["share"]}
        for sector in parts.sectors
    ]
    return fishery.changed(
        tables=kept | tables,
        model=ModelChoice(**parts.model, mixing=fishery.model.mixing),
        sectors=fishery.sectors if has_own else fleets,
        units=fishery.units.model_copy(update={"spawning_output": spawning_output(parts.model)}),
    )


def with_references(fishery: Fishery, given: Given) -> Fishery:
    """A saved assessment by age takes other reference points and weights, with no file."""
    if given.options != AgeOptions():
        raise InputError(
            "The ages of mean F, and the years to average, are set as an assessment is imported. "
            "Give its file with --accepted."
        )
    if not (given.references or given.weights):
        return fishery
    if fishery.model.kind != by_age.KIND:
        raise InputError(
            "Reference points and weights are for an assessment by age. Give one with --accepted, "
            "or leave them out."
        )
    model: Settings = fishery.model.model_dump() | dict(given.references)
    if given.weights:
        weights = _checked_weights(given.weights, len(model["states"]))
        model["states"] = [e | {"weight": w} for e, w in zip(model["states"], weights, strict=True)]
    return fishery.changed(model=model)


def _checked_weights(weights: Sequence[float], count: int) -> list[float]:
    if weights and (len(weights) != count or not all(0 < each < math.inf for each in weights)):
        there = "is 1 assessment" if count == 1 else f"are {count} assessments"
        raise InputError(f"There {there}. Give one weight above 0 for each, in their order.")
    return list(weights) or [1.0] * count


def ages_in(text: str) -> tuple[int, int]:
    """`2-6`, or `4` alone."""
    found = re.fullmatch(r"\s*(\d{1,3})\s*(?:(?:[-–—:,]|to)\s*(\d{1,3})\s*)?", text)
    if not found or int(found[1]) > int(found[2] or found[1]):
        raise InputError(
            f"'{text[:40]}' is not a span of ages. Write the younger first, as in 2-6."
        )
    return int(found[1]), int(found[2] or found[1])


def weights_in(text: str) -> list[float]:
    try:
        return [float(each.strip(" %")) for each in text.split(",") if each.strip()]
    except ValueError:
        raise InputError(
            f"'{text[:40]}' are not weights. Write one for each assessment, as in 25,50,25."
        ) from None


def references_in(stated: Mapping[str, object]) -> dict[str, float]:
    found, known = {}, by_age.References.model_fields
    for name, text in stated.items():
        key = name.strip().casefold().replace("_", "").replace(" ", "").replace("msyb", "b")
        if key not in known:
            raise InputError(
                f"There is no reference point '{name[:40]}'. Choose from: {', '.join(known)}."
            )
        try:
            found[key] = float(str(text))
        except ValueError:
            found[key] = math.nan
        if not 0 < found[key] < math.inf:
            raise InputError(
                f"{name}: '{str(text)[:40]}' is not allowed. Use a number above 0, in the "
                "assessment's own unit, with no thousands mark."
            )
    return found
