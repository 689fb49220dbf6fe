"""What a life-history model says that it rests on, and what it warns of."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...analyses.spr import LengthEstimate
from ...basics.figures import exact, number, percent
from ...basics.language import noted
from ...findings import Finding, Input
from ...fishery import Fishery
from ...history import years_listed
from ...populations.ages.per_recruit import spawning_potential
from ..status import Status
from .from_catches import FromCatches
from .standing import Start

_SHORT_LIVED = 1.5  # M
_NOTICED = 0.1  # a share by which two figures differ


def _of_biology(fishery: Fishery) -> Iterator[Input]:
    biology, life = fishery.biology, fishery.life
    assert biology and life
    yield from life.inputs
    months = ", ".join(month.capitalize() for month in biology.spawning_months)
    yield Input("Spawning months", months or "All year", fishery.basis_of("spawning_months"))
    if months:
        times = biology.spawning_catchability
        ease = "As easily as" if times == 1 else f"{exact(times)} times as easily as"
        label, basis = "Spawners are caught then", fishery.basis_of("spawning_catchability")
        yield Input(label, f"{ease} in other months", basis)


def _short_life(fishery: Fishery) -> Iterator[Finding]:
    assert fishery.life
    if fishery.life.m > _SHORT_LIVED:
        yield Finding(
            "short-lived",
            "warning",
            noted("Few of these animals live a year, and this model moves a year at a time."),
            "Take the effect of a size limit or a closure as rough.",
        )


def with_biology(fit: Status, fishery: Fishery, standing: FromCatches) -> Status:
    """The yearly fit gives only the stock level. What the stock yields follows from its biology."""
    assert fishery.biology
    is_stated = fishery.biology.sl50 or fishery.biology.sl95
    caught = f"Half at {number(standing.sizes.gear_size[0], 3)} {fishery.units.length}"
    inputs = (
        Input("Stock level today", "As the fit to the yearly catches has it", "fitted"),
        Input(
            "Sizes caught",
            caught if is_stated else f"{caught}, as they mature",
            fishery.basis_of("sl50"),
        ),
        *_of_biology(fishery),
    )
    first_story = "With its biology, only the first is projected. Try the other without it."
    findings = [
        replace(each, remedy=first_story) if each.check == "rival" else each
        for each in fit.findings
        if each.check != "intervals"
    ]
    if not is_stated:
        findings.append(
            Finding(
                "no-lengths",
                "warning",
                noted(
                    "No lengths were measured, so the animals are taken to be caught as they "
                    "mature. What a size limit does turns on that."
                ),
                "Add lengths from the catch, or give the length at which half are caught (sl50).",
            )
        )
    if abs(standing.rescaling(np.full(1, 0.5)).item() - 1) > _NOTICED:
        findings.append(
            Finding(
                "biology-and-fit",
                "warning",
                noted(
                    "With this biology and average recruitment, these catches could not leave the "
                    "stock where the fit puts it. It starts there anyway, so it may recover too "
                    "fast."
                ),
                "Check M, k and steepness, or add lengths.",
            )
        )
    return replace(
        fit,
        hypotheses=(fit.hypothesis,),
        findings=(*findings, *_short_life(fishery)),
        inputs=inputs,
        msy=None,
        gloomier_fit=None,
        lever_notes={},
    )


def inputs_from_lengths(
    estimate: LengthEstimate, fishery: Fishery, best: Start, catch: float
) -> tuple[Input, ...]:
    today, unit = estimate.today, fishery.units.length
    spr = f"{percent(today.spr)} (80%: {percent(today.spr_low)} to {percent(today.spr_high)})"
    scale = Input("Size of the stock", "Not known, so results are shares of today's", "assumed")
    if fishery.history:
        landing = f"That which would land {number(catch)} {fishery.units.catch}, as lately"
        scale = Input("Size of the stock", landing, "fitted")
    inputs = [
        Input(
            "Spawning potential (SPR)", f"{spr}, in {years_listed(estimate.today_years)}", "fitted"
        ),
        Input("Sizes caught", f"Half at {number(today.sl50, 3)} {unit}", "fitted"),
        Input("The past", "Fished as it is today for as long as a fish lives", "assumed"),
        scale,
        *_of_biology(fishery),
    ]
    steepness = np.asarray(best.stock.dynamics.recruitment.steepness).item()
    if steepness > estimate.life.steepness * (1 + 1e-9):
        raised = f"{number(steepness, 2)}, or the stock could not have lasted under this fishing"
        inputs.append(Input("Steepness is raised to", raised, "assumed"))
    return tuple(inputs)


def findings_from_lengths(
    estimate: LengthEstimate, fishery: Fishery, best: Start
) -> tuple[Finding, ...]:
    findings, dynamics = [*estimate.findings, *_short_life(fishery)], best.stock.dynamics
    spr = spawning_potential(dynamics, dynamics.together(best.effort)).item()
    if spr > estimate.today.spr * (1 + _NOTICED):
        findings.append(
            Finding(
                "rules-and-lengths",
                "warning",
                noted(
                    "Under today's rules, no fishing could bring SPR under {least}, and the lengths"
                    " show {shown}. Projections start from the first.",
                    least=partial(percent, spr),
                    shown=partial(percent, estimate.today.spr),
                ),
                "Check today's size limits, and whether they are kept to.",
            )
        )
    return tuple(findings)
