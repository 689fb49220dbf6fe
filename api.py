"""Trynet from Python: a twin of each command, whose result a notebook shows as a table."""

import copy
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from components.compare.briefing import history_charts, paths_charts
from components.words import sentences
from models.basics.figures import number
from models.errors import InputError
from models.evaluation.briefing import Paths
from models.evaluation.options import Option, options_to_report, with_status_quo
from models.evaluation.rebuilding import USUAL_CHANCE
from models.fishery import STATUS_QUO
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.scenario import Scenario
from pages import papers
from services.commands import answers, keywords, mixed, on_fisheries, opening, preparing
from services.commands.answers import Answer
from services.commands.keywords import File, Table, Tables
from services.reports.charts import picture
from services.results import frames, plans, records, runs
from services.results.option_records import options_record
from services.results.records import Record
from services.results.strategy_records import advice_record

Source: TypeAlias = Tables
Names: TypeAlias = str | Sequence[str] | None


@dataclass(frozen=True, repr=False)
class Result:
    _record: Record
    _table: pd.DataFrame
    _headline: str
    _charts: Sequence[Paths] = field(default=())
    _remarks: Sequence[str] = field(default=())

    def to_dict(self) -> Record:
        """What the command of the same name prints with `--json`."""
        return copy.deepcopy(self._record)

    def to_frame(self) -> pd.DataFrame:
        return self._table.copy()

    def _cautions(self) -> list[str]:
        record, cautions = self._record, []
        if not record.get("reliable", True):
            cautions.append("NOT RELIABLE: do not base a decision on these numbers.")
        if record.get("case_study"):
            cautions.append("A case study, not current advice.")
        if record.get("simulated"):
            cautions.append("The fishery is simulated.")
        for key in ("exceptional", "confounded", "warnings", "provisos"):
            cautions += record.get(key, ())
        return [*cautions, *self._remarks]

    def __repr__(self) -> str:
        table = self._table.to_string(float_format=number, na_rep="")
        return "\n".join([self._headline, *self._cautions(), table])

    def _repr_html_(self) -> str:
        def drawn(chart: Paths) -> str:
            svg = picture(chart, "svg").decode()
            key = "<br>".join(map(escape, chart.names)) if len(chart.names) > 1 else ""
            return (
                f'<figure style="display:inline-block;margin:4px"><b>{escape(chart.title)}</b> '
                f"{escape(chart.unit)}<br>{svg[svg.index('<svg') :]}<br><small>{key}</small>"
                "</figure>"
            )

        middles = self._table.filter(regex=r"^(?!.*_(low|high)$)")
        return (
            f"<p><b>{escape(self._headline)}</b></p><p>{escape(' '.join(self._cautions()))}</p>"
            f"<div>{''.join(map(drawn, self._charts))}</div>"
            + middles.to_html(float_format=number, na_rep="")
        )


