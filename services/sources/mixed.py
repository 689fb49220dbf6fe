"""A mixed fishery before it is saved: its table of fleets, and what each stock is to be."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from models import fleet_record
from models.assessments.checks import FEWEST_YEARS
from models.assessments.evidence import Progress
from models.basics.arrays import over
from models.basics.figures import rounded
from models.basics.language import (
    noted,
)
from models.basics.names import ids_of
from models.errors import InputError
from models.fishery import STATUS_QUO, Fishery, Units
from models.operating_models.members import Assessed, assessed_stocks
from models.scenario import Scenario

from .. import jobs
from ..reading import File
from ..reading.columns import in_unit_of, weight_in
from ..reading.fleets import FleetTable
from ..server.cache import CachedResults
from ..storage import fisheries
from ..storage.fields import FieldError, Fields, Settings, put, value_at, with_numbers
from ..storage.folders import SETTINGS_FILE, files_used, member_opener
from .examples import example
from .saving import Unsaved, drop_costs, naming

KIND = "mixed"
FIT, HELD, KEPT = "fit", "held", "kept"  # a stock's source, if it is not a fishery's id
USUAL_FIT = {"kind": "state-space"}
_OF_STOCKS = ("quota", "price")
_FLEET_COSTS = ("other_per_day", "fixed_per_boat")
_MONEY = ("costs.year", "levers.crew_share_percent")
_OUR_PRESETS = {STATUS_QUO, "cut-weakest", "cut-and-avoid", "last-quota"}
_CUT_PERCENT = 20


def keys_of(table: FleetTable) -> tuple[dict[str, str], dict[str, str]]:
    """By name, how the paths of each stock's fields begin, and of each fleet's."""
    stocks, fleets = (
        {name: f"{kind}.{own}" for name, own in zip(names, ids_of(names, kind), strict=True)}
        for kind, names in (("stock", table.record.stocks), ("fleet", table.record.fishing_fleets))
    )
    return stocks, fleets


def has_enough_years(table: FleetTable, stock: str) -> bool:
    record, at = table.record, table.record.stocks.index(stock)
    has_rate = (record.catch[:, at].sum(axis=1) > 0) & (record.effort_on(at) > 0)
    return int((has_rate | (record.index[:, at] > 0)).sum()) >= FEWEST_YEARS


def suggested(table: FleetTable, before: Fields) -> Fields:
    """The fields once a table is read. Its quotas and prices replace any that were typed."""
    fields, record = dict(before), table.record
    for at, (name, key) in enumerate(keys_of(table)[0].items()):
        source = fields.get(f"{key}.source") or FIT
        is_short = source == FIT and not has_enough_years(table, name)
        fields[f"{key}.source"] = HELD if is_short else source
        if name in table.quotas or np.isfinite(record.quotas[at]):
            fields[f"{key}.quota"] = table.quotas.get(name)
        if np.isfinite(record.price[-1, at]).any():
            fields[f"{key}.price"] = None
    return fields


def sources_for(table: FleetTable, editing: str, with_saved: bool) -> dict[str, dict[str, str]]:
    """Each stock's choices, in words. Only a fishery with a yearly record can be a stock."""

    def is_yearly(fishery_id: str) -> bool:
        try:
            return "history" in fisheries.locate(fishery_id).settings()
        except InputError:
            return False

    others = {own: n for own, n in fisheries.offered_names(with_saved).items() if is_yearly(own)}
    saved = fisheries.open_fishery(editing).fishery if editing else None
    copies = {e.name: saved.members.get(e.id) for e in saved.stocks} if saved else {}
    sources = {}
    for stock in table.record.stocks:
        own = {KEPT: f"The saved copy of {copy.name}"} if (copy := copies.get(stock)) else {}
        if has_enough_years(table, stock) or saved:
            own[FIT] = "Fit it to this table"
        sources[stock] = own | {HELD: "Hold it as it is today"} | others
    return sources


def can_be_edited(fishery: Fishery) -> bool:
    return fishery.saved and fishery.fleets is not None


def table_of(fishery: Fishery) -> FleetTable:
    columns = {name: list(cells) for name, cells in fishery.tables[fleet_record.TABLE].items()}
    return FleetTable(columns=columns, units=fishery.units, name=fishery.name)


