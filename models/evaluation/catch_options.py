"""Next year's catch options, as ICES tabulates them, for any one yearly stock.

Figures are the best estimate's. A chance is over all futures, with the year's limit held at the
row's own catch or effort, since that is what managers would set.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..basics.arrays import Floats
from ..basics.figures import exact, rounded
from ..errors import InputError
from ..features import OPENS_YEARLY, YEARLY_STOCK
from ..fishery import STATUS_QUO, Kind, Units
from ..levers import LeverValue
from ..operating_model import OperatingModel
from ..presets import build_scenario, check
from ..projection.equilibrium import best_curve
from ..projection.planning import stated_limit, usual_limit
from ..projection.relative_limits import in_numbers
from ..projection.side_by_side import (
    LEVER_OF,
    Paths,
    advice_year,
    in_force_for,
    p_under_in_last_year,
    side_by_side,
    with_only,
)
from ..projection.strategies import managers_of
from ..scenario import Scenario
from .advice import Advice, advise
from .options import moved_levers
from .yardstick import Yardstick

MOST_TYPED = 20
_CHANGES = {"rollover": 1.0, "minus-15": 0.85, "plus-15": 1.15}
_SEARCHED = np.append(0, np.geomspace(1e-3, 1e3, 55))  # times the usual limit
_ZOOMS, _IN_A_ZOOM = 2, 17


class Year(NamedTuple):
    """One year of the best estimate."""

    year: int
    catch: float  # by all sectors, with any dead discards
    limited_catch: float  # the part that counts against a catch limit
    discards: float | None  # where they are known
    effort: float
    f: float
    biomass: float
    depletion: float
    by_sector: tuple[float, ...]

    @property
    def landings(self) -> float:
        return self.catch - (self.discards or 0)


@dataclass(frozen=True)
class CatchOption:
    basis: str  # one of the usual keys, or the levers that were typed
    label: str
    scenario: Scenario  # the same basis in every year, to explore or to pin
    limit: float | None = None  # the catch limit or the effort cap that managers would set
    during: Year | None = None  # the advice year; None if the basis cannot be reached
    after: Year | None = None  # its stock is that of the year after
    p_below_limit: float | None = None  # in the year after
    why_not: str = ""


@dataclass(frozen=True)
class CatchOptions:
    year: int
    kind: Kind  # of the limit that is set
    in_force: float  # the limit of the year before or, with none, what was last fished
    has_limit: bool  # if not, none was in force
    catch_before: float  # the catch limit in force, or else the catch of the year before
    interim: tuple[Year, ...]  # between the data and the advice
    opening: Year  # the advice year with no fishing, for its stock
    stock_is: Literal["opening", "spawning", "mean"]  # when in the year it is counted
    rows: tuple[CatchOption, ...]

    def biomass_change(self, row: CatchOption) -> float | None:
        """A share of the advice year's."""
        return row.after.biomass / row.during.biomass - 1 if row.after and row.during else None

    def catch_change(self, row: CatchOption) -> float | None:
        if not (row.during and self.catch_before):
            return None
        catch = row.during.limited_catch if self.kind == "catch" else row.during.catch
        return catch / self.catch_before - 1

    def limit_change(self, row: CatchOption) -> float | None:
        return row.limit / self.in_force - 1 if row.limit is not None and self.in_force else None


def levers_in(text: str) -> dict[str, str]:
    """`LEVER=VALUE;…`"""
    pairs = [part.partition("=") for part in text.split(";") if part.strip()]
    if not pairs or not all(equals and value.strip() for _, equals, value in pairs):
        raise InputError(
            f"'{text[:60]}' is not an option. Write LEVER=VALUE, with ; between levers, as in "
            "catch_cap=500, catch_cap=-20% or fishing_mortality=0.2."
        )
    return {name.strip(): value.strip() for name, _, value in pairs}


