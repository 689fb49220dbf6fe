"""A report's own F, and its reference points."""

import re
from typing import Any, NamedTuple

import numpy as np

from models.assessments.ages.assessed import Assessed
from models.assessments.ages.settings import Benchmark, Recruits
from models.basics.figures import number, percent
from models.populations.ages.dynamics import FBasis, FMeasure
from models.populations.ages.stock import Stock

from .report import NUMBER, Report

_SAME = 1e-4  # figures are printed to six digits
_NEAR = 0.1  # the F or the SPR of an OFL, to that of the benchmark which it is taken to be


class _Stated(NamedTuple):
    proxy: str
    fmsy: float
    bmsy: float
    msy: float
    spr: float  # nil if it is not known


def _f_basis(report: Report) -> str:
    return report.stated(r"F_(?:std_)?report_basis: +(\S.*)")


def f_measure(report: Report, oldest: int) -> FMeasure:
    stated, youngest = _f_basis(report), int(report.stated(r"TIME_SERIES.*_age:_(\d+)") or 0)
    if ages := re.search(r"for_ages_(unweighted_)?(\d+)_(\d+)", stated):
        return FMeasure("mean" if ages[1] else "weighted", int(ages[2]), int(ages[3]))
    bases: dict[str, FBasis] = {"Exploit(num)": "numbers", "full_F": "apical"}
    for words, basis in bases.items():
        if words in stated:
            return FMeasure(basis, 0 if basis == "apical" else youngest, oldest)
    return FMeasure("biomass", youngest, oldest)


def f_by_year(report: Report, years: range) -> list[float]:
    """In full, where it is printed as a ratio to a benchmark's."""
    over = re.search(r"\(F\)/\(F(msy|spr|btgt)\)", _f_basis(report), re.IGNORECASE)
    scale = _f_at(report, over[1]) if over else 1
    found = np.array([report.derived(f"F_{year}")[0] * scale for year in years])
    return list((np.exp(found) if "log" in _f_basis(report) else found).tolist())


def _f_at(report: Report, name: str) -> float:
    return report.derived(*(f"{f}_{name}{end}" for f in ("annF", "Fstd") for end in ("", "tgt")))[0]


def _benchmarks(report: Report, recruits: Recruits) -> list[_Stated]:
    """MSY is last. It is a proxy, and is named so, where it equals one of the other two."""

    def at(name: str) -> _Stated:
        stock = report.derived(f"SSB_{name}", f"SSB_{name}tgt")[0]
        catch = report.derived(f"Dead_Catch_{name}", f"TotYield_{name}", f"TotYield_{name}tgt")[0]
        return _Stated("", _f_at(report, name), stock, catch, report.derived(f"SPR_{name}")[0])

    unfished = report.derived("SSB_unfished", "SSB_Virgin")[0]
    by_spr, by_stock, msy = at("SPR"), at("Btgt"), at("MSY")
    spr = float(report.stated(r"SPR_\w*basis: .*1-SPR_(\d+)%") or 0) / 100
    if not spr and (h := recruits.steepness):
        spr = (1 - h + (5 * h - 1) * by_spr.bmsy / unfished) / (4 * h)
    proxies = [
        by_spr._replace(proxy=f"SPR {percent(spr)}" if spr else "the target SPR", spr=spr),
        by_stock._replace(proxy=f"{percent(by_stock.bmsy / unfished)} of unfished"),
    ]
    same = [each for each in proxies if np.isclose(each.bmsy, msy.bmsy, rtol=10 * _SAME)]
    return [e for e in (*proxies, *(same[:1] or [msy])) if min(e.fmsy, e.bmsy, e.msy) > 0]


def reference_points(report: Report, assessed: Assessed) -> tuple[dict[str, Any], list[str]]:
    """Keys of a `State`, and what is left out. It is managed at the benchmark of its OFL."""
    stock, found = assessed.stock(), _benchmarks(report, assessed.state.recruitment)
    virgin = report.derived("SSB_Virgin", "SSB_unfished")[0]
    points: dict[str, Any] = {"unfished": virgin, "target": _target(report, virgin)}
    chosen, left_out = found[-1] if found else None, []
    if ofl := report.derived(f"OFLCatch_{assessed.year + 1}")[0]:
        effort = stock.effort_taking(ofl)
        settled = stock.settled(stock.dynamics.together(effort), 1.0)
        f, spr = settled.taken.f.item(), settled.spr.item()
        misses = {each: min(abs(f / each.fmsy - 1), abs(each.spr / spr - 1)) for each in found}
        near = [each for each in sorted(found, key=misses.__getitem__) if misses[each] < _NEAR]
        chosen = near[0] if near else chosen
        # With seasons, some versions print one season's catch as the year's OFL.
        if (near or len(stock.dynamics.m) == 1) and 0 < effort.item() < stock.most_effort:
            points["ofl_effort"] = effort.item()
        else:
            left_out.append("Its OFL is not a year's catch at any of its benchmarks.")
    for key, stated in {"msy": found[-1], "managed_at": chosen}.items() if chosen else ():
        f = _f_at_spr(stock, stated.spr) if stated.spr and stock.dynamics.is_held.any() else 0
        is_restated = f and abs(f / stated.fmsy - 1) > _NEAR / 2
        if is_restated and key == "managed_at":
            left_out.append(
                f"Its benchmark F of {number(stated.fmsy)} has bycatch rise with the fishery. With "
                f"bycatch held, as its forecast holds it, the same SPR has an F of {number(f)}."
            )
        if key == "msy" or stated != found[-1]:
            f = f if is_restated else stated.fmsy
            points[key] = Benchmark(f=f, stock=stated.bmsy, catch=stated.msy, proxy=stated.proxy)
    return points, left_out


def _f_at_spr(stock: Stock, spr: float) -> float:
    effort = np.full(1, stock.effort_at_spr(spr))
    return float(stock.settled(stock.dynamics.together(effort), 1.0).taken.f.item())


def _target(report: Report, virgin: float) -> float | None:
    """What its stock is reported against, unless that is the whole unfished stock."""
    over = re.match(r"(\d+)%\*(Virgin|B_MSY)", report.stated(r"B_ratio_denominator: +(\S+)"))
    target = report.derived("SSB_Btgt")[0]
    if over and over[2] == "B_MSY":
        target = report.derived("SSB_MSY")[0] * int(over[1]) / 100
    elif over and int(over[1]) < 100:
        target = virgin * int(over[1]) / 100
    return target if 0 < target <= virgin else None


def gradient(report: Report) -> float | None:
    stated = report.stated(rf"Convergence_Level: +({NUMBER})")
    return abs(float(stated)) if stated else None
