"""What `trynet.load` gives: a fishery, and results that a notebook shows as tables and charts."""

import copy
import json
import os
import tempfile
from collections.abc import Mapping, Sequence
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
from models.evaluation.options import Option, with_status_quo
from models.evaluation.rebuilding import USUAL_CHANCE
from models.fishery import ADOPTED, STATUS_QUO
from models.operating_model import OperatingModel
from models.presets import build_scenario, suggest
from models.scenario import Scenario
from services.commands import mixed, opening
from services.reports.charts import picture
from services.results import plans, records, runs
from services.results.fit_records import fit_record
from services.results.mixed_records import fits_record
from services.results.option_records import options_record
from services.results.records import Record
from services.results.reference_records import reference_record

File: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = File | Sequence[File] | pd.DataFrame
_FITTED = ("depletion", "b_over_bmsy", "f_over_fmsy", "msy", "r", "K")


@dataclass(frozen=True, repr=False)
class Result:
    _record: Record
    _table: pd.DataFrame
    _headline: str
    _charts: Sequence[Paths] = field(default=())

    def to_dict(self) -> Record:
        """What the command of the same name prints with `--json`."""
        return copy.deepcopy(self._record)

    def to_frame(self) -> pd.DataFrame:
        return self._table.copy()

    def _cautions(self) -> list[str]:
        record, cautions = self._record, []
        if not record["reliable"]:
            cautions.append("NOT RELIABLE: do not base a decision on these numbers.")
        if record["case_study"]:
            cautions.append("A case study, not current advice.")
        if "simulated" in record:
            cautions.append("The fishery is simulated.")
        return [*cautions, *record["warnings"], *record["provisos"]]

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

    def __repr__(self) -> str:
        fishery = self.model.fishery
        presets = f"Presets: {', '.join(fishery.presets)}."
        return "\n".join(
            [f"{fishery.name}, with the {fishery.model.kind} model.", presets, *self.notes]
        )

    def fit(self) -> Result:
        """Its frame has a row for each estimate, with the 95% interval, or each year of lengths."""
        if self.model.fishery.fleets:
            return self._fits()
        record, scenario = self._as_printed(fit_record(self.model)), build_scenario(self.model)
        if by_year := record.get("by_year"):
            years = pd.Index([int(year) for year in by_year], name="year")
            table = pd.DataFrame(list(by_year.values()), index=years)
        else:
            names = dict.fromkeys([*_FITTED, *record["intervals"]])
            table = _estimates(record, [name for name in names if record.get(name) is not None])
        status = self.model.status(scenario)
        said = f"{sentences.status_sentence(status, scenario, True)} {sentences.verdict(status)}."
        charts = history_charts(self.model.fishery, status, scenario)
        return Result(record, table, said, charts)

    def _fits(self) -> Result:
        """A mixed fishery's has a row for each stock."""
        record = self._as_printed(fits_record(self.model))
        rows = {name: [*map(fit.get, _FITTED)] for name, fit in record["stocks"].items()}
        table = pd.DataFrame.from_dict(rows, "index", float, list(_FITTED))
        return Result(record, table, f"{record['name']}: each stock's fit.")

    def run(self, preset: str | None = None, **levers: Any) -> Result:
        """Its frame has a row for each year: medians, and the ends of the 80% range."""
        scenario = self._scenario(preset, levers)
        record = self._as_printed(records.run_record(self.model, scenario))
        columns = {
            measure.key if edge == "median" else f"{measure.key}_{edge}": values
            for measure, edges in records.measures_in(record)
            for edge, values in edges.items()
        }
        table = pd.DataFrame(columns, index=pd.Index(record["years"], name="year"))
        options = with_status_quo(self.model, [Option("", preset or STATUS_QUO, scenario)])
        said = sentences.headline(runs.appraise(self.model, scenario))
        return Result(record, table, said, paths_charts(runs.compare(self.model, options)))

    def reference(
        self,
        preset: str | None = None,
        *,
        future_trend: bool = False,
        best_months: bool = False,
        **levers: Any,
    ) -> Result:
        """Its frame has a row for each reference point, with any 95% interval."""
        mixed.check_has_a_future(self.model)
        scenario = self._scenario(preset, levers)
        record = self._as_printed(reference_record(self.model, scenario, future_trend, best_months))
        names = [name for name, value in record.items() if isinstance(value, float)]
        return Result(record, _estimates(record, names), f"{record['name']}: reference points.")

    def options(
        self, preset: str | None = None, option: str | Sequence[str] = (), **levers: Any
    ) -> Result:
        """Next year's catch options, with a row of its frame for each basis.

        Each `option`, such as `"catch_cap=-20%"`, adds one.
        """
        scenario = self._scenario(preset or self._in_force, levers)
        typed = [option] if isinstance(option, str) else option
        record = self._as_printed(options_record(self.model, scenario, typed))
        table = pd.DataFrame(record["options"]).set_index("basis").drop(columns="catch_by_sector")
        table = table.dropna(axis="columns", how="all")
        return Result(record, table, f"{record['name']}: options for {record['year']}.")

    def rebuild(
        self,
        preset: str | None = None,
        *,
        by: int | None = None,
        chance: float = USUAL_CHANCE,
        **levers: Any,
    ) -> Result:
        """Its frame has a row for each of the highest constant limits that rebuild in time."""
        scenario = self._scenario(preset or self._in_force, levers)
        record = self._as_printed(plans.rebuilding_record(self.model, scenario, by, chance))
        rows = {name: each for name, each in record.items() if name.startswith("constant_")}
        table = pd.DataFrame.from_dict(rows, "index")
        said = f"Tmin is {record['t_min']}, and Tmax {record['t_max']}."
        return Result(record, table, f"{record['name']}: {record['note'] or said}")

    def decision_table(
        self, preset: str | None = None, catch: Sequence[float] = (), **levers: Any
    ) -> Result:
        """Its frame has a row for each stream and year, and the stock in each state of nature."""
        scenario = self._scenario(preset or self._in_force, levers)
        record = self._as_printed(plans.decisions_record(self.model, scenario, catch))
        years, streams = pd.Index(record["years"], name="year"), {}
        for stream in record["streams"]:
            stocks = {state: cell["biomass"] for state, cell in stream["by_state"].items()}
            streams[stream["label"]] = pd.DataFrame({"catch": stream["catch"], **stocks}, years)
        table = pd.concat(streams, names=["stream"])
        return Result(record, table, f"{record['name']}: decision table.")

    @property
    def _in_force(self) -> str:
        return ADOPTED if self.model.fishery.adopted else STATUS_QUO

    def _scenario(self, preset: str | None, levers: Mapping[str, Any]) -> Scenario:
        return build_scenario(self.model, preset or STATUS_QUO, levers)

    def _as_printed(self, record: Record) -> Record:
        printed: Record = json.loads(json.dumps({**record, "notes": self.notes}))
        return printed


