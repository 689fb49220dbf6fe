"""What a fishery's settings gain with its biology, its lengths and its trips."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any

from pydantic import ValidationError

from models import features
from models.assessments.ages.settings import KIND as BY_AGE
from models.basics.figures import OF_TODAYS, exact, rounded
from models.basics.language import (
    noted,
)
from models.basics.months import (
    FULL_NAMES,
    MONTHS,
    month_named,
    year_from,
)
from models.basics.tables import Columns
from models.biology import Biology
from models.errors import InputError, SettingError
from models.fishery import STATUS_QUO, Fishery, Preset, Units
from models.length_samples import LengthSamples
from models.operating_models import model_for
from models.schedules import sector_steps_of

from ..reading.lengths import Lengths, units
from ..reading.table import Question
from ..reading.trips import Trips
from .fields import Settings

KIND = "life-history"
YEARLY_FITS = ("annual", "state-space")
SHARES = Units(
    catch=OF_TODAYS,
    weight=OF_TODAYS,
    effort=noted("% of today's effort"),
    one_effort="point of effort",
)
AT_MATURITY, RESERVE, SPAWNING = OPTIONS = (
    "size-at-maturity",
    "a-fifth-in-reserve",
    "closed-to-spawn",
)
_RESERVE_PERCENT = 20


def can_take_biology(fishery: Fishery) -> bool:
    return fishery.model.kind == BY_AGE or can_take_lengths(fishery)


def can_take_lengths(fishery: Fishery) -> bool:
    """A stock that is built from its biology has one ground."""
    return fishery.model.kind in (*YEARLY_FITS, KIND) and len(fishery.regions) == 1


def months_in(text: str) -> tuple[str, ...]:
    """`oct-dec`, `nov-feb` or `mar+apr+oct`."""
    months: list[str] = []
    for span in filter(None, re.split(r"[+,;&/ ]+", re.sub(r" *(-|–|\bto\b) *", "-", text))):
        first, _, last = span.partition("-")
        onward = year_from(month_named(first))
        months += onward[: onward.index(month_named(last or first)) + 1]
    return tuple(dict.fromkeys(months))


def checked(stated: Mapping[str, Any], opening: str = "") -> Biology:
    try:
        return Biology.model_validate(stated)
    except ValidationError as error:
        raise SettingError.of(error, opening) from None


def fit_in(model: Settings) -> Settings:
    """The settings of its yearly fit, wherever they stand."""
    if model.get("kind") != KIND:
        return model
    fit = model.get("fit", {})
    return {"kind": "state-space", **fit} if isinstance(fit, dict) else {}


def model_with_biology(model: Settings, has_lengths: bool, called: str) -> Settings:
    """A yearly fit goes under `fit`, unless lengths take its place."""
    kind = model.get("kind", "annual")
    if kind == BY_AGE and not has_lengths:
        return model
    if kind == BY_AGE:
        raise InputError(
            f"{called} is an assessment by age, which already says how its stock stands. Leave out "
            "the lengths, and give only its biology."
        )
    if kind not in (*YEARLY_FITS, KIND):
        raise InputError(
            f"{called} has a stock model of its own, and cannot be given another biology. That is "
            "for lengths, for catches by year, and for an assessment by age."
        )
    if kind != KIND:
        fit = {"kind": kind} | {name: x for name, x in model.items() if name != "mixing"}
        model = {"kind": KIND, **{n: x for n, x in model.items() if n == "mixing"}, "fit": fit}
    return {name: x for name, x in model.items() if not (has_lengths and name == "fit")}


def lengths_for(
    lengths: Lengths, biology: Biology, unit: str
) -> tuple[LengthSamples, str, list[str]]:
    """In the biology's `unit`, or else in their own; with that unit, and any notes."""
    samples, own, notes = lengths.samples, lengths.unit, []
    linf = biology.linf or 1.5 * (biology.l50 or 0)
    size = f"L∞ is {exact(biology.linf)}" if biology.linf else f"L50 is {biology.l50:g}"
    if not own:
        if not units.suits(samples, linf):
            doubt = units.which_unit(samples, f", and {size} {unit}".rstrip())
            if not unit:
                doubt.args = (f"{doubt} Give the biology's too, as in --life unit=cm.",)
            raise doubt
        if not (unit or units.could_be_cm(samples)):
            raise units.which_unit(samples)
        own = unit or "cm"
        notes.append(f"The lengths have no unit, and are taken to be in {own}.")
    if unit and unit != own:
        samples = units.converted(samples, own, unit)
        notes.append(f"The lengths are converted from {own} to {unit}.")
    if not units.suits(samples, linf):
        large = f"The larger fish measure about {units.large_fish(lengths.samples):.3g} {own}"
        fault = f"{large}, and {size} {unit or own}. They cannot both be right."
        if unit:
            raise UnitsDiffer(f"{fault} Check the unit of each.")
        raise Question(
            fault, "If the biology is in another unit, add it, as in --life unit=cm.", {}
        )
    return samples, unit or own, notes


