"""What adopting and agreeing share: a year's entry in the record, and saving it."""

import tomlkit

from models.decisions import Decision, Levels, Working
from models.errors import InputError
from models.evaluation.advice import Advice
from models.evaluation.forecasts import forecast_of, levers_to_keep
from models.features import YEARLY_STOCK
from models.operating_model import OperatingModel
from models.scenario import Scenario

from ..storage import fisheries, store
from ..storage.fields import Settings, put
from ..storage.folders import SETTINGS_FILE


def opened(fishery_id: str) -> tuple[OperatingModel, Settings, str]:
    """The model, its settings, and the revision that a change to them begins at."""
    begun_at = fisheries.revision_in(fisheries.as_it_stands(fishery_id))
    place = fisheries.locate(fishery_id)
    if place.is_earlier_version:
        raise InputError(
            "This is an earlier version of the data. Open the latest, and do it there."
        )
    return fisheries.open_fishery(fishery_id), place.settings(), begun_at


def save(fishery_id: str, settings: Settings, begun_at: str) -> str:
    """Gives the id of the fishery that now has them. A case study is first copied."""
    place = fisheries.locate(fishery_id)
    tables = (e for e in place.folder.iterdir() if e.suffix != ".toml" and e.name[0] != ".")
    files = {each.name: each.read_bytes() for each in tables}
    files[SETTINGS_FILE] = tomlkit.dumps(settings).encode()
    fisheries.check_files(files)
    if not place.saved:
        return store.create(files)
    store.update(place.id, files, begun_at)
    return place.id


def entry(settings: Settings, year: int) -> Decision:
    return Decision.model_validate(settings.get("record", {}).get(str(year), {}))


def enter(settings: Settings, year: int, **fields: object) -> None:
    """Replaces those fields of the year's `Decision`."""
    stated = entry(settings, year).model_copy(update=fields)
    put(settings, f"record.{year}", stated.model_dump(mode="json", exclude_defaults=True) or None)


def enter_advice(
    settings: Settings, model: OperatingModel, scenario: Scenario, advice: Advice
) -> None:
    levers = levers_to_keep(model, scenario, has_own_aims="adopted" in settings)
    working = Working(levers=levers, before_change_limit=advice.before_change_limit)
    enter(settings, advice.year, advised=advice.limits, working=working)


def enter_forecast(
    settings: Settings, model: OperatingModel, scenario: Scenario, year: int, limits: Levels
) -> None:
    if model.has(*YEARLY_STOCK):
        enter(settings, year, forecast=forecast_of(model, scenario, limits) if limits else None)