@dataclass
class MixedDraft(Unsaved):
    table: FleetTable
    fields: Fields
    fit: Mapping[str, object] = field(default_factory=lambda: USUAL_FIT)
    folders: Mapping[str, Mapping[str, bytes]] = field(default_factory=dict)  # members, by stock
    unfitted: Mapping[str, str] = field(default_factory=dict)  # why, by stock. They are held
    is_simulated: bool = False

    @classmethod
    def of_saved(cls, fishery_id: str) -> "MixedDraft":
        fishery = fisheries.open_fishery(fishery_id).fishery
        if not can_be_edited(fishery):
            raise InputError("This is not a mixed fishery of your own. Download it, and add it.")
        table, settings = table_of(fishery), fisheries.locate(fishery_id).settings()
        fields = naming(fishery.name, fishery.units)
        fields |= {path: value_at(settings, path) for path in (*_MONEY, "costs.currency")}
        stocks, fleets = keys_of(table)
        for stock, key in zip(fishery.stocks, stocks.values(), strict=True):
            source = KEPT if stock.id in fishery.members else FIT if stock.model else HELD
            fields[f"{key}.source"] = source
            fields |= {f"{key}.{name}": getattr(stock, name) for name in _OF_STOCKS}
        for sector, key in zip(fishery.sectors, fleets.values(), strict=True):
            fields[f"{key}.boats"] = sector.boats
            if fishery.costs:
                costs = dict(fishery.costs) | (sector.own_costs or {})
                fields[f"{key}.other_per_day"] = costs["fuel_per_day"] + costs["other_per_day"]
                fields[f"{key}.fixed_per_boat"] = costs["fixed_per_boat"]
        return cls(table, fields, editing=fishery_id)

    @cached_property
    def numbers(self) -> list[str]:
        """The paths of the fields that hold one."""
        stocks, fleets = keys_of(self.table)
        return [
            *(f"{key}.{name}" for key in stocks.values() for name in _OF_STOCKS),
            *(f"{key}.{name}" for key in fleets.values() for name in ("boats", *_FLEET_COSTS)),
            *_MONEY,
        ]

    @property
    def units(self) -> Units:
        stated = [
            str(self.fields.get(f"units.{part}") or getattr(self.table.units, part))
            for part in ("catch", "effort")
        ]
        return self._units(*stated)

    def _settings(self, whole: bool) -> Settings:
        fields = with_numbers(self.fields, *self.numbers) if whole else self.fields
        settings = self._begun(fields, whole)
        self._files.clear()
        settings["tables"] = {fleet_record.TABLE: self._keep("fleets", ".csv", self.table.as_csv())}
        settings |= {"model": {"kind": KIND}, "units": self.units.model_dump()}
        self._add_stocks(settings, fields, whole)
        if not whole:
            parts = {"name", "tables", "model", "units", "stocks", "members"}
            return {key: settings[key] for key in settings.keys() & parts}
        if self.is_simulated:
            put(settings, "basis.history", "simulated")
        self._add_fleets(settings, fields)
        members = self.fishery().members.values()
        is_simulated = value_at(settings, "basis.history") == "simulated"
        put(settings, "simulated", is_simulated or any(e.simulated for e in members) or None)
        return settings

    def _add_stocks(self, settings: Settings, fields: Fields, whole: bool) -> None:
        before = {each["name"]: each for each in settings.get("stocks", ())}
        kept, keys = settings.pop("members", {}), keys_of(self.table)[0]
        new = [name for name in keys if name not in before]
        ids = ids_of(new, "stock", (each["id"] for each in before.values()))
        before |= {name: {"id": own, "name": name} for name, own in zip(new, ids, strict=True)}
        settings["stocks"] = []
        for name, key in keys.items():
            stock, source = dict(before[name]), fields.get(f"{key}.source") or HELD
            is_fitted = source == FIT and name not in self.unfitted
            put(stock, "model", stock.get("model", dict(self.fit)) if is_fitted else None)
            for part in _OF_STOCKS:
                put(stock, part, fields.get(f"{key}.{part}") if whole else None)
            if source not in (FIT, HELD):
                files = self.folders.get(name) or self._member(source, kept.get(stock["id"]))
                put(settings, f"members.{stock['id']}", self._keep_member(stock["id"], files))
            settings["stocks"].append(stock)

    def _member(self, source: str, kept: str | None) -> dict[str, bytes]:
        if source == KEPT:
            return files_used(member_opener(kept, fisheries.locate(self.editing).opener))
        place = fisheries.locate(source)
        return files_used(place.opener, place.settings_file)

    def _keep_member(self, stock: str, files: Mapping[str, bytes]) -> str:
        """A copy, named by its content, so that no later change to either reaches the other."""
        digest = hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()
        opening = f"{stock[:30]}-{digest[:12]}."
        self._files |= {opening + name: content for name, content in files.items()}
        return opening + SETTINGS_FILE

    def _fishery(self, settings: Settings) -> Fishery:
        fishery = super()._fishery(settings)
        ours = weight_in(fishery.units.catch)
        for stock in fishery.stocks:
            member = fishery.members.get(stock.id)
            if member and in_unit_of(weight_in(member.units.catch), ours) != 1:
                raise InputError(
                    f"The catch of {member.name} is in {member.units.catch}, and the fleets' is in "
                    f"{ours}. Give the fleets' in {member.units.catch}."
                )
        return fishery

    def _add_fleets(self, settings: Settings, fields: Fields) -> None:
        keys = keys_of(self.table)[1]

        def is_given(*parts: str) -> bool:
            paths = (f"{key}.{part}" for key in keys.values() for part in parts)
            return any(fields.get(path) is not None for path in paths)

        has_costs, needed = is_given(*_FLEET_COSTS), {}
        if has_costs or is_given("boats"):
            needed["boats"] = "number of boats"
        if has_costs:
            needed["other_per_day"] = "running costs"
        before = {each["name"]: each for each in settings.pop("sectors", ())}
        sectors, taken = [], [each["id"] for each in before.values()]
        for (name, key), own in zip(keys.items(), ids_of(keys, "fleet", taken), strict=True):
            for part, words in needed.items():
                if (value := fields.get(f"{key}.{part}")) is None:
                    remedy = "Fill it in, or clear every fleet's boats and costs."
                    raise FieldError(f"{name} has no {words}. {remedy}", f"{key}.{part}")
                if part == "boats" and not (isinstance(value, int) and value >= 1):
                    raise FieldError(f"Give {name} a whole number of boats.", f"{key}.boats")
            sector = dict(before.get(name, {"id": own, "name": name}))
            put(sector, "boats", fields.get(f"{key}.boats"))
            stated = sector.get("costs")
            costs = {part: fields.get(f"{key}.{part}") or 0 for part in _FLEET_COSTS}
            costs = (stated if isinstance(stated, dict) else {}) | costs
            fuel = costs.get("fuel_per_day", value_at(settings, "costs.fuel_per_day") or 0)
            if fuel:  # the form has one running cost, and a folder may state fuel apart
                costs["fuel_per_day"] = min(fuel, costs["other_per_day"])
                costs["other_per_day"] -= costs["fuel_per_day"]
            put(sector, "costs", costs if has_costs else None)
            sectors.append(sector)
        if needed or before:
            settings["sectors"] = sectors
        if has_costs:
            self._add_costs(settings, fields)
        else:
            drop_costs(settings)

    def _add_costs(self, settings: Settings, fields: Fields) -> None:
        """The whole's figures are means. Each stock has its own price, and each fleet its costs."""
        record, prices = self.table.record, []
        for at, (name, key) in enumerate(keys_of(self.table)[0].items()):
            typed = fields.get(f"{key}.price")
            prices.append(record.prices[at].mean() if typed is None else typed)
            if np.isnan(prices[-1]):
                raise FieldError(
                    f"Profit needs a price for {name}. Give one, or 0 if it is not sold.",
                    f"{key}.price",
                )
        catch = record.catch[-1].sum(axis=1)
        if not (price := float(catch @ prices / catch.sum())):
            raise InputError("Every price is nil. Give one, or clear the fleets' costs.")
        boats = np.array([each["boats"] for each in settings["sectors"]])
        days = record.effort[-1, record.is_fishing]
        for part, weights in zip(_FLEET_COSTS, (days, boats), strict=True):
            own = [each["costs"][part] for each in settings["sectors"]]
            put(settings, f"costs.{part}", rounded(float(np.average(own, weights=weights)), 6))
        stated = {
            "costs.year": fields.get("costs.year") or int(record.years[-1]),
            "costs.currency": fields.get("costs.currency"),
            "costs.price": rounded(price / self.units.weight_per_catch, 6),
            "costs.days_per_boat": rounded(float(days.sum() / boats.sum()), 6),
            "levers.crew_share_percent": fields.get("levers.crew_share_percent") or 0,
        }
        for path, value in stated.items():
            put(settings, path, value)

    def _add_options(self, settings: Settings) -> None:
        """Ours are kept up to date, and a user's own are left alone."""
        stated = settings.pop("presets", {})
        if stated and stated.keys() & _OUR_PRESETS <= {STATUS_QUO}:
            settings["presets"] = stated
            return
        bare = {key: value for key, value in settings.items() if key != "opening_preset"}
        theirs = {name: each for name, each in stated.items() if name not in _OUR_PRESETS}
        settings["presets"] = presets_for(self._fishery(bare)) | theirs


