"""Who takes the catch, and how much of it is landed: bars of the middle future."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from models.assessments.status import Band
from models.basics.arrays import Floats
from models.basics.figures import number, percent
from models.basics.language import (
    say,
    translated,
)
from models.evaluation.appraisal import Appraisal

from ..charts import plotting
from ..charts.colours import SERIES
from ..charts.plotting import Figure
from ..words.option import catch_in_words

_MOST_FLEETS = 6  # that a key can name and colours can tell apart
_REST, _SET_ASIDE = "#c3cad1", "#6f7a85"


def _stacked(years: Floats, parts: Mapping[str, tuple[Floats, str]]) -> Figure:
    bars = [
        plotting.bars(years, own, name, colour, number) for name, (own, colour) in parts.items()
    ]
    return plotting.figure(
        bars,
        keyed=True,
        barmode="stack",
        xaxis=plotting.year_axis(int(years[0]), int(years[-1])),
        yaxis=plotting.from_nil([sum(own for own, _ in parts.values())], number),
    )


def _landed_and_dead(appraisal: Appraisal) -> tuple[Floats, Floats]:
    result = appraisal.performance
    dead = cast(Band | None, result.by_year.get("discards"))
    return result.landings.median, dead.median if dead else np.zeros(len(result.years))


def discards_chart(appraisal: Appraisal) -> Figure:
    landed, dead = _landed_and_dead(appraisal)
    parts = {say("Landings"): (landed, plotting.OPTION), say("Dead discards"): (dead, "#e69f00")}
    return _stacked(appraisal.performance.years.astype(float), parts)


def discards_note(appraisal: Appraisal) -> str:
    landed, dead = (float(each.mean()) for each in _landed_and_dead(appraisal))
    if not landed + dead:
        return say("Nothing is caught.")
    average = float(appraisal.performance.mean_landings.median)  # as its tile has it
    return say(
        "About {landings} is landed. Dead discards are {share} of the catch.",
        landings=catch_in_words(average, appraisal.fishery, yearly=True),
        share=percent(dead / (landed + dead)),
    )


def fleets_chart(appraisal: Appraisal) -> Figure:
    """Of many, today's largest are named, so that each keeps its colour as the levers move."""
    fishery, result = appraisal.fishery, appraisal.performance
    catch = np.array([cast(Band, each.catch_by_year).median for each in result.sectors])
    is_aside, today = fishery.division.set_aside, fishery.division.catch.sum(axis=1)
    if is_aside.sum() < 2:
        is_aside = np.zeros_like(is_aside)
    ranked = [at for at in np.argsort(-today, kind="stable") if not is_aside[at]]
    named = ranked if len(ranked) <= _MOST_FLEETS + 1 else ranked[:_MOST_FLEETS]
    parts = {
        translated(fishery.sectors[at].name): (catch[at], colour)
        for at, colour in zip(sorted(named), SERIES, strict=False)
    }
    if others := ranked[len(named) :]:
        parts[say("{count} other fleets", count=len(others))] = (catch[others].sum(axis=0), _REST)
    if is_aside.any():
        parts[say("{count} bycatch fleets", count=is_aside.sum())] = (
            catch[is_aside].sum(axis=0),
            _SET_ASIDE,
        )
    return _stacked(result.years.astype(float), parts)


def set_aside_note(appraisal: Appraisal) -> str:
    names = [each.name for each in appraisal.fishery.sectors if each.set_aside]
    said = [say("Each fleet's middle future.")]
    if len(names) == 1:
        said.append(
            say("The bycatch of {fleet} is counted against the limit.", fleet=translated(names[0]))
        )
    elif names:
        said.append(say("The bycatch is counted against the limit."))
    return " ".join(said)
