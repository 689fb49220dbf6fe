"""Which of the ballot's screens the hall has just now."""

from dash import get_relative_path, html
from dash.development.base_component import Component

from components.meeting import ballot, hall
from components.meeting.choices import choices_of
from models.address import Request
from models.ballot import sectors_of
from models.operating_model import OperatingModel
from services.results import meetings
from services.server import access


def ballot_slides(model: OperatingModel, request: Request) -> list[Component]:
    """Only an editor's screen has the code that lets phones answer."""
    held, may_edit = meetings.on_these_options(model, request), access.may_edit()
    options = request.options(model)
    if len(options) < 2 or not (held or may_edit):
        return []
    names = [choice.name for choice in choices_of(model, options)]
    if not held:
        return [hall.chairs_slide(names, sectors_of(model.fishery), None, 0)]
    own, token = held.meeting.ballot, held.token
    slides = []
    if may_edit and not own.phones:
        slides.append(hall.chairs_slide(names, own.sectors, _open(token), own.counted_by_hand))
    if answers := held.answers:
        tools = [ballot.by_hand(names, own.sectors, own.counted_by_hand), ballot.problem_place()]
        chair = html.Div(tools, className="chair") if may_edit and not slides else None
        slides += hall.result_slides(names, own.sectors, answers, chair)
    return slides


def _open(token: str | None) -> hall.Open | None:
    if not token:
        return None
    server, path = access.address_for_phones(), get_relative_path(f"/vote/{token}")
    return hall.Open((server or access.origin()) + path, f"{path}/count", bool(server))
