"""How far Trynet's projection of an assessment by age can be trusted, and what it rests on."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...basics.figures import exact_percent, number, percent
from ...basics.language import noted
from ...findings import about
from ...fishery import Basis
from ..evidence import Agreement
from ..status import Finding, Input
from .assessed import Assessed
from .reference_points import Points
from .settings import Recruits, Settings

AGREES, IS_USABLE = 0.05, 0.15  # the largest errors
_CONVERGED = 0.01  # a fit's last gradient


def agreement_finding(agreement: Agreement | None, whose: str = "") -> Finding:
    """`whose` names the state of nature, where there are several."""
    if agreement is None:
        said = noted("Trynet had no forecast, and no past years, to check its projection against.")
        return Finding(
            "reproduces", "warning", about(whose, said), "Import the assessment's own file."
        )
    error, (first, *_, last) = agreement.error, agreement.years
    size = max(math.ceil(1000 * error), 1) / 1000 if error < 0.1 else math.ceil(100 * error) / 100
    figures = {"share": partial(exact_percent, size), "years": f"{first}–{last}"}
    if error <= AGREES:
        said = noted("Reproduces your assessment of {years} within {share}.", **figures)
        if agreement.is_forecast:
            said = noted("Reproduces your forecast within {share}.", **figures)
        return Finding("reproduces", "pass", about(whose, said))
    said = noted(
        "Misses your assessment of {years} by up to {share}, given its catches and recruits.",
        **figures,
    )
    if agreement.is_forecast:
        said = noted(
            "Misses your forecast by up to {share}, given its catches of {years}.", **figures
        )
    said = about(whose, said)
    if error <= IS_USABLE:
        remedy = "Use it to compare options, and your own model for the figure that you adopt."
        return Finding("reproduces", "warning", said, remedy)
    remedy = (
        "See on the Stock page what is not carried forward, and use your own model to forecast."
    )
    return Finding("reproduces", "failure", said, remedy)


def findings_of(
    states: Sequence[Assessed],
    agreements: Sequence[Agreement | None],
    settings: Settings,
    points: Points,
) -> Iterator[Finding]:
    for assessed, agreement in zip(states, agreements, strict=True):
        whose = assessed.state.name if len(states) > 1 else ""
        yield agreement_finding(agreement, whose)
        if (gradient := assessed.state.gradient or 0) > _CONVERGED:
            said = noted(
                "Your fit has not converged: its last gradient is {figure}.",
                figure=partial(number, gradient),
            )
            yield Finding(
                "converged", "warning", about(whose, said), "Check that this is the accepted run."
            )
    state, own = states[settings.likeliest].state, points.benchmarks
    if state.msy and not settings.fmsy and abs(points.msy / state.msy.catch - 1) > AGREES:
        said = noted(
            "At the F of your MSY, your forecast's recruitment and mix of fleets give a "
            "lasting catch of {catch}, where your benchmarks have {stated}.",
            catch=partial(number, points.msy),
            stated=partial(number, state.msy.catch),
        )
        yield Finding("msy", "warning", said, "Every long-run figure here follows the forecast's.")
    if not own.is_stated:
        said = noted(
            "Your assessment gives no Fmsy, so {proxy} stands in for it.",
            proxy=partial(getattr, own, "fmsy_name"),
        )
        yield Finding("fmsy", "warning", said, "Give your own among the reference points.")
    if own.in_amounts and own.blim is None:
        said = noted("Your assessment gives no Blim, so the limit is taken from its lowest stock.")
        yield Finding("blim", "warning", said, "Give Blim and Btrigger among the reference points.")


def inputs_of(
    states: Sequence[Assessed], settings: Settings, points: Points, unit: str, basis: Basis
) -> Iterator[Input]:
    assessed, own = states[settings.likeliest], points.benchmarks
    dynamics, state = assessed.dynamics, assessed.state
    sizes = [f"ages {dynamics.ages[0]}–{dynamics.ages[-1]}"]
    counts = {"fleets": len(settings.fleets), "seasons": len(dynamics.m)}
    for column, plural in (("sex", "sexes"), ("area", "areas")):
        counts[plural] = len(np.unique(assessed.about_cells.get(column, 1)))
    sizes += [f"{count} {what}" for what, count in counts.items() if count > 1]
    by = f" by {settings.tool}" if settings.tool else ""
    yield Input("Stock model", f"An accepted assessment{by}: {', '.join(sizes)}", basis)
    if len(states) > 1:
        total = sum(each.state.weight for each in states)
        listed = "; ".join(f"{e.state.name} {percent(e.state.weight / total)}" for e in states)
        yield Input("States of nature", f"{listed}. Rules go by {state.name}", basis)
    last = assessed.record.of("biomass", np.array([assessed.year])).item()
    yield Input(
        f"{own.measure.capitalize()} in {assessed.year}", f"{number(last, 5)} {unit}", basis
    )
    unfished = f"{number(own.unfished, 5)} {unit}"
    if own.in_amounts:
        yield Input("With mean recruits and no fishing", unfished, "fitted")
    else:
        yield Input(f"Unfished {own.measure}", unfished, basis)
    for name, amount in (("Blim", settings.blim), ("Btrigger", settings.btrigger)):
        if amount:
            yield Input(name, f"{number(amount, 5)} {unit}", basis)
    fmsy = f"{number(own.fmsy)}, where F is {own.f_meaning}"
    yield Input(own.fmsy_name, fmsy, basis if own.is_stated else "assumed")
    if dynamics.ofl_effort:
        at_limit = assessed.stock().settled(dynamics.together(np.full(1, dynamics.ofl_effort)), 1)
        f, spr = number(at_limit.taken.f.item()), percent(at_limit.spr.item())
        yield Input(
            "Overfishing limit (OFL)", f"The catch at a long-run F of {f} (SPR {spr})", basis
        )
    yield Input("Recruitment", recruitment_in_words(state.recruitment), basis)
    if settings.bycatch_fleets:
        names = ", ".join(settings.bycatch_fleets)
        yield Input("Bycatch", f"{names} keep to today's F, and count against the limit", basis)
    if assessed.draws is not None:
        yield Input("Posterior", f"{assessed.draws.shape[1]:,} draws give the ranges' shape", basis)
    for sentence in state.left_out:
        yield Input("Not carried forward", sentence.removesuffix("."), "assumed")


def recruitment_in_words(recruits: Recruits) -> str:
    mean = number(recruits.recruits[-1], 4)
    if recruits.steepness:
        curve = f"Beverton–Holt, with a steepness of {number(recruits.steepness)}"
    elif recruits.is_held:
        curve = f"{mean} a year, as in the forecast, until its own curve would give fewer"
    elif recruits.spawners:
        curve = "The assessment's own curve"
    else:
        curve = f"The geometric mean, {mean}, falling to nil under the limit"
    rho = recruits.autocorrelation
    return curve + (f". Its autocorrelation is {number(rho, 2)}" if rho else "")


def lever_notes(settings: Settings, points: Points) -> dict[str, str]:
    note = noted("F is {meaning}.", meaning=points.benchmarks.f_meaning)
    if points.benchmarks.has_ofl and settings.f_basis in ("biomass", "numbers"):
        note = noted(
            "F is {meaning}. That moves with the mix of ages, so one year's catch at Fmsy is "
            "not the OFL.",
            meaning=points.benchmarks.f_meaning,
        )
    return {"fishing_mortality": note}
