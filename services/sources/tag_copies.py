"""A copy of a fishery, with the tags' estimates in its length model and per-recruit analysis."""

import copy
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
import tomlkit

from models.analyses.tags.analysis import EVERY, Findings
from models.analyses.tags.exchange import Exchange
from models.analyses.tags.growth import Growth
from models.analyses.tags.mortality import Split
from models.analyses.tags.records import SEXES
from models.basics.figures import number, rounded
from models.errors import InputError
from models.fishery import Fishery

from ..reading.columns import words_of
from ..reading.lengths.units import MILLIMETRES, unit_in
from ..storage import fisheries, store
from ..storage.fields import Settings, put
from ..storage.folders import SETTINGS_FILE, Opener, in_folder, settings_in
from .tags import Study, region_named

_GROWTH_WORDS = {
    "asymptotic_length": "greatest length",
    "k": "k, a year",
    "at_latitude": "latitude of that k",
    "per_degree": "change in k for each degree",
    "cos": "season's cosine",
    "sin": "season's sine",
    "monthly_sd": "spread of a month's growth",
}
_LENGTHS, _RECRUIT = "Length model", "Per recruit"
_SEVERAL = "The per-recruit analysis is kept: it has several species, and the tags are of one."


class Change(NamedTuple):
    part: str
    figure: str
    old: float | None
    new: float
    basis: str = "fitted"


@dataclass(frozen=True)
class Original:
    settings: Settings
    opener: Opener
    fishery: Fishery

    @classmethod
    def served(cls, fishery_id: str) -> "Original":
        place = fisheries.locate(fishery_id)
        return cls(place.settings(), place.opener, fisheries.open_fishery(fishery_id).fishery)

    @classmethod
    def named(cls, source: str) -> "Original":
        """By its id, or by the path of its folder."""
        if source in fisheries.bundled_ids() or not (folder := Path(source)).is_dir():
            return cls.served(source)
        fishery = fisheries.with_model(fisheries.load_folder(folder)).fishery
        opener = in_folder(folder)
        return cls(settings_in(opener(SETTINGS_FILE)), opener, fishery)