@dataclass(frozen=True, repr=False)
class OpenFishery:
    model: OperatingModel  # for the functions of `trynet.models`
    notes: tuple[str, ...]  # on how its files were read
    _source: tuple[str, ...] = ()
    _opened_by: str = "trynet.load(…)"  # as a report quotes it

    def __repr__(self) -> str:
        fishery = self.model.fishery
        presets = f"Presets: {', '.join(fishery.presets)}."
        return "\n".join(
            [f"{fishery.name}, with the {fishery.model.kind} model.", presets, *self.notes]
        )

    def fit(self) -> Result:
        """Its frame has a row for each estimate, or for each stock, or each year of lengths."""
        record = self._as_printed(answers.fit(self.model))
        if self.model.fishery.fleets:
            return _of_stocks(record, f"{record['name']}: each stock's fit.")
        scenario = build_scenario(self.model)
        status = self.model.status(scenario)
        said = f"{sentences.status_sentence(status, scenario, True)} {sentences.verdict(status)}."
        charts = history_charts(self.model.fishery, status, scenario)
        return Result(record, frames.of_fit(record), said, charts)

    def run(self, preset: str | None = None, **levers: Any) -> Result:
        """Its frame has a row for each year: medians, and the ends of the 80% range."""
        preset = preset or STATUS_QUO
        scenario = build_scenario(self.model, preset, levers)
        record = self._as_printed(records.run_record(self.model, scenario))
        options = with_status_quo(self.model, [Option("", preset, scenario)])
        said = sentences.headline(runs.appraise(self.model, scenario))
        charts = paths_charts(runs.compare(self.model, options))
        return Result(record, frames.of_run(record), said, charts)

    def reference(
        self,
        preset: str | None = None,
        *,
        future_trend: bool = False,
        best_months: bool = False,
        **levers: Any,
    ) -> Result:
        """Its frame has a row for each reference point, with any 95% interval."""
        preset = preset or STATUS_QUO
        record = answers.reference(self.model, preset, levers, future_trend, best_months)
        return self._result(record, frames.of_reference, "reference points.")

    def advise(
        self, preset: str | None = None, *, out: File | None = None, **levers: Any
    ) -> Result:
        """Next year's limit under a harvest rule, with a row of its frame for each step.

        `out` also writes the advice sheet, as a .pdf or a .docx.
        """
        sheet, scenario = _sheet(out), self._strategy("advise", preset, levers)
        record = advice_record(self.model, scenario)
        sheet.write(self.model, scenario)
        kind, year = record["limit_on"], record["year"]
        limit = f"{number(record['limit'])} {record['units'][kind]}"
        return self._result(record, frames.of_advice, f"the {kind} limit for {year} is {limit}.")

    def options(
        self,
        preset: str | None = None,
        option: Names = (),
        *,
        out: File | None = None,
        **levers: Any,
    ) -> Result:
        """Next year's catch options, with a row of its frame for each basis.

        Each `option`, such as `"catch_cap=-20%"`, adds one. `out` also writes the advice sheet.
        """
        sheet, scenario = _sheet(out), self._strategy("options", preset, levers)
        record = options_record(self.model, scenario, _listed(option))
        sheet.write(self.model, scenario, _listed(option))
        return self._result(record, frames.of_options, f"options for {record['year']}.")

    def rebuild(
        self,
        preset: str | None = None,
        *,
        by: int | None = None,
        chance: float = USUAL_CHANCE,
        **levers: Any,
    ) -> Result:
        """Its frame has a row for each of the highest constant limits that rebuild in time."""
        scenario = self._strategy("rebuild", preset, levers)
        asked = keywords.checked(
            {"by": by, "chance": chance}, keywords.declared_by(on_fisheries.rebuild)
        )
        record = plans.rebuilding_record(self.model, scenario, asked["by"], asked["chance"])
        said = f"Tmin is {record['t_min']}, and Tmax {record['t_max']}."
        return self._result(record, frames.of_rebuilding, record["note"] or said)

    def decision_table(
        self, preset: str | None = None, catch: float | Sequence[float] = (), **levers: Any
    ) -> Result:
        """Its frame has a row for each stream and year, and the stock in each state of nature."""
        scenario = self._strategy("decision_table", preset, levers)
        catches = [catch] if isinstance(catch, int | float) else list(catch)
        record = plans.decisions_record(self.model, scenario, catches)
        return self._result(record, frames.of_decisions, "decision table.")

    def evaluate(
        self,
        preset: Names = None,
        *,
        weights: Mapping[str, float] | str = "",
        risk_limit: float | None = None,
        **levers: Any,
    ) -> Result:
        """Tries presets, or all of them. Its frame has a row for each in each operating model."""
        weighed = keywords.as_text(weights or "")
        record = answers.evaluation(self.model, _listed(preset), levers, weighed, risk_limit)
        passed = ", ".join(name for name, passes in record["passes"].items() if passes) or "none"
        said = f"the options that pass in every operating model that counts: {passed}."
        return self._result(record, frames.of_evaluation, said)

    def report(
        self,
        out: File,
        preset: Names = None,
        *,
        question: str = "",
        recommendation: str = "",
        language: str = "en",
        **levers: Any,
    ) -> Result:
        """Compares presets, or all of them, in a .pdf, .docx, .pptx, .xlsx or .html.

        Its frame has a row for each option and year.
        """
        paper = papers.Report(Path(out), question, recommendation, language)
        chosen = options_to_report(self.model, _listed(preset), levers)
        call = _call("report", [Path(out).name], {"preset": preset, **levers})
        record = paper.write(self.model, chosen, self._source, f"{self._opened_by}.{call}")
        each = [records.run_record(self.model, option.scenario) for option in chosen]
        names = [option.name or f"{option.preset}, changed" for option in chosen]
        table = pd.concat(map(frames.of_run, each), keys=names, names=["option"])
        cautions = Result(each[0], table, "")._cautions()
        return Result(record, table, f"Wrote {out}.", (), cautions)

    def _strategy(self, method: str, preset: str | None, levers: Mapping[str, Any]) -> Scenario:
        if self.model.fishery.fleets:
            raise mixed.for_one_stock(method)
        return answers.strategy_asked(self.model, preset, levers)

    def _result(self, record: Record, frame: Callable[[Record], pd.DataFrame], said: str) -> Result:
        record = self._as_printed(record)
        return Result(record, frame(record), f"{record['name']}: {said}")

    def _as_printed(self, record: Record) -> Record:
        return _as_printed(record, self.notes)