def presets_for(fishery: Fishery) -> Settings:
    """The weakest stock stands lowest against its limit or, if none is assessed, has least room."""
    stocks = [each for each in fisheries.with_model(fishery).outset.stocks if each.last_catch]
    if assessed := [each for each in stocks if not each.is_held]:
        weakest = min(assessed, key=lambda each: each.level / max(each.limit, 1e-9))
    else:
        room = over(
            np.array([e.quota for e in stocks], float), np.array([e.last_catch for e in stocks])
        )
        weakest = stocks[int(np.nan_to_num(room, nan=np.inf).argmin())]
    name, cut = weakest.name, {"quota": f"{weakest.id}:-{_CUT_PERCENT}%"}
    has_quotas = any(each.quota is not None for each in stocks)
    lower = f"Lower the quota of {name} by {_CUT_PERCENT}%."
    if weakest.quota is None:
        lower = f"Give {name} a quota, {_CUT_PERCENT}% under its last catch."
    return {
        STATUS_QUO: {
            "label": "Status quo",
            "about": noted("Keep every quota as it is.")
            if has_quotas
            else noted("Fish as in the last year."),
        },
        "cut-weakest": {
            "label": f"Cut {name}",
            "about": f"{lower} Each fleet stops when it has filled any quota.",
            "levers": cut,
        },
        "cut-and-avoid": {
            "label": f"Cut {name}, and avoid it",
            "about": f"The same cut, while the same effort catches {_CUT_PERCENT}% less of it.",
            "levers": cut | {"avoidance": f"{weakest.id}:{_CUT_PERCENT}"},
        },
        "last-quota": {
            "label": noted("Stop at the last quota"),
            "about": noted(
                "Each fleet fishes on until its last quota is filled, and dumps the rest."
            ),
            "levers": {"stop_at": "last"} | ({} if has_quotas else cut),
        },
    }


