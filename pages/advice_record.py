"""The Advice page's record and hindsight, and the buttons that write in the record."""

from typing import Any

from dash import html

from components.advice.hindsight import hindsight_cards, hindsight_charts
from components.advice.record import box, record_card
from components.layout.markup import action, attributes, card, notice, to_html
from models.address import Request
from models.errors import InputError
from models.evaluation.advice_round import AdviceRound
from models.evaluation.record import HEADINGS, record_of, rows_for
from models.projection.todays_rules import as_announced
from services.results import agreeing, meetings, runs
from services.results.agreeing import Cell
from services.server import access

from .advice_section import Section
from .meeting import meetings_list
from .scenario_page import Answer

_YEARS_TO_TYPE = 12  # before the advice year, where the record does not reach so far


def _record(this: AdviceRound, request: Request) -> Answer:
    year, may_edit, record = this.options.year, access.may_edit(), record_of(this.model)
    held = meetings_list(meetings.listed(this.fishery.id)[0], this.model)
    if not (record or may_edit or held):
        return Answer({"record": None}, {})
    first = min([year - _YEARS_TO_TYPE if may_edit else year, *(row.year for row in record)])
    rows = rows_for(this.model, first, year, this.options.kind, this.advice)
    cards = [record_card(rows, this.fishery, may_edit, bool(this.advice))]
    if held:
        cards.append(card("Meetings", held))
    return Answer({"record": cards}, {})


def _hindsight(this: AdviceRound, request: Request) -> Answer:
    found = runs.looking_back(this.model, this.scenario, this.advice)
    if not found.forecasts:
        return Answer({"hindsight": None}, {})
    cards = hindsight_cards(found, this.fishery, this.yardstick)
    return Answer({"hindsight": cards}, hindsight_charts(found, this.yardstick))


def cells_in(order: dict[str, Any]) -> list[Cell]:
    """The boxes that were changed, and then any plain number that a button agrees."""
    try:
        cells = [_cell(each) for each in order.get("cells") or ()]
        if order["action"] == "agree":
            name, _, limit = order["option"].partition("=")
            cell = _cell({"cell": name, "text": ""})
            cells = [each for each in cells if each.name != cell.name]
            cells.append(cell._replace(text=as_announced(float(limit))))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("The page is out of date. Reload it, and try again.") from None
    if not cells:
        raise InputError("Nothing has been changed. Type in a box, and then save.")
    return cells


def _cell(typed: dict[str, Any]) -> Cell:
    year, column, kind = typed["cell"].split(":")
    if column not in HEADINGS or kind not in ("catch", "effort"):
        raise ValueError(column, kind)
    return Cell(int(year), column, kind, str(typed["text"]), typed.get("was"))


def refusal(error: InputError, order: dict[str, Any], asked: Cell | None) -> dict[str, Any]:
    """Beside the button that was pressed. One that `asked` for a number may lack only a reason."""
    shown = notice(str(error), [])
    if isinstance(error, agreeing.NeedsReason) and asked:
        again = f"{asked.name}={asked.text}"
        sure = action("Adopt it, with this reason", "agree", order["fishery"], data_option=again)
        reason = box(asked.year, "reason", asked.kind)
        shown = notice(error.fault, [html.Span([reason, sure], className="asks-why")])
    elif isinstance(error, agreeing.CellError):
        shown = html.Div(shown, **attributes(data_bad_cell=error.cell.name))
    name = "record-problem" if order["action"] == "record" else "action-problem"
    return {"slots": {name: to_html(shown)}}


RECORD = Section("record", "The record", _record)
HINDSIGHT = Section("hindsight", "Did we get it right?", _hindsight)
