"""Stock Synthesis's Report.sso, from version 3.24 on."""

import re
from pathlib import PurePath

from models.assessments.ages.assessed import Assessed
from models.basics.figures import number
from models.errors import InputError

from ...formats import check_whole_years
from ..imported import AgeOptions, Imported
from .by_age import assessed_in
from .cells import Lacking
from .report import CUT_SHORT, NUMBER, Report

_SIGNS = re.compile(rb"[\r\n] *(DERIVED_QUANTITIES|Number_of_active_parameters)")
# The values with which each of its formulas for fecundity gives the fish's own weight.
_AS_WEIGHT = {
    "eggs/kg_inter": 1,
    "eggs/kg_slope_wt": 0,
    "eggs_scalar": 1,
    "eggs_exp_wt": 1,
    "eggs_intercept": 0,
    "eggs_slope_wt": 1,
}


def is_report(content: bytes) -> bool:
    """Also one that is cut short soon after its first line."""
    is_begun = re.match(rb"#V3\.\d\d[^$]{0,2000}?[\r\n]StartTime", content[:3000])
    return bool(is_begun or _SIGNS.search(b"\n" + content[:5_000_000]))


def read(name: str, content: bytes) -> Imported:
    report = Report(content)
    if durations := report.listed("Season_Durations"):
        check_whole_years(12 * sum(map(float, durations)))
    biomass, total = report.summed(["spawnbio"], "TIME"), report.summed(["bio_all"], "TIME", "1")
    last = report.last_year
    if ahead := report.derived(f"SSB_{last + 1}")[0]:
        biomass[last + 1] = ahead
    msy, msy_error = report.derived("Dead_Catch_MSY", "TotYield_MSY")
    virgin, benchmark = report.derived("SSB_Virgin")[0], report.derived("SSB_unfished")[0]
    notes = ["The catch is all that died by fishing, with any discards."]
    if virgin and benchmark and abs(benchmark / virgin - 1) > 0.01:
        notes.append(
            f"The stock level is over SSB_Virgin ({number(virgin, 4)}), and not over the "
            f"SSB_unfished of its benchmark years ({number(benchmark, 4)})."
        )
    is_output = biomass[last] > 2 * total[last] or _counts_eggs(report)
    imported = Imported(
        tool="Stock Synthesis",
        name=PurePath(name).name.partition(".")[0].replace("Report", "Stock Synthesis run"),
        measure="spawning output" if is_output else "spawning biomass",
        catch=report.dead(report.fisheries, "TIME"),
        other_deaths=report.dead([f for f in report.fleets if f not in report.fisheries], "TIME"),
        biomass=biomass,
        total_biomass=total,
        unfished=virgin or benchmark,
        bmsy=report.derived("SSB_MSY")[0],
        msy=msy,
        msy_error=msy_error,
        biomass_error=report.derived(f"SSB_{last}")[1],
        notes=tuple(notes),
    )
    return _with_ages(imported, report)


def _with_ages(imported: Imported, report: Report) -> Imported:
    is_whole = report.text.endswith("\n")
    try:
        assessed = assessed_in(report)
    except Lacking as lacking:
        table = str(lacking).removesuffix(r"\S*")
        is_listed = re.search(rf"\n *Y +(report:)?\d* *{table}", report.head)
        if is_listed or (not is_whole and "KeyWords" in report.head):
            raise InputError(f"it is cut short, before its table of {table}. {CUT_SHORT}") from None
        said = (
            f"It has no table of {table}, so it is cut short or was written in brief, and a "
            "production curve stands in. To have it projected by age, give the full report."
        )
        return imported.with_notes(said)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, ArithmeticError, StopIteration):
        return imported.with_notes(
            "Its tables at age are not laid out as Trynet knows them, so a production curve stands "
            "in. To have it projected by age, give its results as a table at age."
        )

    def by_age(options: AgeOptions) -> Assessed:
        if options != AgeOptions():
            raise InputError(
                "a Stock Synthesis report states its own ages of F, weights and selectivity. "
                "Leave out the ages and the years to average."
            )
        return assessed

    notes = [] if is_whole else ["It is cut short, but after every table that Trynet needs."]
    return imported.with_notes(*notes, by_age=by_age)


def _counts_eggs(report: Report) -> bool:
    """Whether fecundity is anything but weight. Version 3.24 names no formula for it."""
    if report.listed("Empirical_wt_at_age(0,1)") == ["1"]:  # no formula is then used
        return False
    stated = re.findall(rf"(?i)\n *\d+ +(Eggs\S+?)_Fem(?:_GP_\d+)? +({NUMBER})", report.head)
    if stated:
        return any(_AS_WEIGHT.get(name.casefold()) != float(value) for name, value in stated)
    return report.listed("Fecundity")[:1] not in ([], ["1"])
