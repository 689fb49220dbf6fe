"""The Stock page's cards, each with its chart and the words under it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.analyses.spr import LengthEstimate
from models.assessments.equilibrium_method import equilibrium_line
from models.assessments.evidence import ByAge, Evidence, Retrospective, Study
from models.assessments.in_season import PastSeasons
from models.assessments.observations import CATCH_PER_EFFORT
from models.assessments.stand_in import AHEAD
from models.assessments.status import Past, Status
from models.basics.figures import exact, number, percent
from models.evaluation.yardstick import Yardstick
from models.fishery import Units
from models.management.benchmarks import Benchmarks
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.scenario import Scenario

from ..charts.plotting import Figure, chart_card
from ..layout.markup import card, figures_table, help_button, link, scrolling, table
from ..words.glossary import TERMS, terms_of
from ..words.sentences import spr_sentence
from . import ages, lengths, season_charts, stock_charts


@dataclass
class Panels:
    cards: list[Component] = field(default_factory=list)
    figures: dict[str, Figure] = field(default_factory=dict)
    terms: Mapping[str, str] = field(default_factory=lambda: TERMS)

    def add(self, name: str, heading: tuple[str, str, str], figure: Figure, note: str = "") -> None:
        """The heading is a title, a unit and a term of the glossary."""
        self.cards.append(chart_card(name, *heading, footnote=note, terms=self.terms))
        self.figures[name] = figure


def state_of_stock(model: OperatingModel, scenario: Scenario) -> Panels:
    status = model.status(scenario)
    told = Yardstick.of(status, scenario)
    panels = Panels(terms=terms_of(told))
    evidence = model.assessment.evidence(scenario.optimum)
    if model.forecaster and status.past:
        return _past_seasons(model.forecaster.history(), status.past, model, scenario)
    if evidence and evidence.by_length:
        _add_spawning_potential(panels, evidence.by_length, model.fishery.units.length)
        return panels
    msy, unit = model.reference_points(scenario.as_believed).msy, model.fishery.units.catch
    if not status.has_msy:
        return panels
    if evidence and len(evidence.years) > 1:
        note = f"Unfished is about {number(evidence.unfished, 2)} {unit}. " * status.reliable
        note += "The band is the 95% interval." * bool(evidence.depletion_interval)
        if evidence.as_fitted is not None:
            note += " Both are the outlook's, which allows for the model being too simple."
        if told.own:
            note = _about_its_level(told, status)
        chart = stock_charts.level_chart(evidence, scenario, told.own)
        panels.add("level", (told.title, told.unit, "Stock level"), chart, note)
    if evidence and evidence.by_age and told.own:
        _add_recruits_and_f(panels, evidence, evidence.by_age, told.own)
    cloud = ""
    if evidence and evidence.last_draws:
        cloud = f"Blue dots show how uncertain {status.year} is."
    kobe = stock_charts.kobe_chart(evidence, status, msy)
    panels.add("kobe", ("Stock and fishing", "Kobe plot", "Kobe"), kobe, cloud)
    peak = f"The peak, MSY, is about {number(msy.catch, 2)} {unit} a year."
    if told.own:
        peak = f"{told.msy_title}: about {number(msy.catch, 2)} {unit} a year."
    elif not status.reliable:
        peak = "The height of the curve is not reliable."
    heading = ("Lasting catch", f"{unit} a year", "Production")
    chart = stock_charts.production_chart(model.effort_response(scenario), evidence, status)
    panels.add("production", heading, chart, f"Dots are catches. {peak}")
    if evidence and evidence.by_age and told.own:
        _add_ages(panels, model, scenario, evidence.by_age, told.own)
    return panels


def _add_spawning_potential(panels: Panels, estimate: LengthEstimate, unit: str) -> None:
    today, life = estimate.today, estimate.life
    note = (
        f"{spr_sentence(estimate)} An error in the biology would move every year alike. The stock "
        "level is lower than SPR, as fewer spawners leave fewer young."
    )
    heading = ("Spawning potential (SPR)", "% of a fish's eggs with no fishing", "SPR")
    panels.add("spr", heading, lengths.spr_chart(estimate), note)
    when = "before they can spawn" if today.sl50 < life.l50 else "only once they can spawn"
    note = (
        f"Half can be caught at {number(today.sl50, 2)} {unit}, and half are mature at "
        f"{number(life.l50, 2)} {unit}. So most can be caught {when}."
    )
    heading = ("Caught, and mature", "% of the fish of each length", "Maturity")
    panels.add("maturity", heading, lengths.maturity_chart(estimate, unit), note)


def _add_samples(panels: Panels, estimate: LengthEstimate, unit: str) -> None:
    """The newest first."""
    for row, (year, fit) in reversed([*enumerate(estimate.by_year.items())]):
        note = (
            f"{number(fit.fish, 9)} fish. SPR is {percent(fit.spr)}. Fishing kills "
            f"{number(10 * fit.f_over_m, 2)} grown fish for each 10 that die naturally."
        )
        heading = (f"Lengths in {year}", f"% of the fish in each {unit}", "Samples")
        panels.add(f"lengths-{year}", heading, lengths.sample_chart(estimate, row, unit), note)


def _about_its_level(yardstick: Yardstick, status: Status) -> str:
    own, lines = yardstick.own, (yardstick.limit, yardstick.target)
    assert own
    said = f"Unfished is {number(own.unfished)} {own.unit}."
    if own.in_amounts:
        said = " ".join(f"{line.label}: {line.figure}." for line in lines)
    return f"{said} The bar is the 95% interval of {status.year}."


def _add_recruits_and_f(panels: Panels, evidence: Evidence, by_age: ByAge, own: Benchmarks) -> None:
    heading = ("Recruits", "in the assessment's unit", "Recruits")
    note = f"Fish of age {by_age.ages[0]}. The last years are the least certain."
    panels.add("recruits", heading, ages.recruits_chart(evidence, by_age), note)
    note = f"F is {own.f_meaning}. {own.fmsy_name} is {number(own.fmsy)}."
    panels.add("f", ("Fishing mortality (F)", "", "F"), ages.f_chart(evidence, by_age, own), note)


def _add_ages(
    panels: Panels, model: OperatingModel, scenario: Scenario, by_age: ByAge, own: Benchmarks
) -> None:
    steady = {"recruitment": float(np.nanmean(by_age.recruits))}
    response = model.effort_response(build_scenario(model).model_copy(update=steady))
    chart = ages.per_recruit_chart(response, own, float(by_age.f[-1]))
    note = "Yield is a share of the highest that is shown. Fleets keep today's mix."
    if model.fishery.division.set_aside.any():
        note = "Yield is a share of the highest shown. Bycatch alone gives the lowest F."
    panels.add("per-recruit", ("Per recruit", "in the long run", "SPR"), chart, note)
    year, oldest = model.status(scenario).year + 1, by_age.ages[-1]
    rest = number(by_age.fecundity[-1] * by_age.unfished_numbers[-1])
    if own.measure not in own.unit:
        rest += f" {own.unit}"
    note = f"Today is the start of {year}. Unfished, ages {oldest} and over come to {rest}."
    heading = ("Spawners by age", own.unit, "Ages")
    panels.add("ages", heading, ages.spawners_chart(by_age), note)
    note = "Darker ages are fished harder." if ages.is_crowded(by_age) else ""
    heading = ("Selectivity", "% of each fleet's highest F", "Selectivity")
    panels.add("selectivity", heading, ages.selectivity_chart(by_age), note)


def _past_seasons(
    seasons: PastSeasons, past: Past, model: OperatingModel, scenario: Scenario
) -> Panels:
    panels, units = Panels(), model.fishery.units
    whence = "forecast before it" if seasons.are_forecasts else "found from its falling catch rate"
    heading = ("Each season's stock", units.catch, "Potential catch")
    note = f"What it could give, as {whence}. The band is the 95% interval."
    panels.add("level", heading, season_charts.sizes_chart(seasons, past), note)
    heading = ("Left at the close", "% of the season's stock", "Potential catch")
    note = "The band holds 8 chances in 10."
    if seasons.are_forecasts:
        note += " It is nil where the catch passed the forecast."
    panels.add("left", heading, season_charts.left_chart(past, scenario), note)
    heading = ("How the catch builds up", "% of the stock", "Fit")
    note = "Each further day lands less, as the stock is fished down."
    panels.add("fit", heading, season_charts.curve_chart(seasons, units), note)
    return panels


def fit_to_data(model: OperatingModel, scenario: Scenario) -> Panels:
    panels, evidence = Panels(), model.assessment.evidence(scenario.optimum)
    if evidence and (followed := evidence.stand_in):
        note = f"Each year of the curve is run from your assessment's figure {AHEAD} years before."
        heading = ("How the curve follows it", followed.name, "Stand-in")
        panels.add("fit", heading, stock_charts.stand_in_chart(followed), note)
    if evidence and evidence.by_length:
        _add_samples(panels, evidence.by_length, model.fishery.units.length)
    if not (evidence and evidence.indices):
        return panels
    unit = evidence.indices[0].name if len(evidence.indices) == 1 else "as % of unfished"
    if unit == CATCH_PER_EFFORT:
        unit = f"{model.fishery.units.catch} a {model.fishery.units.one_effort}"
    panels.add("fit", ("Fit to the index", unit, "Fit"), stock_charts.fit_chart(evidence))
    misfits = stock_charts.misfit_chart(evidence)
    panels.add("misfit", ("Misfits", "log residuals", "Misfit"), misfits, "0.1 is about 10% over.")
    if evidence.retrospective and evidence.retrospective.peels:
        heading = ("With fewer years", "% of unfished", "Retrospective")
        chart = stock_charts.retrospective_chart(evidence)
        panels.add("retrospective", heading, chart, _peels_in_words(evidence.retrospective))
    _add_equilibrium_caution(panels, model)
    return panels


def first_sight(model: OperatingModel, scenario: Scenario) -> Panels:
    """The fit and the stock level alone, where there are any."""
    both, chosen = (fit_to_data(model, scenario), state_of_stock(model, scenario)), Panels()
    for name, panels in product(("fit", "level", "spr", "maturity"), both):
        if name in panels.figures:
            chosen.cards.append(panels.cards[list(panels.figures).index(name)])
            chosen.figures[name] = panels.figures[name]
    return chosen


def _peels_in_words(looking_back: Retrospective) -> str:
    rho = looking_back.rho
    failures = [
        f"To {p.last_year}: failed, as {p.failure}." for p in looking_back.peels if p.failure
    ]
    left_out = ["Failed refits are left out of rho."] if failures and rho is not None else []
    opening = "No refit worked." if rho is None else f"Mohn's rho is {exact(round(rho, 2))}."
    mase = looking_back.mase
    skill = f"Hindcast MASE is {mase:.2f}, where under 1 beats no change." if mase else ""
    return " ".join(filter(None, [opening, skill, *failures, *left_out]))


def _add_equilibrium_caution(panels: Panels, model: OperatingModel) -> None:
    history, units = model.fishery.history, model.fishery.units
    if history and (method := equilibrium_line(history.catch, history.effort)):
        panels.add(
            "equilibrium",
            ("A caution: the equilibrium method", units.catch_rate, "Equilibrium method"),
            stock_charts.equilibrium_chart(method, history, units),
            f"It would allow {number(method.msy, 2)} {units.catch} at "
            f"{number(method.effort_msy, 2)} {units.effort}. Do not manage by it: it mistakes "
            "fishing a stock down for a catch that can last.",
        )


def profiles(study: Study, units: Units) -> Panels:
    panels = Panels()
    for name, title, unit, show in (
        ("depletion", "Profile of stock level", "% of unfished", percent),
        ("msy", "Profile of MSY", units.catch, number),
        ("r", "Profile of growth rate r", "a year", number),
    ):
        if profile := study.profiles.get(name):
            chart = stock_charts.profile_chart(profile, show)
            panels.add(f"profile-{name}", (title, unit, "Profile"), chart)
    return panels


def candidates_table(study: Study, units: Units) -> Component | None:
    if not study.candidates:
        return None
    best = min((each.aic for each in study.candidates), default=0)
    rows = [
        [
            html.Strong(f"{each.form} (in use)") if each.chosen else each.form,
            f"{each.aic - best:.1f}",
            f"{each.aic:.1f}".replace("-", "−"),
            f"{each.log_likelihood:.2f}".replace("-", "−"),
            percent(each.depletion),
            html.Em(each.trouble) if each.trouble else number(each.msy, 2),
        ]
        for each in study.candidates
    ]
    headings = ["Model", "Behind by", "AIC", "Log-likelihood", "Stock level", f"MSY, {units.catch}"]
    about = "Where models that fit about as well disagree, the data do not settle it. "
    shown = scrolling(table(headings, rows, "figures candidates"))
    return card("Other models, side by side", html.P([about, help_button("AIC")]), shown)


def opinions(models: list[OperatingModel]) -> Component | None:
    """Other models of the same stock, side by side, each with its own settings."""
    if len(models) < 2:
        return None
    units, rows = models[0].fishery.units, []
    for model in models:
        today, fishery = build_scenario(model), model.fishery
        points = model.reference_points(today)
        states = (points.msy, points.mey_variable, points.mey)
        name = link(fishery.name, f"/explore?fishery={fishery.id}")
        level = percent(model.status(today).hypothesis.depletion)
        catches = [
            each and f"{number(each.catch, 2)} at {number(each.effort, 2)}" for each in states
        ]
        rows.append([name, fishery.model.kind.capitalize(), level, *catches])
    about = (
        f"Catches are in {units.catch}, at an effort in {units.effort}. Where the "
        "models differ, try a decision on each."
    )
    headings = ["Fishery", "Model", "Stock level", "MSY", "MEY (variable)", "MEY"]
    return card("A second opinion", html.P(about), figures_table(headings, rows))
