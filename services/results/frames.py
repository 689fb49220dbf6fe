"""Each command's JSON as a DataFrame."""

from collections.abc import Mapping, Sequence

import pandas as pd

from .records import Record, measures_in

_FITTED = ("depletion", "b_over_bmsy", "f_over_fmsy", "msy", "r", "K")
_INTERVAL = ["estimate", "low", "high"]


def _by_year(years: Sequence[int | str], columns: Mapping[str, object]) -> pd.DataFrame:
    """A series that there is not has no column."""
    given = {name: values for name, values in columns.items() if values is not None}
    return pd.DataFrame(given, pd.Index([*map(int, years)], name="year"), dtype=float)


def _estimates(record: Record, names: Sequence[str]) -> pd.DataFrame:
    rows = {n: [record[n], *(record["intervals"].get(n) or (None, None))] for n in names}
    return pd.DataFrame.from_dict(rows, "index", float, _INTERVAL)


def of_reading(record: Record) -> pd.DataFrame:
    """A row for each year; for lengths, each class; and for fleets, each stock and year."""
    if lengths := record.get("lengths"):
        classes = pd.IntervalIndex.from_breaks(lengths["edges"], "left", name="length")
        return pd.DataFrame({int(year): x for year, x in lengths["counts"].items()}, classes)
    if "fleets" in record:
        names = ("catch", "landings", "index")
        stocks = {
            stock: _by_year(record["years"], {n: record[f"{n}_by_species"][stock] for n in names})
            for stock in record["stocks"]
        }
        return pd.concat(stocks, names=["stock"])
    columns = {name: record.get(name) for name in ("catch", "effort", "tac")} | record["indices"]
    columns |= {f"{name}_error": values for name, values in record["errors"].items()}
    if assessed := record.get("assessment"):
        columns["biomass"] = [assessed["biomass"].get(str(year)) for year in record["years"]]
    return _by_year(record["years"], columns)


def of_fit(record: Record) -> pd.DataFrame:
    """A row for each estimate, with its 95% interval; or for each stock, or year of lengths."""
    if stocks := record.get("stocks"):
        rows = {name: [*map(fit.get, _FITTED)] for name, fit in stocks.items()}
        table = pd.DataFrame.from_dict(rows, "index", float, list(_FITTED))
        return table.assign(
            reliable=[fit.get("reliable", False) for fit in stocks.values()],
            error=[fit.get("error", "") for fit in stocks.values()],
        )
    if by_year := record.get("by_year"):
        return pd.DataFrame(list(by_year.values()), pd.Index([*map(int, by_year)], name="year"))
    names = dict.fromkeys([*_FITTED, *record["intervals"]])
    return _estimates(record, [name for name in names if record.get(name) is not None])


def of_run(record: Record) -> pd.DataFrame:
    """A row for each year. A mixed fishery's stocks have columns too, such as `catch:Cod`."""
    series = {measure.key: edges for measure, edges in measures_in(record)}
    if "choke" in record:
        for name in ("catch", "quota", "uncaught", "depletion"):
            stocks = record[f"{name}_by_species"].items()
            series |= {f"{name}:{stock}": edges for stock, edges in stocks if edges}
    columns = {
        name if edge == "median" else f"{name}_{edge}": values
        for name, edges in series.items()
        for edge, values in edges.items()
    }
    return _by_year(record["years"], columns)


def of_reference(record: Record) -> pd.DataFrame:
    return _estimates(record, [name for name, value in record.items() if isinstance(value, float)])


def of_advice(record: Record) -> pd.DataFrame:
    """A row for each step of the arithmetic."""
    return pd.DataFrame(record["steps"], columns=["label", "value", "kind"]).set_index("label")


def of_options(record: Record) -> pd.DataFrame:
    table = pd.DataFrame(record["options"]).set_index("basis").drop(columns="catch_by_sector")
    return table.dropna(axis="columns", how="all")


def of_rebuilding(record: Record) -> pd.DataFrame:
    plans = {name: each for name, each in record.items() if name.startswith("constant_")}
    return pd.DataFrame.from_dict(plans, "index")


def of_decisions(record: Record) -> pd.DataFrame:
    streams = {}
    for stream in record["streams"]:
        stocks = {state: cell["biomass"] for state, cell in stream["by_state"].items()}
        streams[stream["label"]] = _by_year(record["years"], {"catch": stream["catch"], **stocks})
    return pd.concat(streams, names=["stream"])


def of_evaluation(record: Record) -> pd.DataFrame:
    rows = {
        (option, world): {"weight": record["operating_models"][world]["weight"], **figures}
        for option, worlds in record["results"].items()
        for world, figures in worlds.items()
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["preset", "operating_model"])


def of_forecast(record: Record) -> pd.DataFrame:
    rows = {
        name: {"potential_catch": fit["potential_catch"], "sigma": fit["sigma"]}
        for name, fit in record["regions"].items()
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("region")


def of_logbook(record: Record) -> pd.DataFrame:
    names = ("index", "low", "high", "raw", "chance", "catch", "effort")
    power = record["fishing_power"] and record["fishing_power"]["power"]
    return _by_year(record["years"], {n: record[n] for n in names} | {"fishing_power": power})


def of_surveys(record: Record) -> pd.DataFrame:
    rows = {}
    for species, found in record["species"].items():
        for age in found["ages"]:
            row = rows[species, age["age"]] = dict[str, float]()
            for name in ("fishing", "catchability", "mortality", "diffusion"):
                low, best, high = age[name]
                row |= {name: best, f"{name}_low": low, f"{name}_high": high}
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["species", "age"])


def of_tags(record: Record) -> pd.DataFrame:
    topics = {f"growth:{sex}": own for sex, own in (record["growth"] or {}).items()}
    topics |= {name: record[name] for name in ("movement", "mortality") if record[name]}
    tables = {topic: _estimates(own, list(own["intervals"])) for topic, own in topics.items()}
    if not tables:
        return pd.DataFrame(columns=_INTERVAL)
    return pd.concat(tables, names=["topic", "figure"])