def opened(source: Source | None, options: Mapping[str, Any]) -> OpenFishery:
    declared = keywords.declared_by(on_fisheries.run)
    declared = {name: declared[name] for name in (*opening.OPTIONS, "accepted")}
    tables = {name: options.get(name) for name in ("accepted", "trips")}
    given = keywords.checked(dict(options) | dict.fromkeys(tables), declared)
    if ":" in (given["weights"] or ""):
        raise InputError("These weights are of operating models. Give them to evaluate.")
    with keywords.scratch() as scratch:
        sources = [*map(str, scratch.paths(source))]
        accepted, trips = (scratch.paths(each) for each in tables.values())
        given |= {"trips": next(iter(trips), None), "decimal": given["decimal"] or scratch.decimal}
        model, notes = opening.open_source(sources, given, accepted)
    call = _call("trynet.load", [] if source is None else [source], options)
    return OpenFishery(model, notes, tuple(sources), call)


def read(files: Tables, **options: Any) -> Result:
    """How files are read. Its frame has a row for each year, length class, or stock and year."""
    record = _asked(on_fisheries.read, files, options, _as_names)
    return _noted(record, frames.of_reading(record), f"{record['name']}, as it was read.")


def fit_all(files: Tables, **options: Any) -> Result:
    """Fits every stock of a long table. Its frame has a row for each."""

    record = _asked(on_fisheries.fit, files, options | {"all_stocks": True}, _as_names)
    return _of_stocks(record, "Each stock's fit.")


def forecast(files: Tables, **options: Any) -> Result:
    """A season's potential catch, from the rain before it. Its frame has a row for each region."""
    record = _asked(preparing.forecast, files, options, list)
    low, high = map(number, record["prediction"])
    catch = f"{number(record['potential_catch'])} (95%: {low} to {high})"
    said = f"Potential catch in {record['season']}: {catch}."
    return _noted(record, frames.of_forecast(record), said)


def standardise(logbook: Table, **options: Any) -> Result:
    """An index of abundance from a logbook. Its frame has a row for each year."""
    record = _asked(preparing.standardise, [logbook], options, lambda paths: paths[0])
    said = f"A standardised index, from {record['records']:,} records."
    return _noted(record, frames.of_logbook(record), said)


def surveys(files: Tables, **options: Any) -> Result:
    """F at age from two surveys. Its frame has a row for each species and age."""
    record = _asked(preparing.surveys, files, options, list)
    return _noted(record, frames.of_surveys(record), "F at age, with 95% intervals.")


def tags(files: Tables, **options: Any) -> Result:
    """Growth, movement and mortality. Its frame has a row for each estimate."""
    record = _asked(preparing.tags, files, options, list)
    said = f"{record['recaptures']:,} recaptures of {record['animals']:,}, with 95% intervals."
    return _noted(record, frames.of_tags(record), said)


def _asked(
    command: Callable[..., Answer],
    tables: Tables,
    options: Mapping[str, Any],
    as_argument: Callable[[list[Path]], object],
) -> Record:
    """Runs the very function that the command line does."""
    given = keywords.checked(options, keywords.declared_by(command))
    with keywords.scratch() as scratch:
        if not (paths := scratch.paths(tables)):
            raise InputError("There is nothing to read. Give a file's name or a DataFrame.")
        if "decimal" in given:
            given["decimal"] = given["decimal"] or scratch.decimal
        answer = command(as_argument(paths), **given)
    return _as_printed(answer.record, answer.notes)


def _as_names(paths: list[Path]) -> list[str]:
    return [*map(str, paths)]


def _as_printed(record: Record, notes: Sequence[str]) -> Record:
    printed: Record = json.loads(json.dumps({**record, "notes": notes}))
    return printed


def _noted(record: Record, table: pd.DataFrame, said: str) -> Result:
    """With no fishery to show them, its notes go with it."""
    return Result(record, table, said, (), record["notes"])


def _of_stocks(record: Record, said: str) -> Result:
    fits = record["stocks"].items()
    warnings = [f"{name}: {each}" for name, fit in fits for each in fit.get("warnings", ())]
    return Result(record, frames.of_fit(record), said, (), warnings)


def _sheet(out: File | None) -> papers.Sheet:
    return papers.Sheet(Path(out) if out else None)


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _call(name: str, arguments: Sequence[object], options: Mapping[str, object]) -> str:
    """As it was typed, but for any DataFrame."""

    def typed(value: object) -> str:
        if isinstance(value, Mapping):
            return f"{{{', '.join(f'{key!r}: {typed(each)}' for key, each in value.items())}}}"
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(typed, value))}]"
        if isinstance(value, pd.DataFrame):
            return "DataFrame(…)"
        return repr(str(value) if isinstance(value, Path) else value)

    named = (f"{key}={typed(value)}" for key, value in options.items() if value is not None)
    return f"{name}({', '.join([*map(typed, arguments), *named])})"
