"""A report of some options, for the page and the command line alike. It needs no Dash."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from components.compare.briefing import briefing
from components.words.advice import as_drawn, facts
from models.evaluation.advice import advise
from models.evaluation.options import Option
from models.evaluation.worlds import Verdicts
from models.evaluation.yardstick import Yardstick
from models.operating_model import OperatingModel
from models.scenario import Scenario
from services import reports
from services.results import records, runs


def report(
    model: OperatingModel,
    options: Sequence[Option],
    ending: str,
    link: str,
    judged_by: tuple[str, object] = ("", None),
    question: str = "",
    recommendation: str = "",
) -> bytes:
    """`judged_by` is the stress test's weights and risk limit."""
    verdicts = Verdicts.of(runs.trials(model, [each.scenario for each in options]), *judged_by)
    contents = briefing(model, runs.compare(model, options), verdicts, reports.version(), link)
    contents = replace(contents, question=question.strip(), recommendation=recommendation.strip())
    return reports.render(
        ending, contents, [records.run_record(model, o.scenario) for o in options]
    )


def advice_record(model: OperatingModel, scenario: Scenario) -> bytes:
    from services.reports.pdf import advice_pdf  # slow to import

    advice = advise(model, scenario)
    made_by = f"Trynet {reports.version()} · {date.today():%d %B %Y} · data {model.fishery.stamp}"
    drawn = as_drawn(advice, Yardstick.of(model.status(scenario), scenario))
    return advice_pdf(facts(model, scenario, advice) | {"made_by": made_by}, drawn)