@dataclass
class Copy:
    """Nothing is changed that the tags do not speak of, and `notes` says why."""

    original: Original
    study: Study
    found: Findings
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.settings, self.fishery = copy.deepcopy(self.original.settings), self.original.fishery
        self._changed_keys: set[str] = set()
        self._split: Split | None = self.study.split(self.found)[0]
        if self._has_lengths:
            self._length_growth()
            self._moves(self.found.exchange)
            self._natural_mortality()
        if self.fishery.per_recruit:
            self._cohorts()
        elif "species" in self.fishery.model.settings:
            self.notes.append(_SEVERAL)
        else:
            self._new_cohorts()
        if self.must_be_calibrated:
            self.notes.append(
                "The original was calibrated with the old figures, so the copy must be calibrated "
                "afresh. Give it on the calibration page, or to trynet fit."
            )
        if "k" in self._changed_keys:
            self.notes.append(
                "These models follow one curve for each sex. Their k is the average animal's, "
                "which is a little under the mean of all animals' k."
            )

    @property
    def _has_lengths(self) -> bool:
        return "lengths" in self.fishery.model.settings

    @property
    def must_be_calibrated(self) -> bool:
        is_fitted = self._has_lengths and self.fishery.model.kind != "length-region"
        return is_fitted and any(change.part == _LENGTHS for change in self.changes)

    def write(self, folder: Path) -> None:
        files = self.files(folder.name)
        if not self.must_be_calibrated:  # until then it cannot be opened, and so checked
            fisheries.check_files(files)
        store.write_folder(files, folder)

    def files(self, name: str) -> dict[str, bytes]:
        if not self.changes:
            raise InputError(
                " ".join([f"The tags change nothing in {self.fishery.name}.", *self.notes])
            )
        settings, simulated = copy.deepcopy(self.settings), self.study.is_simulated
        for key in ("order", "opinion_on"):
            settings.pop(key, None)
        if self.must_be_calibrated:
            put(settings, "tables.posterior", None)
        parts = " and ".join(dict.fromkeys(change.part.lower() for change in self.changes))
        source = f"{'simulated ' * simulated}tags"
        caveat = (
            f"This is a copy of {self.fishery.name}, with figures from {source} under {parts}. "
            "Nothing else was refitted to agree with them, and any other caveat is the original's."
        )
        settings["name"] = (name + " (simulated)" * (simulated and "simulated" not in name))[:200]
        settings["caveats"] = [caveat, *self.notes, *settings.get("caveats", [])]
        if simulated or any(change.part == _LENGTHS for change in self.changes):
            settings["caution"] = (
                f"Some figures come from {source}, and the rest were not refitted to agree with "
                f"them. {settings.get('caution', '')}"
            ).strip()
        history = settings.get("history", {}).get("file", ())
        names = [*settings.get("tables", {}).values(), *np.atleast_1d(history).tolist()]
        files = {name: self.original.opener(name).content for name in names}
        return files | {SETTINGS_FILE: tomlkit.dumps(settings).encode()}

    def _set(
        self, table: Settings, key: str, new: float, part: str, figure: str, basis: str = "fitted"
    ) -> None:
        old, table[key] = table.get(key), rounded(float(new), 4)
        if table[key] != (old or 0):
            self._changed_keys.add(key)
            label = figure[0].upper() + figure[1:]
            self.changes.append(Change(part, label, old, table[key], basis))

    def _is_alike(self, fit: Growth, stated: float, where: str) -> bool:
        ours = fit.asymptotic_length.estimate
        if not (alike := 0.6 < ours / stated < 1.6):
            self.notes.append(
                f"{where} keeps its growth: its greatest length is {number(stated)}, and the tags' "
                f"is {number(ours)}. They may be in other units, or of another species."
            )
        return alike

    def _length_growth(self) -> None:
        model = self.settings["model"]
        lengths = model["lengths"]
        longest = lengths["first"] + lengths.get("step", 1) * (lengths["count"] - 1)
        side = -1 if np.mean(model["latitude"]) < 0 else 1
        for sex in SEXES:
            stated, fit = model[sex]["growth"], self.found.growth.get(sex)
            if not fit:
                self.notes.append(f"The length model keeps its {sex}s' growth: the tags give none.")
            elif not self._is_alike(fit, stated["asymptotic_length"], f"The length model's {sex}"):
                continue
            elif fit.asymptotic_length.estimate > longest:
                self.notes.append(
                    f"The length model keeps its {sex}s' growth: its lengths stop at {longest}, "
                    "short of the tags'. Raise model.lengths.count."
                )
            else:
                new = _one_curve(fit) | {
                    "at_latitude": side * (fit.at_latitude or 0),
                    "monthly_sd": max(fit.monthly_sd, lengths.get("step", 1) / 2),
                }
                new["per_degree"] *= side
                for key, words in _GROWTH_WORDS.items():
                    self._set(stated, key, new[key], _LENGTHS, f"{sex}s' {words}")
                put(self.settings, "basis.growth", "fitted")
                if fit.at_latitude and new["per_degree"]:
                    self._mind_latitudes(np.abs(model["latitude"]))

    def _mind_latitudes(self, latitudes: np.ndarray) -> None:
        tagged = np.abs(self.study.tags.latitude)
        low, high = np.nanmin(tagged), np.nanmax(tagged)
        note = (
            f"The tags span latitudes {low:.0f}° to {high:.0f}°. In regions beyond those, the "
            "change of growth with latitude is carried on with no tags to check it."
        )
        if (latitudes.min() < low - 1 or latitudes.max() > high + 1) and note not in self.notes:
            self.notes.append(note)

    def _moves(self, made: Exchange | None) -> None:
        ids = [region_named(self.fishery, name) for name in made.regions] if made else []
        if not made or not all(ids) or len(set(ids)) < len(ids):
            own_names = ", ".join(f"{each.id} ({each.name})" for each in self.fishery.regions)
            self.notes.append(
                f"The length model keeps its movement. To change it, the tags must give movement "
                f"between its own regions, by id or name: {own_names}."
            )
            return
        names = {each.id: each.name for each in self.fishery.regions}
        moves, changes = self.settings["model"].get("moves", []), []
        for row in np.flatnonzero(made.known):
            own = [m for m in moves if m["leaves"] == ids[row]]
            beyond = sum(_share(m) for m in own if m["joins"] not in ids)
            moves = [m for m in moves if m not in own or m["joins"] not in ids]
            for column, joins in enumerate(ids):
                old = sum(_share(m) for m in own if m["joins"] == joins)
                # The tags speak only of those that stay among their regions.
                new = math.floor(1e4 * made.monthly[0, row, column] * (1 - beyond)) / 1e4
                if column != row and (old or new):
                    moves += [{"leaves": ids[row], "joins": joins, "share": new}] * (new > 0)
                    label = f"Monthly share from {names[ids[row]]} to {names[joins]}"
                    changes.append(Change(_LENGTHS, label, rounded(old, 4), new))
        self.settings["model"]["moves"] = moves
        self.changes += changes
        put(self.settings, "basis.moves", "fitted")
        if made.known.sum() < len(names):
            self.notes.append("Moves to and from regions that the tags do not cover are kept.")
        if not made.by_effort:
            self.notes.append("The tags' moves do not allow for where the boats fished.")

    def _natural_mortality(self) -> None:
        if not (self._split and self._split.natural_is_fitted):
            self.notes.append(
                "The length model keeps its mortality. It works out fishing from effort, so it "
                "takes only M, which the tags give once they have a reporting rate."
            )
            return
        stated, natural = self.settings["model"]["natural_mortality"], self._split.natural
        self._set(stated, "estimate", natural.estimate / 12, _LENGTHS, "natural mortality, a month")
        self._set(stated, "se", natural.se / 12, _LENGTHS, "its standard error")
        put(self.settings, "basis.natural_mortality", "fitted")

    def _cohorts(self) -> None:
        table, growth, before = self.settings["per_recruit"], self.found.growth, len(self.changes)
        cohorts = table["cohorts"]
        if len(cohorts) == 1 and not _sex_of(cohorts[0]) and set(growth) == set(SEXES):
            cohorts[:] = [copy.deepcopy(cohorts[0]) | {"name": f"{sex}s"} for sex in SEXES]
            table["together"] = True
        sexes = [_sex_of(cohort) for cohort in cohorts]
        if len(cohorts) > 1 and sorted(sexes) != list(SEXES):
            self.notes.append(_SEVERAL)
            return
        for cohort, sex in zip(cohorts, sexes, strict=True):
            fit, limit = growth.get(sex or EVERY), cohort.get("asymptotic_length")
            whose = f"{cohort['name']}: "
            if not fit:
                self.notes.append(
                    f"Per recruit, '{cohort['name']}' keeps its growth: the tags give none."
                )
            elif limit and not self._is_alike(fit, limit, f"Per recruit, '{cohort['name']}'"):
                continue
            else:
                for key in ("asymptotic_length", "k")[not limit :]:  # or weight_a holds the size
                    label = whose + _GROWTH_WORDS[key]
                    self._set(cohort, key, _one_curve(fit)[key], _RECRUIT, label)
                _widen(cohort, "growth_cv", fit.k.se / fit.k.estimate)
            self._deaths(cohort, whose)
        if len(self.changes) > before:
            table["note"] = self._recruit_note()

    def _deaths(self, cohort: Settings, whose: str) -> None:
        if not self.found.mortality:
            return
        parts, z = self._split, self.found.mortality.z
        if parts:
            natural, basis = parts.natural, "fitted" if parts.natural_is_fitted else "yours"
            label = f"{whose}M, a year"
            self._set(cohort, "natural_mortality", natural.estimate, _RECRUIT, label, basis)
            _widen(cohort, "mortality_cv", natural.se / natural.estimate)
        natural_rate = cohort["natural_mortality"]
        if z.estimate <= natural_rate:
            self.notes.append(
                f"Per recruit, '{cohort['name']}' keeps its F: the tags' Z of {number(z.estimate)} "
                f"is no higher than its natural mortality of {number(natural_rate)}."
            )
            return
        fishing = z.estimate - natural_rate
        self._set(cohort, "fishing_mortality", fishing, _RECRUIT, f"{whose}F, a year")

    def _recruit_note(self) -> str:
        said = [f"Figures here are fitted to {'simulated ' * self.study.is_simulated}tags, and "]
        said.append("are those of the place where the animals were tagged.")
        mortality = self.found.mortality
        if mortality and "fishing_mortality" in self._changed_keys:
            best, low, high = map(number, mortality.z)
            said.append(f" F is their Z of {best} ({low} to {high}), less natural mortality.")
        elif old := self.settings["per_recruit"].get("note"):
            said.append(f" The original said: {old}")
        return "".join(said)

    def _new_cohorts(self) -> None:
        if not (self.found.growth and self._split):
            self.notes.append(
                "This fishery has no per-recruit analysis. It can gain one from tags that give "
                "growth and Z, once you give natural mortality or the reporting rate."
            )
            return
        cohorts = []
        for sex, fit in self.found.growth.items():
            name, curve = "all animals" if sex == EVERY else f"{sex}s", _one_curve(fit)
            limit, k = curve["asymptotic_length"], curve["k"]
            cohort: Settings = {"name": name}
            for key in ("asymptotic_length", "k"):
                self._set(cohort, key, curve[key], _RECRUIT, f"{name}: {_GROWTH_WORDS[key]}")
            self._deaths(cohort, f"{name}: ")
            small = min(float(np.quantile(fit.lengths[:, 0], 0.1)) / limit, 0.9)
            age = rounded(-math.log1p(-small) / k)
            oldest = rounded(min(age + 7 / cohort["natural_mortality"], 200))
            cohorts.append(cohort | {"first_capture": age, "max_age": oldest})
            label = f"{name.capitalize()}: age at first capture, years"
            self.changes.append(Change(_RECRUIT, label, None, age, "assumed"))
            _widen(cohorts[-1], "growth_cv", fit.k.se / fit.k.estimate)
        self.settings["per_recruit"] = {"together": len(cohorts) > 1, "cohorts": cohorts}
        assumed = (
            "Weight is assumed to go as the cube of length, and fishing to start at the length "
            "that a tenth of the tagged animals were under."
        )
        self.settings["per_recruit"]["note"] = f"{self._recruit_note()} {assumed}"
        self.notes.append(f"The copy gains a per-recruit analysis, on its Stock page. {assumed}")