def catch_options(
    model: OperatingModel,
    scenario: Scenario,
    typed: Sequence[str] = (),
    advice: Advice | None = None,
) -> CatchOptions:
    """The usual bases, and then each that is `typed`. The rule's `advice` may be given."""
    if len(typed) > MOST_TYPED:
        raise InputError(f"There are {len(typed)} options. Give at most {MOST_TYPED}.")
    table = Bases(model, scenario)
    rows = [table.of_rule(advice or advise(model, scenario))] if scenario.rule != "fixed" else []
    rows += [*table.usual(), *map(table.typed, typed)]
    return table.whole(table.with_chances(rows))


class Bases:
    """One scenario's options. Its assumptions hold in them all, and its limits in none."""

    def __init__(self, model: OperatingModel, scenario: Scenario) -> None:
        if not model.has(*YEARLY_STOCK):
            raise InputError(
                f"{model.fishery.name} has no one stock that carries over from year to year, so "
                "it has no yearly options. Use run."
            )
        self._model, self._scenario = model, scenario
        self.year, self._at = advice_year(model, scenario), scenario.interim_years
        self.kind: Kind = "catch" if model.fishery.by_catch else "effort"
        if scenario.rule != "fixed":
            self.kind = managers_of(model, scenario).in_force.kinds[0]
        self._lever, self._told = (
            LEVER_OF[self.kind],
            Yardstick.of(model.status(scenario), scenario),
        )
        self._held = in_force_for(model, scenario, self.kind)
        self.has_limit, self._usual = self._held.basis == "limit", usual_limit(model, self._lever)
        self.in_force = self._held.now.stated()[self.kind].item()
        if self.kind == "effort" and not self.has_limit:
            self.in_force = stated_limit(model, self._lever)
        self.unlimited = self.with_only()
        self._certain = self.unlimited.model_copy(update={"uncertainty": "none"})

    def with_only(self, **limits: LeverValue) -> Scenario:
        return with_only(self._model, self._scenario, self._held, **limits)

    def _best(self, levels: Floats, on_f: bool = False) -> Paths:
        on = "f" if on_f else self.kind
        return side_by_side(self._model, self._certain, on, levels, self._at + 2)

    def _year(self, paths: Paths, level: int, at: int) -> Year:
        def figure(values: Floats) -> float:
            return float(values[level, 0, at])

        return Year(
            year=self.year - self._at + at,
            catch=figure(paths.catch),
            limited_catch=figure(paths.limited_catch),
            discards=None if paths.discards is None else figure(paths.discards),
            effort=figure(paths.effort),
            f=figure(paths.f),
            biomass=figure(paths.biomass),
            depletion=figure(paths.depletion),
            by_sector=tuple(map(figure, paths.by_sector)),
        )

    def _row(
        self, row: CatchOption, paths: Paths, level: int = 0, must_be_met: bool = True
    ) -> CatchOption:
        """Its limit, unless it has one, is what would allow the same fishing."""
        if must_be_met and paths.is_short[level, 0, self._at]:
            return replace(row, why_not="The fleet cannot take so much.")
        during, limit = self._year(paths, level, self._at), row.limit
        if limit is None and self.kind == "catch":
            limit = during.limited_catch
        elif limit is None:
            limit = during.effort / self._fished_of_a_cap
        return replace(
            row, limit=limit, during=during, after=self._year(paths, level, self._at + 1)
        )

    @cached_property
    def _fished_of_a_cap(self) -> float:
        return float(self._searched.effort[1, 0, self._at] / self._levels[1]) or 1.0

    @cached_property
    def _levels(self) -> Floats:
        """Those that are searched, and then those of the usual changes."""
        most = self._model.highest_cap if self.kind == "effort" else np.inf
        searched = np.minimum(_SEARCHED * self._usual, most)
        return np.append(searched, np.multiply([*_CHANGES.values()], self.in_force))

    @cached_property
    def _searched(self) -> Paths:
        return self._best(self._levels)

    def _at_level(self, basis: str, label: str, limit: float) -> CatchOption:
        limit = rounded(limit, 10)
        return CatchOption(basis, label, self.with_only(**{self._lever: limit}), limit)

    def usual(self) -> list[CatchOption]:
        zero = self._at_level("zero", "No catch" if self.kind == "catch" else "No fishing", 0)
        what = f"{self.kind} limit" if self.has_limit or self.kind == "effort" else "catch"
        labels = (f"The same {what}", f"{what.capitalize()} −15%", f"{what.capitalize()} +15%")
        changed = [
            self._row(self._at_level(basis, label, self._levels[at]), self._searched, at)
            for at, basis, label in zip(range(-len(_CHANGES), 0), _CHANGES, labels, strict=True)
        ]
        return [self._row(zero, self._searched), *self._at_f(), *changed, *self._leaving()]

    def _at_f(self) -> list[CatchOption]:
        if self._at:
            before: LeverValue = rounded(float(self._searched.f[0, 0, self._at - 1]), 6)
            f_before = float(before or 0)
        else:
            best = self._model.assessment.draws(self._certain, None).population(np.ones(1))
            before, f_before = "today", float(best.last.f.mean())
        fmsy = float(np.mean(best_curve(self._model, self._scenario).fmsy))
        paths = self._best(np.array([fmsy, f_before]), on_f=True)
        bases = [("fmsy", self._told.fmsy, "fmsy"), ("today", f"F as in {self.year - 1}", before)]
        return [
            self._row(CatchOption(basis, label, self.with_only(fishing_mortality=value)), paths, at)
            for at, (basis, label, value) in enumerate(bases)
        ]

    def _leaving(self) -> list[CatchOption]:
        """Each is narrowed down between the levels that leave more and less than its stock."""
        told, own = self._told, self._told.own
        stocks = {"blim": (told.limit.level, told.limit.name)}
        stocks["btrigger"] = (told.target.level, told.target.name)
        if own and own.btrigger:
            stocks["btrigger"] = (own.btrigger, "Btrigger")
        count, rows = len(_SEARCHED), dict[str, CatchOption]()
        spans = {
            basis: (self._levels[:count], self._left(self._searched)[:count]) for basis in stocks
        }
        for basis, (goal, name) in stocks.items():
            label, left = f"Leaves the stock at {name}", spans[basis][1]
            rows[basis] = CatchOption(basis, label, self.with_only(**{self._lever: 0}))
            if not left[-1] < goal <= left[0]:
                why = f"Even with no fishing, the stock is under {name} in {self.year + 1}."
                if goal <= left[0]:
                    why = "No catch could bring the stock so low in one year."
                rows[basis] = replace(rows[basis], why_not=why)
                del spans[basis]
        for _ in range(_ZOOMS if spans else 0):
            finer = [_around(stocks[basis][0], *span) for basis, span in spans.items()]
            left = self._left(self._best(np.concatenate(finer))).reshape(len(spans), -1)
            spans = dict(zip(spans, zip(finer, left, strict=True), strict=True))
        # A hair over the stock, so that the best estimate is not itself under the limit.
        found = [np.interp(-stocks[b][0] * (1 + 1e-7), -e[1], e[0]) for b, e in spans.items()]
        paths = self._best(np.array(found)) if spans else None
        for at, basis in enumerate(spans):
            assert paths
            rows[basis] = self._row(self._at_level(basis, rows[basis].label, found[at]), paths, at)
        return list(rows.values())

    def _left(self, paths: Paths) -> Floats:
        return paths.depletion[:, 0, self._at + 1]

    def _alone(self, scenario: Scenario, is_certain: bool) -> Paths:
        changes = {"years": self._at + 2} | ({"uncertainty": "none"} if is_certain else {})
        return Paths.of(self._model.simulate(scenario.model_copy(update=changes), False))

    def _with_its_own_chance(self, row: CatchOption, scenario: Scenario) -> CatchOption:
        chances = self._alone(scenario, False).p_under(self._told.limit.level)
        return replace(row, p_below_limit=float(chances[0, -1]))

    def of_rule(self, advice: Advice) -> CatchOption:
        """Its limits are the advice's own, with any effort cap and trigger that stand beside it."""
        limits: dict[str, LeverValue] = {"effort_cap": advice.effort_cap}
        limits |= {LEVER_OF[kind]: limit for kind, limit in advice.limits.items()}
        held = self.with_only(**limits).model_copy(update={"trigger": self._scenario.trigger})
        name = managers_of(self._model, self._scenario).rule.name
        row = CatchOption("rule", f"The {name} rule", self._scenario, advice.limit)
        row = self._row(row, self._alone(held, True), must_be_met=False)
        return (
            row
            if held == self.with_only(**{self._lever: advice.limit})
            else self._with_its_own_chance(row, held)
        )

    def typed(self, text: str) -> CatchOption:
        """One that sets any limit or rule replaces them all. A share is of the limit in force."""
        model, stated = self._model, dict[str, object](levers_in(text))
        if self._lever in stated:
            given = stated[self._lever]
            stated[self._lever] = in_numbers(self._lever, given, lambda: self.in_force, None)
        for name in stated.keys() & {"data_lag_years", "interim_catch", "uncertainty", "futures"}:
            raise InputError(f"{name}: every option shares it. Set it for the whole table.")
        limits = stated.keys() & {*LEVER_OF.values(), "rule"}
        below = self.unlimited if limits else self._scenario
        moved: Mapping[str, object] = moved_levers(model, STATUS_QUO, below)
        scenario = build_scenario(model, STATUS_QUO, {**moved, **stated})
        if limits - {"rule"}:
            plain = self.with_only(**{name: getattr(scenario, name) for name in limits - {"rule"}})
            scenario = scenario.model_copy(update={n: getattr(plain, n) for n in LEVER_OF.values()})
            check(model, scenario)
        is_one_limit = len(stated) == 1 and bool(limits - {"rule"})
        row = CatchOption(text.strip(), label_of(text, model.fishery.units), scenario)
        row = self._row(row, self._alone(scenario, True), must_be_met=is_one_limit)
        return row if is_one_limit else self._with_its_own_chance(row, scenario)

    def with_chances(self, rows: list[CatchOption]) -> list[CatchOption]:
        wanted = [at for at, row in enumerate(rows) if row.during and row.p_below_limit is None]
        limits = np.array([rows[at].limit for at in wanted])
        terms = (self._model, self.unlimited, self.kind, limits, self._at + 2)
        found = p_under_in_last_year(*terms, self._told.limit.level)
        chances = dict(zip(wanted, found, strict=True))
        return [
            replace(row, p_below_limit=float(chances[at])) if at in chances else row
            for at, row in enumerate(rows)
        ]

    @property
    def _stock_is(self) -> Literal["opening", "spawning", "mean"]:
        if self._model.status(self._scenario).is_at_spawning:
            return "spawning"
        return "opening" if self._model.has(OPENS_YEARLY) else "mean"

    def whole(self, rows: Sequence[CatchOption]) -> CatchOptions:
        *interim, opening = (self._year(self._searched, 0, at) for at in range(self._at + 1))
        before = interim[-1].catch if interim else self._model.status(self._scenario).catch
        return CatchOptions(
            year=self.year,
            kind=self.kind,
            in_force=self.in_force,
            has_limit=self.has_limit,
            catch_before=self.in_force if self.kind == "catch" else before,
            interim=tuple(interim),
            opening=opening,
            stock_is=self._stock_is,
            rows=tuple(rows),
        )


def _around(goal: float, levels: Floats, left: Floats) -> Floats:
    """Finer levels, between the last that leaves the goal and the next."""
    over = int(np.argmax(left < goal)) or len(levels) - 1
    return np.linspace(levels[over - 1], levels[over], _IN_A_ZOOM)


def label_of(typed: str, units: Units) -> str:
    (name, value), *others = levers_in(typed).items()
    names = {
        "catch_cap": ("Catch", units.catch),
        "effort_cap": ("Effort", units.effort),
        "fishing_mortality": ("F", ""),
    }
    if others or name not in names or ":" in value:
        return typed.strip()
    what, unit = names[name]
    with suppress(ValueError):
        return f"{what} of {exact(float(value))} {unit}".strip()
    return f"{what} {'' if value[0] in '+-−' else 'of '}{value.replace('-', '−')}"
