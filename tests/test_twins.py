"""Python has all that the command line has, and gives the same answers."""

import inspect
import io
from dataclasses import dataclass, field

import pandas as pd
import pytest
import typer

import cli
import trynet as package
from api import OpenFishery
from services.sources import life_histories, logbooks, mixed, rain_forecasts, surveys, tags
from tests import reports as papers
from tests.simulated import simulated_csv

COMMANDS = typer.main.get_command(cli.commands).commands
OF_THE_TERMINAL = {"serve", "worker", "as_json"}
TABLES = {"source", "files", "logbook"}  # each is its twin's first argument
AT_AGE = b"year,age,numbers,f,m,maturity,stock_weight\n" + b"".join(
    b"%d,1,1000,0.1,0.2,0,0.5\n%d,2,741,0.3,0.2,0.5,1\n%d,3+,996,0.4,0.2,1,2\n" % ((year,) * 3)
    for year in range(2018, 2025)
)


def is_taken_by(function, keyword):
    """A function checks its keywords before it looks for its file."""
    with pytest.raises(package.InputError) as refused:
        function("no such file.csv", **{keyword: None})
    return "There is no option" not in str(refused.value)


def has_twin(command, option):
    if method := getattr(OpenFishery, command.replace("-", "_"), None):
        own = inspect.signature(method).parameters
        if option == "all_stocks":
            return callable(package.fit_all)
        if option == "settings":
            return "levers" in own
        return option in own or is_taken_by(package.load, option)
    return is_taken_by(getattr(package, command), option)


def test_every_command_and_option_has_a_twin():
    asked = [
        (name, option.name)
        for name, command in COMMANDS.items()
        for option in command.params
        if not {name, option.name} & (OF_THE_TERMINAL | TABLES)
    ]
    assert len(asked) > 400 and [each for each in asked if not has_twin(*each)] == []
    assert not has_twin("run", "colour") and not has_twin("tags", "colour")
    assert {case.command for case in CASES} == COMMANDS.keys() - OF_THE_TERMINAL
    of_a_fit = [option for command, option in asked if command == "fit"]
    assert all(is_taken_by(package.fit_all, option) for option in of_a_fit)


def two_stocks():
    one = pd.read_csv(io.BytesIO(simulated_csv()))
    both = pd.concat([one.assign(stock="North"), one[:3].assign(stock="Short")])
    return {"stocks.csv": both.to_csv(index=False).encode()}


def example(source):
    return lambda: {file.name: file.content for file in source.example_files()}


def at_age():
    return {"ages.csv": AT_AGE}


@dataclass
class Case:
    """One question, from which both the command and the call are made."""

    command: str
    source: object  # a fishery's id, or a function that gives files by name
    cell: tuple  # a row and a column of the frame, and then the keys of that figure in the JSON
    own: dict = field(default_factory=dict)
    opening: dict = field(default_factory=dict)
    levers: dict = field(default_factory=dict)

    def arguments(self):
        yield self.command
        for name, value in (self.own | self.opening | {"set": self.levers}).items():
            if isinstance(value, dict):
                value = [f"{key}={each}" for key, each in value.items()]
            for each in value if isinstance(value, list) else [value]:
                flag = f"--{'no-' * (each is False)}{name.replace('_', '-')}"
                yield from [flag] if isinstance(each, bool) else [flag, each]

    def called(self, tables):
        if self.own.get("all_stocks"):
            return package.fit_all(tables, **self.opening)
        if method := getattr(OpenFishery, self.command.replace("-", "_"), None):
            return method(package.load(tables, **self.opening), **self.own, **self.levers)
        return getattr(package, self.command)(tables, **self.own)


FEW = {"futures": 40}
BY_AGE = {"ages": "2-3", "reference": {"blim": 900, "btrigger": 1200, "fmsy": 0.3}}
LIFE = {"life": {"linf": 100, "k": 0.2, "m": 0.3, "l50": 50, "l95": 60}}
CASES = [
    Case("read", at_age, (2018, "biomass", "assessment", "biomass", "2018")),
    Case("read", two_stocks, (-1, "catch", "catch", -1), {"stock": "North"}),
    Case("read", example(mixed), (), {"mixed": True}),
    Case("read", example(life_histories), ()),
    Case("fit", "tiger-prawn", ("msy", "high", "intervals", "msy", 1)),
    Case("fit", example(life_histories), (), opening=LIFE),
    Case(
        "fit",
        two_stocks,
        ("North", "msy", "stocks", "North", "msy"),
        {"all_stocks": True},
        {"draws": 0, "retrospective": 0},
    ),
    Case(
        "run",
        "tiger-prawn",
        (2009, "catch_low", "catch", "low", -1),
        {"preset": "rebuild"},
        levers={"closures": "all:oct", **FEW},
    ),
    Case("run", "mixed-trawl", (), levers=FEW),
    Case("reference", "tiger-prawn", ("mey", "estimate", "mey"), {"future_trend": True}),
    Case(
        "advise",
        at_age,
        (-1, "value", "before_change_limit"),
        {"out": "sheet.pdf"},
        BY_AGE,
        {"rule": "ices-msy", **FEW},
    ),
    Case(
        "options",
        "groundfish",
        ("catch_cap=500", "f", "options", -1, "f"),
        {"option": ["catch_cap=500"], "out": "sheet.pdf"},
        levers=FEW,
    ),
    Case(
        "rebuild",
        "tiger-prawn",
        ("constant_f", "value", "constant_f", "value"),
        {"by": 2012, "chance": 60},
        levers=FEW,
    ),
    Case("decision-table", "groundfish", (), {"catch": [500]}, levers=FEW),
    Case(
        "evaluate",
        "tiger-prawn",
        (("rebuild", "shock"), "risk", "results", "rebuild", "shock", "risk"),
        {"preset": ["rebuild"], "weights": "shock:2,creep:0", "risk_limit": 20},
        levers=FEW,
    ),
    Case(
        "report",
        "tiger-prawn",
        (),
        {"out": "paper.pdf", "preset": "rebuild", "question": "Cut now?", "language": "es"},
        levers=FEW,
    ),
    Case("forecast", example(rain_forecasts), (), {"prune": False, "draws": 100}),
    Case("standardise", example(logbooks), (-1, "index", "index", -1), {"out": "yearly.csv"}),
    Case("surveys", example(surveys), (), {"out": "folder"}),
    Case(
        "tags",
        example(tags),
        (("mortality", "z"), "estimate", "mortality", "z"),
        {"most_days": 400},
    ),
]


