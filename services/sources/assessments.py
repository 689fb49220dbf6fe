"""The form's part for a group's own assessment: its files, and the fields for what they omit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

from models.assessments.ages import settings as by_age
from models.errors import InputError
from models.fishery import Fishery

from ..reading import AgeOptions, File, Imported, Table, assessments_in
from ..storage import accepted
from ..storage.fields import FieldError, Fields, Settings, put, with_numbers

REFERENCES = tuple(f"model.{name}" for name in by_age.References.model_fields)
AGES = "assessment.ages"
YEARS = ("assessment.average_years", "assessment.selectivity_years")
_KEPT = {"catch_rate_error", *by_age.References.model_fields}  # when the file is replaced


def weight_path(place: int) -> str:
    return f"assessment.weight_{place + 1}"


@dataclass(frozen=True)
class Accepted:
    """Files that are newly given or, with none, the assessment that is `saved`."""

    files: tuple[File, ...]
    stock: str | None  # of a file that holds several
    saved: Settings  # empty for a new fishery
    has_zones: bool

    @cached_property
    def found(self) -> Sequence[Imported]:
        return [*(assessments_in(self.files, self.stock) or {}).values()]

    @property
    def _before(self) -> Settings:
        model = self.saved.get("model", {})
        return dict(model) if model.get("kind") in accepted.KINDS else {}

    @property
    def is_by_age(self) -> bool:
        """Not if a file cannot be read, which `model` then says."""
        if not self.files:
            return self._before.get("kind") == by_age.KIND
        with suppress(InputError):
            return bool(self.found) and not self.has_zones and all(e.by_age for e in self.found)
        return False

    @property
    def is_averaged(self) -> bool:
        """Whether the ages of mean F, and the years to average, can be chosen."""
        return self.is_by_age and any(each.is_averaged for each in self.found)

    def parts(self, fields: Fields) -> accepted.Parts | None:
        if not self.files:
            return None
        options = _options(self._usual_ages | fields) if self.is_averaged else AgeOptions()
        return _parts(self.files, self.stock, options, self.has_zones)

    @property
    def _usual_ages(self) -> Fields:
        """The file's own, or else those that the saved Fmsy is over."""
        own = next((each.f_ages for each in self.found if each.f_ages), None)
        ages = own or (self._before.get("f_ages") if "f_basis" not in self._before else None)
        return {AGES: f"{ages[0]}-{ages[1]}"} if ages else {}

    def model(self, fields: Fields, last_year: int = 0) -> Settings:
        """Its [model]. A field that the form lacks leaves its setting as it is."""
        model = self._before
        if parts := self.parts(fields):
            kept = _KEPT if self.is_by_age else {"catch_rate_error"}
            model = {"year": last_year, **{n: model[n] for n in model if n in kept}, **parts.model}
            _keep_weights(model, self._before)
        if not model:
            raise FieldError("Choose the file of your assessment, or of its draws.", "model.kind")
        if self.is_by_age:
            _take_references(model, fields)
            _take_weights(model, fields)
        return model

    def fleets(self, fields: Fields) -> list[Settings]:
        """As sectors, where it has several."""
        if not self.is_by_age:
            return []
        parts = self.parts(fields)
        return parts.sectors if parts else saved_fleets(self.saved)

    def fields(self) -> Fields:
        """As they first stand, for an assessment by age."""
        model, usual = self.model({}), AgeOptions()
        fields = {path: model.get(path.removeprefix("model.")) for path in REFERENCES}
        for place, state in enumerate(model["states"]):
            fields[weight_path(place)] = state.get("weight", 1)
        years = dict(zip(YEARS, (usual.average_years, usual.selectivity_years), strict=True))
        return fields | years | self._usual_ages


@lru_cache(maxsize=4)  # a form is read again at every change
def _parts(
    files: tuple[File, ...], stock: str | None, options: AgeOptions, has_zones: bool
) -> accepted.Parts:
    return accepted.Given(files, options=options, stock=stock).parts(has_zones)


def _options(fields: Fields) -> AgeOptions:
    stated: dict[str, object] = {}
    if ages := str(fields.get(AGES) or "").strip():
        try:
            stated["ages"] = accepted.ages_in(ages)
        except InputError as error:
            raise FieldError(str(error), AGES) from None
    for path in YEARS:
        years = with_numbers(fields, path).get(path)
        if years is None:
            continue
        if years < 1 or years % 1:
            raise FieldError("Give a whole number of years to average, from 1.", path)
        stated[path.removeprefix("assessment.")] = years
    return AgeOptions.model_validate(stated)


def _take_references(model: Settings, fields: Fields) -> None:
    numbers = with_numbers(fields, *REFERENCES)
    for path in (path for path in REFERENCES if path in fields):
        if numbers[path] == 0:
            raise FieldError("A reference point is above 0. Leave it blank if there is none.", path)
        put(model, path.removeprefix("model."), numbers[path])


def _keep_weights(model: Settings, before: Settings) -> None:
    """A state of nature that is given again, by the same name, has the weight that it had."""
    weights = {each.get("name"): each.get("weight", 1) for each in before.get("states", ())}
    states = model.get("states", ())
    if len(states) > 1 and weights.keys() == {each.get("name") for each in states}:
        model["states"] = [each | {"weight": weights[each.get("name")]} for each in states]


def _take_weights(model: Settings, fields: Fields) -> None:
    states = model["states"] = [dict(each) for each in model["states"]]
    for place, state in enumerate(states):
        if len(states) == 1 or (path := weight_path(place)) not in fields:
            continue
        weight = with_numbers(fields, path)[path]
        if not weight:
            name = state.get("name", "each state")
            raise FieldError(f"Give {name} a weight above 0, or leave its file out.", path)
        put(state, "weight", None if weight == 1 else weight)


def saved_fleets(settings: Settings) -> list[Settings]:
    """A saved fishery's sectors, if they are its assessment's fleets."""
    sectors, fleets = settings.get("sectors", []), settings.get("model", {}).get("fleets", ())
    return sectors if accepted.are_fleets([each["name"] for each in sectors], fleets) else []


def with_its_years(saved: Table, assessed: Table) -> Table:
    """A table that has more than catches is the user's own, and only gains the later years."""
    roles = [column.role for column in saved.columns]
    if roles == ["catch"]:
        return assessed
    rows, added = {row[0]: list(row) for row in saved.rows}, []
    for year, catch in assessed.rows:
        if year < saved.rows[-1][0] and year not in rows:
            continue
        row = rows.setdefault(year, [year, *[""] * len(roles)])
        if roles.count("catch") == 1 and not row[roles.index("catch") + 1]:
            row[roles.index("catch") + 1] = catch
            added.append(year)
    said = "Your own table is kept."
    if added:
        said += f" The catch of {', '.join(added)} is the assessment's: fill in the rest."
    return saved.model_copy(update={"rows": [*rows.values()], "notes": [said, *assessed.notes]})


def left_out(fishery: Fishery) -> list[str]:
    """What any of its files holds that is not carried forward."""
    states = fishery.model.read_as(by_age.Settings).states
    return list(dict.fromkeys(said for state in states for said in state.left_out))


def own_points(model: Mapping[str, object]) -> Fields:
    """Those that stand while a field is blank."""
    settings = by_age.Settings.model_validate(
        {name: model[name] for name in ("year", "f_ages", "states")}
        | {"fleets": model.get("fleets", ("All",))}
    )
    state = settings.states[settings.likeliest]
    managed_at = state.managed_at or state.msy
    return {"model.fmsy": managed_at and managed_at.f, "model.target": state.target}