def fit_stocks(fishery: Fishery, progress: Progress) -> dict[str, str]:
    """Leaves each fit in the cache, and says why any stock of the table cannot be fitted."""
    unfitted, memo = {}, CachedResults(fishery.fingerprint)

    def of_all(at: int, done: float, doing: str) -> None:
        progress((at + done) / len(fishery.stocks), f"{fishery.stocks[at].name}: {doing}")

    for at, stock in enumerate(fishery.stocks):
        if not (stock.model or stock.id in fishery.members):
            continue
        try:
            own = Assessed(fishery, at, memo)
            own.prepare(partial(of_all, at))
            _ = own.share
        except InputError as error:
            if stock.id in fishery.members:
                raise
            unfitted[stock.name] = str(error).removeprefix(f"{stock.name}: ")
    return unfitted


def aims_of(fishery: Fishery) -> dict[str, Scenario]:
    """By name, each assessed stock's own status quo."""
    assessed = assessed_stocks(fishery, CachedResults(fishery.fingerprint))
    return {e.name: own.today for e, own in zip(fishery.stocks, assessed, strict=True) if own}


def fitting(fishery: Fishery, may_start: bool) -> jobs.Job | None:
    if not (fishery.members or any(each.model for each in fishery.stocks)):
        return jobs.Job("", "done", result={})
    key = ("mixed fishery", fishery.fingerprint)
    return jobs.submit(key, fit_stocks, fishery) if may_start else jobs.find(jobs.job_id(key))


def example_files() -> list[File]:
    return [example("stocks")]