def written_in(folder):
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    read = {".pdf": papers.pdf_pages}
    return [read.get(path.suffix, bytes)(path.read_bytes()) for path in files]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.command)
def test_a_twin_gives_its_commands_json_and_files(trynet, tmp_path, monkeypatch, case):
    tables = [case.source]
    if callable(case.source):
        tables = [tmp_path / name for name in case.source()]
        for path, content in zip(tables, case.source().values(), strict=True):
            path.write_bytes(content)
    (by_command := tmp_path / "command").mkdir()
    (by_call := tmp_path / "call").mkdir()
    monkeypatch.chdir(by_command)
    command, *options = case.arguments()
    printed = trynet.json(command, *tables, *options)
    monkeypatch.chdir(by_call)
    result = case.called(tables if len(tables) > 1 else tables[0])

    assert result.to_dict() == printed
    assert written_in(by_call) == written_in(by_command)
    assert bool(written_in(by_call)) == ("out" in case.own)
    frame = result.to_frame()
    assert len(frame) >= 2 and frame.select_dtypes("number").notna().any().any()
    assert str(frame.columns[0]) in repr(result) and "<table" in result._repr_html_()
    if case.cell:
        row, column, *keys = case.cell
        for key in keys:
            printed = printed[key]
        assert (frame[column].iloc[-1] if row == -1 else frame.loc[row, column]) == printed


def test_frames_stand_for_any_file():
    ages = pd.read_csv(io.BytesIO(AT_AGE))
    ways = [
        package.load(ages, **BY_AGE),
        package.load(accepted=ages.set_index(["year", "age"]), **BY_AGE),
        package.load({"Bay cod": ages}, **BY_AGE | {"ages": [2, 3]}),
    ]
    catches = [each.options(uncertainty="none").to_frame().loc["fmsy", "catch"] for each in ways]
    assert catches == pytest.approx([catches[0]] * 3) and "Bay cod" in repr(ways[2])
    # The spawning stock is 741 × 0.5 × 1 + 996 × 2.
    assert package.read(ages).to_frame().loc[2024, "biomass"] == pytest.approx(2362.5)


@pytest.mark.parametrize(("source", "options"), [(life_histories, {}), (mixed, {"mixed": True})])
def test_frames_stand_for_lengths_and_for_a_mixed_fisherys_tables(source, options, tmp_path):
    for name, content in example(source)().items():
        (tmp_path / name).write_bytes(content)
    files = sorted(tmp_path.iterdir())
    frames = {path.stem: pd.read_csv(path) for path in files}
    from_frames, from_files = (package.read(e, **options).to_frame() for e in (frames, files))
    assert len(from_files) > 10
    pd.testing.assert_frame_equal(from_frames, from_files)


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        (lambda: package.forecast("rain.csv", weights="some"), "Use 'separate' or"),
        (lambda: package.tags("tags.csv", most_days="many"), "most_days cannot be 'many'"),
        (lambda: package.read([]), "nothing to read"),
        (lambda: package.load(), "Give a SOURCE"),
        (lambda: package.load(7), "Give a file's name or a DataFrame"),
        (lambda: package.load({"a/b": pd.DataFrame()}), "plain name"),
        (lambda: package.load("tiger-prawn", weights={"shock": 2}), "Give them to evaluate"),
        (lambda: package.load("tiger-prawn").advise(out="sheet.txt"), "must end in"),
        (lambda: package.load("tiger-prawn").rebuild(by="soon"), "by cannot be 'soon'"),
        (lambda: package.load("mixed-trawl").options(), "is for one stock"),
    ],
)
def test_a_mistake_is_told_with_its_remedy(call, remedy):
    with pytest.raises(package.InputError, match=remedy):
        call()
