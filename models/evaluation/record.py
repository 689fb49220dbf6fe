"""The record: each year's advice, the limit agreed, and what was fished."""

from typing import Literal, NamedTuple

import numpy as np

from ..basics.figures import in_full
from ..decisions import Decision, Kind
from ..fishery import Fishery
from ..levers import as_text
from ..operating_model import OperatingModel
from ..projection.layers import as_stated
from ..projection.todays_rules import as_announced, latest_limits
from .advice import Advice

# Where the limit agreed comes from. An adopted rule's advice stands until another is on record.
Source = Literal["typed", "tac", "rule", ""]
Column = Literal["advised", "agreed", "reason"]  # those that may be typed
HEADINGS: dict[Column, str] = {"advised": "Advice", "agreed": "Limit agreed", "reason": "Reason"}


class Row(NamedTuple):
    year: int
    kind: Kind  # of `advised`, `agreed` and `taken`
    advised: float | None
    agreed: float | None
    source: Source
    catch: float | None  # by all sectors
    effort: float | None
    taken: float | None  # the catch or the effort that counts against the limit
    reason: str
    tac: float | None  # the TAC column's, which a typed figure overrides

    @property
    def departs(self) -> bool:
        """The limit agreed is not the advice, to the digits that advice is given in."""
        if self.advised is None or self.agreed is None:
            return False
        return in_full(self.advised) != in_full(self.agreed)

    @property
    def overrides_tac(self) -> bool:
        return self.tac is not None and self.agreed != self.tac


def kind_of(fishery: Fishery) -> Kind:
    """The limit that is set each year: that last decided, or else the fishery's main one."""
    if latest := latest_limits(fishery):
        return "catch" if "catch" in latest else "effort"
    return "catch" if fishery.by_catch else "effort"


def record_of(model: OperatingModel) -> list[Row]:
    """From the first year with any advice or limit, oldest first. It is empty if none has."""
    fishery = model.fishery
    stated = [
        year for year, each in fishery.record.items() if each.advised or each.agreed or each.reason
    ]
    years = {*stated, *fishery.limits_decided, *fishery.tacs}
    if not years:
        return []
    last = max(*years, model.status(as_stated(model)).year)
    return rows_of(model, range(min(years), last + 1))


def rows_for(
    model: OperatingModel, first: int, year: int, kind: Kind, advice: Advice | None
) -> list[Row]:
    """Up to the `year` that is advised on, which has today's advice until a limit is agreed."""
    status = model.status(as_stated(model))
    first = max(first, int(status.past.years[0]) if status.past else status.year)
    *rows, last = rows_of(model, range(first, year + 1))
    if last.agreed is None:
        last = last._replace(kind=kind)
    if advice and (last.advised is None or last.source != "typed"):
        last = last._replace(advised=advice.limits.get(last.kind))
    return [*rows, last]


def text_in(row: Row, column: Column) -> str:
    """As a box holds it."""
    value = getattr(row, column)
    if value is None or isinstance(value, str):
        return value or ""
    return as_text(as_announced(value) if column == "advised" or row.source == "rule" else value)


def rows_of(model: OperatingModel, years: range) -> list[Row]:
    fishery, status = model.fishery, model.status(as_stated(model))
    fished = {status.year: (status.catch, status.effort)}
    if past := status.past:
        fished = dict(
            zip(past.years.tolist(), zip(past.catch, past.effort, strict=True), strict=True)
        )
    return [_row(fishery, year, *fished.get(year, (np.nan, np.nan))) for year in years]


def _row(fishery: Fishery, year: int, catch: float, effort: float) -> Row:
    decision, tac = fishery.record.get(year, Decision()), fishery.tacs.get(year)
    by_rule = fishery.adopted.limits.get(year, {}) if fishery.adopted else {}
    sources: dict[Source, dict[Kind, float]] = {
        "typed": decision.agreed,
        "tac": {} if tac is None else {"catch": tac},
        "rule": by_rule,
    }
    source: Source = next((name for name, levels in sources.items() if levels), "")
    kind, known = kind_of(fishery), sources.get(source) or decision.advised
    if known and kind not in known:
        kind = next(iter(known))
    effort = effort if fishery.has_effort else np.nan
    taken = effort if kind == "effort" else catch * fishery.division.limited_catch
    return Row(
        year=year,
        kind=kind,
        advised=(by_rule | decision.advised).get(kind),
        agreed=sources.get(source, {}).get(kind),
        source=source,
        catch=_known(catch),
        effort=_known(effort),
        taken=_known(taken),
        reason=decision.reason,
        tac=tac if kind == "catch" else None,
    )


def _known(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
