"""How well Trynet's projection agrees with the assessment's own: in words, and in a chart."""

from collections.abc import Iterable, Sequence

from dash import html
from dash.development.base_component import Component

from models.assessments.evidence import Agreement
from models.assessments.status import Finding
from models.basics.figures import number

from ..charts import plotting
from ..charts.plotting import Figure
from ..layout.markup import card

CHART = "agreement"
_VERDICTS = {
    "pass": "✓ Trynet agrees with your assessment",
    "warning": "! Trynet differs from your assessment",
    "failure": "✕ Not reliable: Trynet is far from your assessment",
}


def agreement_card(
    agreement: Agreement | None,
    findings: Iterable[Finding],
    measure: str,
    unit: str,
    left_out: Sequence[str] = (),
) -> tuple[Component | None, dict[str, Figure]]:
    """The verdict beside a chart of both, and that chart's figure by its name.

    It picks its own from all the `findings`: there is one for each state of nature.
    """
    own = [each for each in findings if each.check == "reproduces"]
    if not own:
        return None, {}
    worst = max((each.verdict for each in own), key=list(_VERDICTS).index)
    words: list[Component] = [html.P(each.sentence, className="agreed") for each in own]
    words += [html.P(each) for each in dict.fromkeys(each.remedy for each in own) if each]
    if agreement:
        words.append(html.P(_how(agreement, measure, len(own) > 1), className="caption"))
    if left_out:
        words += [html.H3("Not carried forward"), html.Ul([html.Li(each) for each in left_out])]
    if agreement is None:
        return card("! Not checked", *words, class_name="agreement-warning"), {}
    parts = [
        card(_VERDICTS[worst], *words, class_name=f"agreement-{worst}"),
        plotting.chart_card(CHART, measure.capitalize(), unit_under(measure, unit), "Agreement"),
    ]
    return html.Div(parts, className="agreement"), {CHART: agreement_chart(agreement)}


def unit_under(measure: str, unit: str) -> str:
    """Beside a title that names the measure already."""
    return "in the assessment's unit" if measure in unit else unit


def _how(agreement: Agreement, measure: str, has_states: bool) -> str:
    years = f"{agreement.years[0]}–{agreement.years[-1]}"
    given = f"Trynet was given the catches of your own forecast, for {years}."
    if not agreement.is_forecast:
        given = (
            f"Your file has no forecast, so Trynet was given the catches and recruits of {years}."
        )
    said = f"{given} The figure is the largest gap in any year's {measure}."
    return f"{said} The chart is of the likeliest state of nature." if has_states else said


def agreement_chart(agreement: Agreement) -> Figure:
    def show(value: float) -> str:
        return number(value, 4)

    years, theirs, ours = agreement.years, agreement.theirs, agreement.ours
    name = "Your forecast" if agreement.is_forecast else "Your assessment"
    return plotting.figure(
        [
            plotting.line(years, ours, "Trynet", plotting.OPTION, show),
            plotting.dots(years, theirs, name, plotting.INK, show, symbol="circle-open", size=10),
        ],
        keyed=True,
        xaxis=plotting.year_axis(int(years[0]), int(years[-1])),
        yaxis=plotting.from_nil([theirs, ours], number),
    )
