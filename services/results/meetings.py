"""Finding a meeting and its data, and the changes that its chair makes to it."""

import datetime
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from string import ascii_uppercase
from typing import Any, NamedTuple
from urllib.parse import urlencode

from pydantic import ValidationError

from models.address import Request, from_query, to_query
from models.ballot import MOST_ANSWERS, Answer, from_code
from models.basics.language import say
from models.errors import InputError, explain
from models.evaluation.advice import advise
from models.evaluation.advice_round import on_the_table
from models.evaluation.options import SHARED_LEVERS, Option, to_pin
from models.evaluation.record import kind_of, rows_of, text_in
from models.features import YEARLY_STOCK
from models.fishery import STATUS_QUO
from models.levers import as_text
from models.meeting import Decided, Meeting, agenda_of
from models.operating_model import OperatingModel
from models.presets import build_scenario, status_quo_beside
from models.projection.past_dates import from_year_on
from models.projection.side_by_side import advice_year
from models.projection.todays_rules import CAP_OF, as_announced

from ..server import access
from ..storage import ballots, fisheries, meetings, versions
from . import agreeing, deciding


class Held(NamedTuple):
    """A meeting, and where it is kept."""

    fishery: str  # without any version
    key: str
    meeting: Meeting

    @classmethod
    def read(cls, fishery_id: str, key: str) -> "Held":
        return cls(fisheries.locate(fishery_id).id, key, meetings.read(fishery_id, key))

    @property
    def address(self) -> str:
        return f"/meeting?fishery={self.fishery}&meeting={self.key}"

    @property
    def token(self) -> str | None:
        """Of its ballot, while that is open."""
        return ballots.open_token(self.fishery, self.key)

    @property
    def answers(self) -> tuple[Answer, ...]:
        """None is shown while the ballot is open."""
        return () if self.token else self.meeting.ballot.answers


def agenda(model: OperatingModel, options: Sequence[Option]) -> str:
    return agenda_of(model.fishery.stamp, [to_pin(model, option) for option in options])


def on_these_options(model: OperatingModel, request: Request) -> Held | None:
    """The meeting that an address names, if it had these very options on these data.

    An editor whose address names none gets the latest that is still going on.
    """
    own = agenda(model, request.options(model))
    with suppress(InputError):
        named = Held.read(model.fishery.id, request.view.get("meeting", ""))
        if named.meeting.agenda == own:
            return named
    for each in listed(model.fishery.id)[0]:
        is_going_on = each.meeting.date == datetime.date.today() or each.token
        if each.meeting.agenda == own and is_going_on:
            return each
    return None


def listed(fishery_id: str) -> tuple[list[Held], list[str]]:
    """The latest first, and the faults of any that are damaged. A visitor is shown none."""
    if access.is_owner():
        with suppress(InputError):  # a fishery that is only in memory has none
            own = fisheries.locate(fishery_id).id
            found, faults = meetings.every(own)
            return [Held(own, key, meeting) for key, meeting in found.items()], faults
    return [], []


def as_it_was(held: Held) -> tuple[OperatingModel, Request] | None:
    """Its options on the data that it met, if those are still kept."""
    seen, model = held.meeting.seen, fisheries.open_fishery(held.fishery)
    if model.fishery.stamp != seen.data:
        if not (earlier := versions.with_stamp(held.fishery, seen.data)):
            return None
        model = fisheries.open_fishery(earlier)
    words = {"question": held.meeting.question, "recommendation": held.meeting.recommendation}
    view = [*((key, text) for key, text in words.items() if text), ("meeting", held.key)]
    return model, from_query(model, _query(held.meeting, held.meeting.pins, view))


def _query(meeting: Meeting, pins: Sequence[str], view: Sequence[tuple[str, str]]) -> str:
    levers = [("preset", STATUS_QUO), *meeting.seen.levers.items()]
    return urlencode([*levers, *(("pin", pin) for pin in pins), *view], safe=":,")