def _estimates(record: Record, names: list[str]) -> pd.DataFrame:
    rows = {n: [record[n], *(record["intervals"].get(n) or (None, None))] for n in names}
    return pd.DataFrame.from_dict(rows, "index", float, ["estimate", "low", "high"])


def opened(source: Source, options: Mapping[str, Any]) -> OpenFishery:
    known = (*opening.OPTIONS, "accepted")
    if unknown := [name for name in options if name not in known]:
        raise InputError(f"There is no option '{unknown[0]}'. {suggest(unknown[0], known)}")
    given = dict.fromkeys(opening.OPTIONS) | dict(options)
    if isinstance(given["index"], str):
        given["index"] = [given["index"]]
    named = given.pop("accepted", None) or []
    accepted = [Path(each) for each in ([named] if isinstance(named, str | os.PathLike) else named)]
    if not isinstance(source, pd.DataFrame):
        paths = [source] if isinstance(source, str | os.PathLike) else source
        return OpenFishery(
            *opening.open_source([str(Path(each)) for each in paths], given, accepted)
        )
    # Through the same reader as a file, so that it is checked and described in the same way.
    with tempfile.TemporaryDirectory() as folder:
        counts_rows = not any(source.index.names) and source.index.dtype.kind == "i"
        counts_rows = counts_rows and not source.index.min() >= 1000  # or else they are years
        label = [name or "year" for name in source.index.names]
        source.to_csv(table := Path(folder) / "table.csv", index=not counts_rows, index_label=label)
        given["decimal"] = given["decimal"] or "."
        return OpenFishery(*opening.open_source([str(table)], given, accepted))