class UnitsDiffer(InputError):
    """The fish are far too large or too small for their biology."""


def trips_table(trips: Trips, fishery: Fishery | None) -> tuple[Columns, list[str]]:
    """With any note. Where the fishery has no sectors, all trips are of one."""
    named = sorted({sector for sector, _ in trips} - {""})
    own = fishery.sectors if fishery else ()
    known = {text.casefold() for each in own for text in (each.id, each.name)}
    if known and (strays := [name for name in named if name.casefold() not in known]):
        raise InputError(
            f"The trips have a sector '{strays[0][:40]}', which the fishery does not. Use one of: "
            f"{', '.join(each.name for each in own)}."
        )
    sectors, fish = zip(*trips, strict=True)
    table: dict[str, Any] = {
        "fish": tuple(map(float, fish)),
        "trips": tuple(map(float, trips.values())),
    }
    if known and named:
        return {"sector": tuple(each or None for each in sectors), **table}, []
    return table, [f"The trips of {', '.join(named)} are pooled."] if len(named) > 1 else []


def spans_of(months: Iterable[str]) -> list[tuple[str, str]]:
    """The first and last of each run of months, which may cross the new year."""
    chosen = set(months)
    year = year_from(next((month for month in MONTHS if month not in chosen), "jan"))
    runs = ([*run] for is_in, run in groupby(year, chosen.__contains__) if is_in)
    return [(run[0], run[-1]) for run in runs]


def months_in_words(months: Iterable[str]) -> str:
    spans = (map(FULL_NAMES.__getitem__, dict.fromkeys(span)) for span in spans_of(months))
    return ", and ".join(" to ".join(span) for span in spans)


def options_for(fishery: Fishery) -> Settings:
    """The first things to try, of those that its model can show."""
    model, life, options = model_for(fishery), fishery.life, dict[str, Any]()
    assert life and fishery.biology
    size = rounded(life.l50, 3 if life.l50 >= 100 else 2)
    todays = [step.level or 0 for step in sector_steps_of(fishery.levers.get("min_size"))]
    if model.has(features.SIZES) and size > max(todays, default=0):
        options[AT_MATURITY] = {
            "label": f"Minimum size of {exact(size)} {fishery.units.length}",
            "about": noted("Put back any that are under the length at which half are mature."),
            "levers": {"min_size": size},
        }
    if model.has(features.RESERVE):
        options[RESERVE] = {
            "label": f"A reserve of {_RESERVE_PERCENT}%",
            "about": noted("Close a fifth of the fishing grounds to everyone, all year."),
            "levers": {"reserve_percent": _RESERVE_PERCENT},
        }
    months = fishery.biology.spawning_months
    if model.has(features.SPAWNING_SEASON) and len(set(months)) < len(MONTHS):
        closures = ("all:" + "-".join(dict.fromkeys(span)) for span in spans_of(months))
        options[SPAWNING] = {
            "label": noted("Close the spawning months"),
            "about": f"No fishing while they spawn: {months_in_words(months)}.",
            "levers": {"closures": ",".join(closures)},
        }
    return options


def suited(fishery: Fishery) -> tuple[Settings, list[str]]:
    """Its levers and options, less any that its new model lacks, and with a note of those.

    Our own options follow the status quo, and are kept up to date.
    """
    known, lacking = model_for(fishery).levers, set[str]()

    def usable(levers: Mapping[str, Any]) -> Settings:
        lacking.update(name for name in levers if name not in known)
        return {name: value for name, value in levers.items() if name in known}

    def whole(presets: Mapping[str, Preset]) -> Settings:
        return {
            name: each.model_dump(exclude_defaults=True)
            for name, each in presets.items()
            if usable(each.levers) == each.levers and name not in OPTIONS
        }

    today = fishery.presets[STATUS_QUO]
    others = whole(fishery.presets)
    others[STATUS_QUO] = {"label": today.label, "about": today.about or noted("Carry on as today.")}
    if levers := usable(today.levers):
        others[STATUS_QUO]["levers"] = levers
    presets = {STATUS_QUO: others[STATUS_QUO], **options_for(fishery), **others}
    parts = {
        "levers": usable(fishery.levers),
        "presets": presets,
        "opening_preset": fishery.opening_preset
        if fishery.opening_preset in presets
        else STATUS_QUO,
        "outlooks": whole(fishery.outlooks),
        "implies": {
            lever: {choice: usable(implied) for choice, implied in choices.items()}
            for lever, choices in usable(fishery.implies).items()
        },
    }
    said = f"With its biology it has no {', '.join(sorted(lacking))}, so what set that is left out."
    return parts, [said] if lacking else []
