"""`--mixed`: a table of fleets by stocks, with any fisheries that are its stocks."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from models import fleet_record
from models.assessments.checks import FEWEST_YEARS
from models.assessments.evidence import Progress, unwatched
from models.assessments.fit_options import FitOptions
from models.assessments.state_space.options import StateSpaceOptions
from models.errors import InputError
from models.fishery import STATUS_QUO, Fishery, ModelChoice
from models.operating_model import OperatingModel

from ..reading import File, ReadOptions, WhichStock
from ..reading.fleets import FleetTable, is_of_fleets, read_fleets
from ..reading.fleets.spelling import matching
from ..sources import mixed
from ..sources.mixed import MixedDraft
from ..storage import fisheries, store
from ..storage.folders import (
    SETTINGS_FILE,
    Opener,
    files_used,
    fishery_from,
    in_folder,
    in_memory,
    settings_in,
)
from .command_options import BY_AGE, LIFE

Notes = tuple[str, ...]


def names_in(options: Mapping[str, Any], option: str) -> list[str]:
    """In Python, one name needs no list."""
    given = options.get(option) or []
    return [given] if isinstance(given, str) else list(given)


def one_stock(options: Mapping[str, Any]) -> str | None:
    """With --mixed, the stocks are chosen once the whole table is read."""
    if options.get("mixed"):
        return None
    for name in ("held", "same", "efforts", "quotas"):
        if options.get(name):
            raise InputError(f"--{name} is for a mixed fishery. Add --mixed, or leave it out.")
    if len(stocks := names_in(options, "stock")) > 1:
        raise InputError(
            f"--stock names {len(stocks)} stocks. Add --mixed to run them as one fishery, or "
            "choose one."
        )
    return next(iter(stocks), None)


def offering_mixed(error: InputError, sources: Sequence[str]) -> InputError:
    """The same, with the other way out, where the files hold several stocks."""
    files = [Path(each) for each in sources if Path(each).is_file()]
    is_asked = isinstance(error, WhichStock) and bool(error.owners)
    if is_asked or is_of_fleets([File.at(each) for each in files[:20]]):
        error.args = (f"{error} Or add --mixed, for stocks that are caught together.",)
    return error


def is_asked_for(sources: Sequence[str] | None, options: Mapping[str, Any]) -> bool:
    return bool(options.get("mixed")) or _is_saved_as_mixed(sources or ())


def for_one_stock(command: str) -> InputError:
    return InputError(
        f"{command} is for one stock, and a mixed fishery has several. Give that stock's own "
        "fishery or table, or try quotas with run, as in --set quota=STOCK:-15%."
    )


def check_has_a_future(model: OperatingModel) -> None:
    stocks = model.outset.stocks
    if stocks and all(each.is_held for each in stocks):
        raise InputError(
            f"Every stock of {model.fishery.name} is held at today's abundance, so it has no long "
            "run. Give a stock an assessment, or use run for the one year."
        )


def _is_saved_as_mixed(sources: Sequence[str]) -> bool:
    if len(sources) != 1 or not _is_fishery(sources[0]):
        return False
    try:
        stated = _settings_of(sources[0])
    except InputError:
        return False  # and it is told when it is opened
    return isinstance(model := stated.get("model"), dict) and model.get("kind") == mixed.KIND


def _is_fishery(source: str) -> bool:
    return fisheries.names_a_fishery(source) or fisheries.is_of_a_folder(source)


def _opener(source: str) -> Opener:
    path = Path(source)
    if source in fisheries.bundled_ids() or store.folder_of(source):
        return fisheries.locate(source).opener
    if path.suffix.casefold() == ".zip":
        return in_memory(store.unzipped(path.name, File.at(path).content))
    return in_folder(path if path.is_dir() else path.parent)


def _settings_of(source: str) -> dict[str, Any]:
    return settings_in(_opener(source)(SETTINGS_FILE))


def _named(options: Mapping[str, Any], option: str, known: Sequence[str]) -> list[str]:
    return [_stock_called(name, known, f"--{option} {name}") for name in names_in(options, option)]


def _stock_called(name: str, known: Sequence[str], asked: str) -> str:
    if found := matching(name, known):
        return found
    raise InputError(f"{asked}: there is no such stock. Choose from: {', '.join(known)}.")


def _only(table: FleetTable, stocks: Sequence[str]) -> FleetTable:
    rows = [at for at, stock in enumerate(table.columns["stock"]) if stock in stocks]
    columns = {name: [cells[at] for at in rows] for name, cells in table.columns.items()}
    notes = [*table.notes, f"Only these stocks are kept: {', '.join(stocks)}."]
    quotas = {name: quota for name, quota in table.quotas.items() if name in stocks}
    return FleetTable(**dict(table) | {"columns": columns, "notes": notes, "quotas": quotas})


def read_table(
    files: Sequence[str], options: Mapping[str, Any], reading: ReadOptions
) -> FleetTable:
    table = read_fleets(fisheries.files_at(files), reading)
    stocks = _named(options, "stock", table.record.stocks)
    return _only(table, stocks) if stocks else table


def open_mixed(
    sources: Sequence[str],
    options: Mapping[str, Any],
    reading: ReadOptions,
    model: Mapping[str, object],
    progress: Progress | None,
) -> tuple[Fishery, Notes]:
    for name in (*BY_AGE, *LIFE, "accepted", "zones", "managed_by", "fishing_power"):
        if options.get(name) or model.get("kind") == "life-history":
            flag = name.replace("_", "-") if options.get(name) else "model life-history"
            raise InputError(
                f"--{flag} is for one stock. Save that stock as a fishery of its own, and name it "
                "after the table of fleets."
            )
    fit = mixed.USUAL_FIT | dict(model)
    checked_as = StateSpaceOptions if fit["kind"] == "state-space" else FitOptions
    if _is_saved_as_mixed(sources):
        return _changed(sources[0], options, model)
    ModelChoice.model_validate(fit).read_as(checked_as, "")  # or every stock would be held for it
    joined = [each for each in sources if not Path(each).is_file() or _is_fishery(each)]
    if not (files := [each for each in sources if each not in joined]):
        fisheries.files_at([each for each in joined if not _is_fishery(each.split("=")[-1])])
        raise InputError(
            "--mixed needs a table of what each fleet catches of each stock: year, stock, fleet, "
            "catch and effort. Name it before any fisheries."
        )
    table = read_table(files, options, reading)
    folders, notes = _members(joined, table.record.stocks)
    held, fields = _named(options, "held", table.record.stocks), mixed.suggested(table, {})
    short = []
    for name, key in mixed.keys_of(table)[0].items():
        if name in held or name in folders:
            fields[f"{key}.source"] = mixed.HELD if name in held else mixed.KEPT
        elif fields[f"{key}.source"] == mixed.HELD:
            short.append(name)
    if short:
        notes.append(f"A fit needs {FEWEST_YEARS} years, so these are held: {', '.join(short)}.")
    draft = MixedDraft(table, fields | {"name": table.name[:200]}, fit, folders)
    draft.unfitted = mixed.fit_stocks(draft.fishery(), progress or unwatched)
    notes += [
        f"{name} cannot be fitted, and is held. {why}" for name, why in draft.unfitted.items()
    ]
    opener = in_memory(draft.files())
    fishery = fishery_from(settings_in(opener(SETTINGS_FILE)), opener, Path(files[0]).stem)
    return fishery, (*table.notes, *notes)


def _members(
    sources: Sequence[str], stocks: Sequence[str]
) -> tuple[dict[str, dict[str, bytes]], list[str]]:
    """Each is a fishery that is named for its stock, or else `STOCK=FISHERY`."""
    folders, notes = dict[str, dict[str, bytes]](), []
    for given in sources:
        told, _, source = ("", "", given) if _is_fishery(given) else given.rpartition("=")
        if not _is_fishery(source):
            fisheries.files_at([source])
            raise InputError(f"{source} is not a fishery. Give its id, its folder or its zip.")
        name = str(_settings_of(source).get("name", source))
        stock = _stock_called(told, stocks, given) if told else matching(name, stocks)
        if not (stock := stock or matching(Path(source).stem, stocks)) or stock in folders:
            raise InputError(
                f"It is not clear which of the table's stocks '{name}' is. Write it as "
                f'"STOCK={source}", with its own one of: {", ".join(stocks)}.'
            )
        folders[stock] = files_used(_opener(source))
        notes.append(f"The stock {stock} is the fishery '{name}'.")
    return folders, notes


def _without_costs(fishery: Fishery) -> Fishery:
    sectors = [each.model_copy(update={"costs": None}) for each in fishery.sectors]
    bare = fishery.changed(costs=None, sectors=sectors, levers={}, outlooks={})
    offered = fisheries.with_model(bare).levers
    return bare.changed(levers={n: x for n, x in fishery.levers.items() if n in offered})


def _changed(
    source: str, options: Mapping[str, Any], model: Mapping[str, object]
) -> tuple[Fishery, Notes]:
    """A fishery that is mixed already, with only some stocks, some held, or another fit."""
    fishery = fisheries.load_source([source], ReadOptions(), {})[0]
    names = [each.name for each in fishery.stocks]
    kept, held = (_named(options, option, names) for option in ("stock", "held"))
    if not (kept or held or model):
        return fishery, ()
    table = _only(mixed.table_of(fishery), kept) if kept else mixed.table_of(fishery)
    stocks = []
    for stock in (each for each in fishery.stocks if each.name in table.record.stocks):
        fit = stock.model and fisheries.refitted(stock.model.model_dump(), model)
        own = ModelChoice.model_validate(fit) if fit and stock.name not in held else None
        stocks.append(stock.model_copy(update={"model": own}))
    assessed = {each.id for each in stocks if each.name not in held}
    changed = fishery.changed(
        tables=fishery.tables | {fleet_record.TABLE: table.cells},
        stocks=stocks,
        sectors=[each for each in fishery.sectors if each.name in table.record.fleets],
        members={own: each for own, each in fishery.members.items() if own in assessed},
    )
    if len(stocks) < len(names) and fishery.costs:
        table.notes.append("There is no profit, since the fleets' costs are for every stock.")
        changed = _without_costs(changed)
    if kept or held:  # its own options may name a stock that has gone, or give a held one a rule
        presets = mixed.presets_for(changed)
        changed = changed.changed(presets=presets, opening_preset=STATUS_QUO, adopted=None)
    return changed, tuple(table.notes)