def on_todays_data(held: Held) -> str:
    """The query of the same options. Each keeps its own amounts, and the status quo is today's."""
    meeting, model = held.meeting, fisheries.open_fishery(held.fishery)
    pins = meeting.pins
    if then := as_it_was(held):
        pins = [_carried(option, then[0], model) for option in then[1].pins]
    view = [("question", meeting.question)] if meeting.question else []
    return f"fishery={held.fishery}&{_query(meeting, pins, view)}"


def _carried(option: Option, before: OperatingModel, model: OperatingModel) -> str:
    """As a pin. A step or a closure that the new years have overtaken begins after them."""
    usual, levers = status_quo_beside(before, option.scenario), option.scenario.levers()
    plain = build_scenario(before)
    stated = {
        name: value
        for name, value in option.scenario
        if name in before.levers and name in model.levers and name not in SHARED_LEVERS
        if value != getattr(plain, name) or (levers[name].decision and option.scenario != usual)
    }
    first_year = model.status(build_scenario(model)).year + 1
    stated = from_year_on(first_year, stated, model.fishery)
    with suppress(InputError):  # or else Compare says what no longer fits
        own = Option(option.name, STATUS_QUO, build_scenario(model, STATUS_QUO, stated))
        return to_pin(model, own)
    return to_pin(before, option)


def query_then(model: OperatingModel, request: Request) -> str:
    return to_query(model, request.preset, request.scenario, request.extras(model))


def year_of_record(model: OperatingModel) -> int | None:
    """The year for which a limit would be agreed, where the fishery keeps a record of them."""
    if not model.has(*YEARLY_STOCK):
        return None
    return advice_year(model, on_the_table(model, STATUS_QUO, build_scenario(model))[1])


def limit_under(model: OperatingModel, option: Option) -> float | None:
    """What it sets for the year of the record, if that is one number."""
    scenario, kind = option.scenario, kind_of(model.fishery)
    if year_of_record(model) != advice_year(model, scenario) or scenario.phase_in_years > 1:
        return None
    limit = getattr(scenario, CAP_OF[kind])
    if scenario.rule != "fixed":
        limit = None
        with suppress(InputError):
            limit = advise(model, scenario).limits.get(kind)
    is_plain = isinstance(limit, float) and scenario.fishing_mortality == "none"
    return as_announced(limit) if is_plain else None


def typed_fields(meeting: Meeting) -> dict[str, str]:
    """What an editor may change, as its boxes hold it."""
    decided = meeting.decision
    return {
        "date": meeting.date.isoformat(),
        "question": meeting.question,
        "recommendation": meeting.recommendation,
        "option": "" if decided.option is None else str(decided.option),
        "words": decided.words,
        "limit": "" if decided.limit is None else as_text(decided.limit),
    }


def edit(held: Held, typed: Mapping[str, tuple[str, str]]) -> Held:
    """`typed` has each changed field's new text, and what the editor saw there.

    Only those change, so what others have saved meanwhile is kept. A limit goes into the record.
    """
    fields = _merged(held.meeting, typed)
    limit = held.meeting.decision.limit
    _edited(held.meeting, fields, limit)  # so that a fault stops it before the record is written
    if "limit" in typed or ("words" in typed and limit is not None):
        held, limit = _in_the_record(held, fields)

    def changed(meeting: Meeting) -> Meeting:
        own = limit if "limit" in typed else meeting.decision.limit
        return _edited(meeting, _merged(meeting, typed), own)

    meetings.change(held.fishery, held.key, changed)
    return Held.read(held.fishery, held.key)


