"""The decision paper and the advice sheet, for page and command line alike. It needs no Dash."""

from collections.abc import Sequence
from dataclasses import replace

from components.advice.sheet import advice_sheet
from components.compare.briefing import briefing
from components.meeting.in_the_paper import with_meeting
from models.evaluation.advice_round import AdviceRound
from models.evaluation.options import Option
from models.evaluation.worlds import Verdicts
from models.operating_model import OperatingModel
from services import reports
from services.results import records, runs
from services.results.meetings import Held


def report(
    model: OperatingModel,
    options: Sequence[Option],
    ending: str,
    link: str,
    judged_by: tuple[str, object] = ("", None),
    question: str = "",
    recommendation: str = "",
    held: Held | None = None,
) -> bytes:
    """`judged_by` is the stress test's weights and risk limit.

    A meeting that was `held` on these options adds its ballot and its decision.
    """
    verdicts = None
    if not model.fishery.holds_every_stock:
        verdicts = Verdicts.of(runs.trials(model, [each.scenario for each in options]), *judged_by)
    contents = briefing(model, runs.compare(model, options), verdicts, reports.version(), link)
    contents = replace(contents, question=question.strip(), recommendation=recommendation.strip())
    if held:
        contents = with_meeting(contents, held.meeting, held.answers, model.fishery.units)
    return reports.render(
        ending, contents, [records.run_record(model, o.scenario) for o in options]
    )


def sheet(this: AdviceRound, ending: str) -> bytes:
    return reports.render_sheet(ending, advice_sheet(this, reports.version()))
