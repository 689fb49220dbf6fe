"""A report of some options, for the page and the command line alike. It needs no Dash."""

from collections.abc import Sequence

from components.compare.briefing import briefing
from models.evaluation.options import Option
from models.operating_model import OperatingModel
from services import records, reports, runs


def report(model: OperatingModel, options: Sequence[Option], ending: str, link: str) -> bytes:
    contents = briefing(model, runs.compare(model, options), reports.version(), link)
    return reports.render(
        ending, contents, [records.run_record(model, o.scenario) for o in options]
    )
