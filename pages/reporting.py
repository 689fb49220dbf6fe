"""Reports and the advice sheet, for page and command line. Only the take-home file needs Dash."""

from collections.abc import Sequence
from dataclasses import replace

from components.advice.sheet import advice_sheet
from components.compare.briefing import briefing
from components.meeting.in_the_paper import with_meeting
from models.basics.language import ENGLISH, speaking, spoken
from models.evaluation.advice_round import AdviceRound
from models.evaluation.briefing import Briefing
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

    A paper's first page is in the language that is spoken. The rest of it, the deck and the
    workbook are in English.
    """
    verdicts = None
    if not model.fishery.holds_every_stock:
        verdicts = Verdicts.of(runs.trials(model, [each.scenario for each in options]), *judged_by)
    comparison = runs.compare(model, options)

    def contents() -> Briefing:
        made = briefing(model, comparison, verdicts, reports.version(), link)
        made = replace(made, question=question.strip(), recommendation=recommendation.strip())
        return with_meeting(made, held.meeting, held.answers, model.fishery.units) if held else made

    if ending == reports.TAKE_HOME:
        from .take_home import take_home

        return take_home(model, options, contents(), verdicts)
    if ending in reports.PAPERS and spoken() is not ENGLISH:
        with speaking(ENGLISH):
            in_english = contents()
        return reports.render_translated(ending, contents(), in_english)
    with speaking(ENGLISH):
        numbers = [records.run_record(model, each.scenario) for each in options]
        return reports.render(ending, contents(), numbers)


def sheet(this: AdviceRound, ending: str) -> bytes:
    return reports.render_sheet(ending, advice_sheet(this, reports.version()))