def biology_from(study: Study, found: Findings, fishery: Fishery | None) -> Settings:
    """L∞, k and any M. Where the sexes grow apart, the females' are taken, since they spawn."""
    if not found.growth:
        return {}
    fit = found.growth.get("female") or next(iter(found.growth.values()))
    curve, split, unit = _one_curve(fit), study.split(found)[0], unit_in(study.unit)
    figures = {"linf": curve["asymptotic_length"], "k": curve["k"]}
    if split and split.natural_is_fitted:
        figures["m"] = split.natural.estimate
    if unit and fishery and fishery.biology and fishery.units.length in MILLIMETRES:
        figures["linf"] *= MILLIMETRES[unit] / MILLIMETRES[fishery.units.length]
        unit = fishery.units.length
    source = "simulated" if study.is_simulated else "fitted"
    return {name: rounded(x, 3) for name, x in figures.items()} | {"unit": unit, "source": source}


def _one_curve(fit: Growth) -> dict[str, float]:
    rates = {"k": fit.k, **fit.terms}
    return (
        dict.fromkeys(("per_degree", "cos", "sin"), 0.0)
        | {name: fit.slowing * rate.estimate for name, rate in rates.items()}
        | {"asymptotic_length": fit.asymptotic_length.estimate}
    )


def _sex_of(cohort: Settings) -> str:
    words = {word.removesuffix("s") for word in words_of(cohort["name"])}
    return next((sex for sex in SEXES if sex in words), "")


def _share(move: Settings) -> float:
    logit = move.get("times_logistic_of")
    return float(move["share"] / (1 + math.exp(-logit["estimate"])) if logit else move["share"])


def _widen(cohort: Settings, key: str, cv: float) -> None:
    """The analysis must never be surer than the tags are."""
    if cv > cohort.get(key, 0.1):
        cohort[key] = min(round(cv, 2), 0.5)
