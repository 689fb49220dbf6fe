"""On `/data`: fitting every stock of a long table, from which any one opens in the form."""

from dash import Dash, Input, State, html

from components.data.many_stocks import Standing, kobe_panel, sortable_table
from components.layout.markup import failure
from components.layout.progress import progress
from models.assessments import track_record
from models.errors import InputError
from services.reading import ReadOptions
from services.results.fit_records import kobe_point
from services.results.records import Record
from services.server import load
from services.sources import many_stocks

from .forms import Reply, files_in, replies_to, reply

STORES = ("many", "many-ended", "many-fitted")
# The retrospective would take five times as long, and shows once a stock is opened.
_MODEL = {"kind": "state-space", "retrospective": 0}
_LEFT_FOR_LATER = ("retrospective", "hindcast")


def _standing(record: Record) -> Standing | str:
    if "error" in record:
        return str(record["error"])
    stock, fishing, chance = kobe_point(record)
    tried = (each for each in record["checks"] if each["check"] not in _LEFT_FOR_LATER)
    verdict = record["reliable"], [each["sentence"] for each in tried if each["verdict"] != "pass"]
    return Standing(record["last_year"], stock, fishing, chance or 0, *verdict)


def fit_all(asked: Reply, ended: Reply, given: Reply) -> Reply:
    """Other files clear the table, and opening one of its stocks does not."""
    if not asked:
        return reply({"many": None})
    try:
        options = ReadOptions.model_validate({**given["options"], "stock": None})
        with load.heavy.turn():
            batch = many_stocks.in_background(files_in(given), options, _MODEL)
    except InputError as error:
        return reply({"many": failure(error)})
    if batch.waiting:
        bars = [progress(job.id, job.state, job.doing, "many") for job in batch.waiting]
        return reply({"many": bars, "reading": None})
    fits = {name: _standing(record) for name, record in batch.records.items()}
    failed = sum(isinstance(each, str) for each in fits.values())
    about = (
        f"{len(fits) - failed:,} of {len(fits):,} stocks are fitted, each as an animal of unknown "
        f"kind. {track_record.state_space('fox')} Open a stock to see its range, to test how "
        "steady its fit is, and to say what kind it is."
    )
    kobe = kobe_panel(fits)
    parts = [html.P(about), html.Div([*kobe.cards, sortable_table(fits)], className="side-by-side")]
    return reply({"many": parts}, kobe.figures)


def register(app: Dash) -> None:
    inputs = {
        "asked": Input("many", "data"),
        "ended": Input("many-ended", "data"),
        "given": State("given", "data"),
    }
    replies_to(app, "many-fitted", fit_all, inputs, prevent_initial_call=True)
