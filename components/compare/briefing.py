"""A comparison as the contents of a report. It needs no Dash, so the command line can use it."""

import datetime

from models.assessments.status import Band
from models.basics.figures import number
from models.economics.profit import VALUED_YEARS
from models.evaluation.briefing import Briefing, Measured, Paths
from models.evaluation.comparison import Comparison
from models.evaluation.scores import MEASURES
from models.operating_model import OperatingModel

from ..charts.colours import SERIES
from ..words import comparison_words as words
from ..words import sentences
from ..words.inputs import input_rows
from ..words.parts import PARTS_KEY, gains_and_losses

_MAIN = ("pressure", "stock", "risk", "catch", "profit", "npv", "closure")
_VERDICTS = {"failure": "Failed", "warning": "Warning", "pass": "Passed"}


def briefing(model: OperatingModel, comparison: Comparison, version: str, link: str) -> Briefing:
    fishery, status, scenario = comparison.fishery, comparison.status, comparison.scenario
    years, entries = comparison.entries[0].performance.years, comparison.entries
    findings = sorted(status.findings, key=lambda each: list(_VERDICTS).index(each.verdict))
    faults = [each.sentence for each in findings if each.verdict != "pass"]
    verdict = f"{sentences.verdict(status)}."
    if not comparison.reliable:
        verdict = "The fit is not reliable: do not base a decision on this."
    about = [
        fishery.place,
        f"A case study from {status.year}: not current advice" * fishery.case_study,
    ]
    about.append(f"{years[0]} to {years[-1]}, from {comparison.futures:,} simulated futures")
    points = [
        f"{sentences.status_sentence(status, scenario, True)} {sentences.fit_assumptions(status)}",
        words.differences(comparison),
        _money_note(comparison),
        fishery.caution,
    ]
    contested = f"On {words.BEATS_ON[comparison.aim]}, "
    return Briefing(
        title=f"{fishery.name}: the options compared",
        subtitle=" · ".join(filter(None, about)),
        reliable=comparison.reliable,
        verdict=" ".join([verdict, *faults[:2]]),
        headline=words.headline(comparison),
        points=[point.strip() for point in points if point],
        names=words.titles(comparison),
        descriptions=[words.description(entry, comparison) for entry in entries],
        colours=[SERIES[place % len(SERIES)] for place in range(len(entries))],
        table=[_measured(measure, comparison) for measure in comparison.measures],
        contests=[contested + line for line in words.contests(comparison, comparison.aim)],
        charts=[
            _paths(m, *heading, comparison) for m, heading in words.path_titles(fishery).items()
        ],
        inputs=[*input_rows(model, scenario)],
        checks=[(_VERDICTS[f.verdict], f"{f.sentence} {f.remedy}".strip()) for f in findings],
        caveats=list(fishery.caveats),
        credit=fishery.credit,
        made_by=f"Trynet {version}, {datetime.date.today().isoformat()}",
        link=link,
        parts=gains_and_losses(comparison),
        parts_key=PARTS_KEY,
    )


def _money_note(comparison: Comparison) -> str:
    fishery, scenario = comparison.fishery, comparison.scenario
    if not fishery.costs:
        return "No costs were given, so there is no profit."
    basis = fishery.basis_of("fuel_per_day").replace("yours", "your own")
    rate = number(scenario.discount_percent)
    return (
        f"Money is in {fishery.costs.year} prices, on {basis} costs. Long-run value is "
        f"{VALUED_YEARS} years of profit, discounted at {rate}% a year."
    )


def _measured(measure: str, comparison: Comparison) -> Measured:
    entries = comparison.entries
    return Measured(
        label=words.label(measure, comparison),
        kind=MEASURES[measure].kind,
        main=measure in _MAIN,
        texts=[words.cell(measure, entry, comparison) for entry in entries],
        ranges=[words.spread(measure, entry, comparison) for entry in entries],
        values=[entry.scores[measure] for entry in entries],
        best=words.leaders(measure, comparison),
    )


def _paths(measure: str, title: str, unit: str, comparison: Comparison) -> Paths:
    bands = [words.path(measure, entry) for entry in comparison.entries]
    scale, levels, scenario = 1.0, {}, comparison.scenario
    if measure == "stock":
        scale, levels = 100, {"Target": scenario.target_percent, "Limit": scenario.limit_percent}
    elif measure == "profit" and (costs := comparison.fishery.costs):
        large = max(float(abs(band.median).max()) for band in bands) >= 2e6
        scale, unit = (1e-6 if large else 1), f"{costs.currency}{' million' * large} {unit}"
    scaled = [Band(*(scale * edge for edge in vars(band).values())) for band in bands]
    return Paths(title, unit, comparison.entries[0].performance.years, scaled, levels)