def _merged(meeting: Meeting, typed: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    fields = typed_fields(meeting)
    for name, (text, was) in typed.items():
        if fields[name] not in (was, text):
            raise Overtaken(name, fields[name])
        fields[name] = text.strip()
    return fields


class Overtaken(InputError):
    """Somebody else has saved other words in that `field`."""

    def __init__(self, field: str, theirs: str) -> None:
        super().__init__("Somebody else has just changed this meeting, so nothing was saved.")
        self.field, self.theirs = field, theirs


def _edited(meeting: Meeting, fields: Mapping[str, str], limit: float | None) -> Meeting:
    decided = {"option": fields["option"] or None, "words": fields["words"], "limit": limit}
    stated: dict[str, Any] = {key: fields[key] for key in ("date", "question", "recommendation")}
    try:
        return Meeting.model_validate({**dict(meeting), **stated, "decision": decided})
    except ValidationError as error:
        raise InputError(f"Nothing was saved. Mend the {explain(error)}") from None


def _in_the_record(held: Held, fields: Mapping[str, str]) -> tuple[Held, float | None]:
    """A case study is first copied, and the meeting goes with the copy."""
    seen = held.meeting.seen
    if (year := seen.advice_year) is None:
        raise InputError("This fishery keeps no record of limits. Say the decision in words.")
    if held.token:
        raise InputError("The ballot is still open. Close it, and then save the decision.")
    model, settings, _ = deciding.opened(held.fishery)
    reason = fields["words"] or f"Decided at the meeting of {fields['date']}."
    cells = [
        agreeing.Cell(year, "agreed", seen.kind, fields["limit"]),
        agreeing.Cell(year, "reason", seen.kind, reason if fields["limit"] else ""),
    ]
    limit = agreeing.amount_in(model, cells[0])
    _must_not_overwrite(model, cells[0], held.meeting.decision, limit)
    if not model.fishery.saved:
        copy = deciding.save(held.fishery, settings, "")
        meetings.move(held.fishery, held.key, copy)
        held, model = held._replace(fishery=copy), fisheries.open_fishery(copy)
    agreeing.write(held.fishery, cells, on_the_table(model, STATUS_QUO, build_scenario(model))[1])
    return held, limit


def _must_not_overwrite(
    model: OperatingModel, cell: agreeing.Cell, before: Decided, limit: float | None
) -> None:
    (row,) = rows_of(model, range(cell.year, cell.year + 1))
    if row.source == "typed" and row.agreed not in (before.limit, limit):
        raise InputError(
            f"The record already has {text_in(row, 'agreed')} as the limit agreed for {cell.year}, "
            "so nothing was saved. If this one replaces it, change it on Advice first."
        )


def count_hands(held: Held, sector: int, counts: Sequence[str]) -> None:
    """Hands for each option as first choice. They replace any earlier count of that sector."""
    options, sectors = len(held.meeting.seen.options), len(held.meeting.ballot.sectors)
    typed = [count.strip() or "0" for count in counts]
    are_counts = all(re.fullmatch("[0-9]{1,4}", each) for each in typed) and len(typed) == options
    if not (are_counts and 0 <= sector <= sectors):
        raise InputError(say("Type a whole number of hands for each option."))
    hands = [
        Answer(ranking=letter, sector=sector, count=int(count))
        for letter, count in zip(ascii_uppercase, typed, strict=False)
        if int(count)
    ]

    def changed(meeting: Meeting) -> Meeting:
        others = [each for each in meeting.ballot.hands if each.sector != sector]
        return _with_ballot(meeting, hands=(*others, *hands))

    meetings.change(held.fishery, held.key, changed)


def enter_codes(held: Held, text: str) -> None:
    """One to a line, or with commas between them. A phone's later code replaces its earlier."""
    meeting = held.meeting
    options, sectors = len(meeting.seen.options), len(meeting.ballot.sectors)
    typed = [each for each in re.split(r"[\n,;]", text) if each.strip()] or [""]
    codes = dict(from_code(code, meeting.agenda, options, sectors) for code in typed)

    def changed(meeting: Meeting) -> Meeting:
        if len(every := meeting.ballot.codes | codes) > MOST_ANSWERS:
            raise InputError(f"A ballot takes at most {MOST_ANSWERS:,} codes.")
        return _with_ballot(meeting, codes=every)

    meetings.change(held.fishery, held.key, changed)


def _with_ballot(meeting: Meeting, **parts: object) -> Meeting:
    return meeting.model_copy(update={"ballot": meeting.ballot.model_copy(update=parts)})
