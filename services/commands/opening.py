"""Opening a fishery with a fit's options, for the command line and for Python alike."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from models.assessments.evidence import Progress
from models.errors import InputError
from models.operating_model import OperatingModel

from ..reading import File, ReadOptions, assessment_in
from ..reading.table import Unused
from ..storage import fisheries
from .command_options import COLUMN_ROLES, FITTING, MANAGING, READING, STATE_SPACE

OPTIONS = (*READING, *MANAGING, *FITTING, *STATE_SPACE)


def read_options(options: dict[str, Any]) -> ReadOptions:
    roles = pairs("--column", options["column"], "ROLE")
    if unknown := set(roles.values()) - set(COLUMN_ROLES):
        raise InputError(
            f"--column: '{unknown.pop()}' is no role. Use one of: {', '.join(COLUMN_ROLES)}."
        )
    answers = ("stock", "decimal", "errors", "sheet", "header", "blank_catch")
    told = {name: options[name] for name in answers}
    told["divided"] = bool(options["zones"])
    return ReadOptions.model_validate({**told, "roles": roles, "index": options["index"] or ()})


def model_settings(options: dict[str, Any]) -> dict[str, Any]:
    names = (*FITTING, *STATE_SPACE, "index")
    given = {name: options[name] for name in names if options[name] not in (None, [])}
    if "fishing_power" in given:
        given.setdefault("creep", "none")
    if "prior" in given:
        given["prior"] = pairs("--prior", given["prior"], "MEDIAN,SD")
    return {"kind" if name == "model" else name: value for name, value in given.items()}


def open_source(
    source: list[str] | None,
    options: dict[str, Any],
    accepted: Path | None = None,
    progress: Progress | None = None,
) -> tuple[OperatingModel, tuple[str, ...]]:
    given = model_settings(options)
    if accepted and given:
        raise InputError("--accepted takes the place of a fit. Leave out the fit's options.")
    if not (source or (accepted and assessment_in(File.at(accepted)))):
        raise InputError("Give a SOURCE: a fishery's id, its folder, or its yearly tables.")
    managed_by = options.get("managed_by")
    if managed_by not in (None, "effort", "catch"):
        raise InputError(f"managed_by cannot be {managed_by!r}. Use 'effort' or 'catch'.")
    sources = source or [str(accepted)]
    fishery, notes = fisheries.load_source(sources, read_options(options), given, managed_by)
    if accepted and source:
        fishery = fisheries.with_accepted(fishery, File.at(accepted), options["decimal"])
        imported = assessment_in(File.at(accepted))
        notes += tuple(imported.table().notes if imported else ())
    if fishery.model.kind != "state-space" and (stray := given.keys() & STATE_SPACE.keys()):
        flag = min(stray).replace("_", "-")
        is_yearly = fishery.model.kind in fisheries.YEARLY_FITS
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
