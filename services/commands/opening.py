"""Opening a fishery with a fit's options, for the command line and for Python alike."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from models.assessments.evidence import Progress
from models.errors import InputError, SettingError
from models.operating_model import OperatingModel

from ..reading import AgeOptions, File, ReadOptions, assessments_in
from ..reading.lengths import LengthsUnused
from ..reading.table import OF_FLEETS, Unused
from ..storage import accepted as assessments
from ..storage import biology, fisheries
from . import mixed
from .command_options import BY_AGE, COLUMN_ROLES, FITTING, LIFE, MANAGING, READING, STATE_SPACE
from .life import Life, Opening

OPTIONS = (*READING, *MANAGING, *FITTING, *STATE_SPACE, *BY_AGE, *LIFE)


def read_options(options: dict[str, Any]) -> ReadOptions:
    roles = pairs("--column", options["column"], "ROLE")
    if unknown := set(roles.values()) - set(COLUMN_ROLES):
        raise InputError(
            f"--column: '{unknown.pop()}' is no role. Use one of: {', '.join(COLUMN_ROLES)}."
        )
    if not options.get("mixed") and (stray := set(roles.values()) & set(OF_FLEETS)):
        raise InputError(f"--column: '{min(stray)}' is a role in a table of fleets. Add --mixed.")
    answers: tuple[str, ...] = ("decimal", "errors", "sheet", "header", "blank_catch")
    answers += ("length_unit", "classes", "site", "sex", "year", "efforts", "quotas")
    told = {name: options.get(name) for name in answers}
    told |= {
        "stock": mixed.one_stock(options),
        "same": pairs("--same", options.get("same"), "NAME"),
    }
    told["divided"] = bool(options["zones"])
    try:
        return ReadOptions.model_validate({**told, "roles": roles, "index": options["index"] or ()})
    except ValidationError as error:
        raise SettingError.of(error) from None


def model_settings(options: dict[str, Any]) -> dict[str, Any]:
    names = (*FITTING, *STATE_SPACE, "index")
    given = {name: options[name] for name in names if options[name] not in (None, [])}
    if "fishing_power" in given:
        given.setdefault("creep", "none")
    if "prior" in given:
        given["prior"] = pairs("--prior", given["prior"], "MEDIAN,SD")
    return {"kind" if name == "model" else name: value for name, value in given.items()}


def assessment_given(files: Sequence[File], options: dict[str, Any]) -> assessments.Given:
    """In Python, the ages and the weights may be lists. Weights by name are `evaluate`'s."""

    def text(name: str) -> str:
        return ",".join(map(str, np.atleast_1d(options.get(name) or [])))

    stated = {name: options.get(name) for name in ("average_years", "selectivity_years")}
    stated["ages"] = assessments.ages_in(text("ages")) if text("ages") else None
    try:
        carried = AgeOptions.model_validate({n: x for n, x in stated.items() if x is not None})
    except ValidationError as error:
        raise SettingError.of(error) from None
    weights = ",".join(each for each in text("weights").split(",") if ":" not in each)
    references = assessments.references_in(pairs("--reference", options.get("reference"), "VALUE"))
    return assessments.Given(
        files, assessments.weights_in(weights), references, carried, mixed.one_stock(options)
    )


def _are_assessments(sources: list[str], reading: ReadOptions) -> bool:
    are_files = all(Path(each).is_file() and Path(each).suffix != ".toml" for each in sources)
    return are_files and bool(assessments_in(fisheries.files_at(sources), reading.stock))


def open_source(
    source: list[str] | None,
    options: dict[str, Any],
    accepted: Path | Sequence[Path] | None = None,
    progress: Progress | None = None,
) -> tuple[OperatingModel, tuple[str, ...]]:
    if source and mixed.is_asked_for(source, options):
        options = options | {"mixed": True, "accepted": accepted}
        reading, fit = read_options(options), model_settings(options)
        fishery, notes = mixed.open_mixed(source, options, reading, fit, progress)
        model = fisheries.with_model(fishery)
        if progress:
            model.assessment.prepare(progress)
        return model, notes
    given = model_settings(options)
    paths = [accepted] if isinstance(accepted, Path) else list(accepted or ())
    own = assessment_given([File.at(path) for path in paths], options)
    if accepted and given not in ({}, {"kind": biology.KIND}):
        raise InputError("--accepted takes the place of a fit. Leave out the fit's options.")
    if not (source or assessments_in(own.files, own.stock)):
        raise InputError(
            "Give a SOURCE: a fishery's id, its folder, its yearly tables, or its lengths."
        )
    managed_by = options.get("managed_by")
    if managed_by not in (None, "effort", "catch"):
        raise InputError(f"managed_by cannot be {managed_by!r}. Use 'effort' or 'catch'.")
    sources, reading = source or [str(path) for path in paths], read_options(options)
    opening = Opening(sources, reading, given, managed_by, own, Life.of(options.get("life")))
    try:
        fishery, measured, notes = opening.loaded()
    except InputError as error:
        raise error if reading.stock else mixed.offering_mixed(error, sources) from None
    if accepted and source:
        parts = own.parts(has_zones=len(fishery.regions) > 1)
        fishery = assessments.joined(fishery, parts, options["decimal"])
        found = assessments_in(own.files, own.stock)
        notes += (*(next(iter(found.values())).table().notes if found else ()), *parts.notes)
    elif not (accepted or _are_assessments(sources, reading)):
        fishery = assessments.with_references(fishery, own)
    trips = Path(options["trips"]) if options.get("trips") else None
    fishery, said = opening.with_life(fishery, measured, trips)
    notes += (*said,)
    if any(isinstance(note, LengthsUnused) for note in notes):
        notes += ("To use the lengths, give the animal's biology with --life.",)
    fitted_as = biology.fit_in(fishery.model.model_dump())["kind"]
    if fitted_as != "state-space" and (stray := given.keys() & STATE_SPACE.keys()):
        flag = min(stray).replace("_", "-")
        is_yearly = fitted_as in fisheries.YEARLY_FITS
        advice = "Add --model state-space" if is_yearly else "Leave it out"
        raise InputError(f"--{flag} is for the state-space fit. {advice}.")
    try:
        model = fisheries.with_model(fishery)
        if progress:
            model.assessment.prepare(progress)
    except InputError as error:
        unused = [note for note in notes if isinstance(note, Unused)]
        remedy = ['To use one, give --column "NAME=index".'] if unused else []
        raise InputError(" ".join([str(error), *unused, *remedy])) from None
    return model, notes


def pairs(flag: str, settings: list[str] | Mapping[str, Any] | None, right: str) -> dict[str, str]:
    """From `NAME=VALUE` texts or, in Python, a dict."""
    if isinstance(settings, Mapping):
        return {n: ",".join(map(str, np.atleast_1d(value))) for n, value in settings.items()}
    found = {}
    for setting in settings or []:
        name, equals, value = setting.rpartition("=")
        if not equals:
            raise InputError(
                f"{flag} {setting} has no value. Write it as {flag} {setting}={right}."
            )
        found[name.strip()] = value
    return found
