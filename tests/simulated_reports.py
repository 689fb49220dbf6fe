"""A known, simulated stock, written out as Stock Synthesis lays out its Report.sso.

Its equations are its own, so that they can check those of `models.populations.ages`.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np
import scipy

FIRST_YEAR, LAST_YEAR = 1995, 2024
TARGET_SPR = 0.4
_F_BASES = {
    "mean": "(F)/(Fmsy);_with_F=Z-M;_for_ages_unweighted_3_6",
    "weighted": "_abs_F;_with_F=Z-M;_for_ages_3_6",
    "biomass": "_abs_F;_with_F=Exploit(bio)",
    "numbers": "_abs_F;_with_F=Exploit(num)",
    "apical": "_abs_F;_with_F=sum(full_Fs)",
}
_SUMMARY_AGE = 2


@dataclass(frozen=True)
class Year:
    numbers: np.ndarray  # (seasons, areas, sexes, ages), at each season's start
    spawners: np.ndarray  # by area
    recruits: float
    rates: np.ndarray  # by fleet, a year
    dead: np.ndarray  # (seasons, fleets)
    landed: np.ndarray
    f: float
    after: np.ndarray  # (areas, sexes, ages)


@dataclass(frozen=True)
class KnownStock:
    """Two sexes. The trawl discards small fish, the line fleet takes old ones, anglers young."""

    m: float = 0.2
    steepness: float = 0.7
    r0: float = 5000.0
    oldest: int = 15
    areas: int = 1
    seasons: int = 1
    moving: float = 0.0  # the share that goes from the first area to the second, each season
    spawn_time: float = 0.0  # of a year, within the first season
    eggs: bool = False
    fourth_fleet: str = ""  # "bycatch", which its forecast counts as catch, or "red tide"
    f_basis: str = "mean"
    forecast_years: int = 10
    steady_recruits: float = 0.0  # in the forecast, in place of the curve
    gradient: float = 1e-5

    @property
    def fleets(self):
        fourth = {"": [], "bycatch": ["Shrimp"], "red tide": ["RedTide"]}[self.fourth_fleet]
        return ["Trawl", "Line", "Anglers", *fourth]

    @property
    def fleet_areas(self):
        return [0, self.areas - 1, 0, 0][: len(self.fleets)]

    @cached_property
    def ages(self):
        return np.arange(self.oldest + 1)

    @cached_property
    def mortality(self):
        return self.m * np.array([[1], [1.2]]) * np.ones(len(self.ages))

    def length(self, when):
        return np.array([[80], [70]]) * (1 - np.exp(-0.25 * (self.ages + when + 0.3)))

    def weight(self, when):
        return 1e-5 * self.length(when) ** 3

    @cached_property
    def fecundity(self):
        mature = (self.ages > 0) / (1 + np.exp(4 - self.ages))
        return mature * (1e6 * self.weight(0)[0] ** 1.3 if self.eggs else self.weight(0)[0])

    @cached_property
    def selectivity(self):
        """(fleets, ages): the share of F that dies, and that is landed."""
        rising = [1 / (1 + np.exp(half - self.ages)) for half in (3, 6, 2)]
        caught = np.array([*rising[:2], rising[2] * np.exp(-self.ages / 12), self.ages < 2])
        kept = np.array(
            [1 / (1 + np.exp(3 - self.ages)), *np.ones((2, len(self.ages))), 0 * self.ages]
        )
        dying = caught * (kept + np.array([[0.8], [0], [0], [1]]) * (1 - kept))
        return dying[: len(self.fleets)], (caught * kept)[: len(self.fleets)]

    def rates(self, effort):
        return np.array([0.1 * effort, 0.06 * effort, 0.04 * effort, 0.1])[: len(self.fleets)]

    def fished(self, numbers, rates, recruits_from):
        """A year, from the numbers of ages 1 and up."""
        numbers, span = numbers.copy(), 1 / self.seasons
        f = np.zeros((len(rates), *numbers.shape))
        for fleet, area in enumerate(self.fleet_areas):
            f[fleet, area] = rates[fleet] * self.selectivity[0][fleet]
        z = self.mortality + f.sum(axis=0)
        spawners = (numbers * np.exp(-z * self.spawn_time))[:, 0] @ self.fecundity
        recruits = recruits_from(spawners.sum())
        numbers[..., 0] = recruits / 2 * np.array([[0.6], [0.4]] if self.areas > 1 else [[1]])
        by_season, dead, landed, killed = [], [], [], 0
        for season in range(self.seasons):
            by_season.append(numbers)
            dying = f / z * numbers * (1 - np.exp(-z * span))
            by_weight = dying * self.weight((season + 0.5) * span)
            kept = np.divide(
                *self.selectivity[::-1], where=self.selectivity[0] > 0, out=0 * self.selectivity[0]
            )
            dead.append(by_weight.sum(axis=(1, 2, 3)))
            landed.append((by_weight * kept[:, None, None]).sum(axis=(1, 2, 3)))
            killed += dying[self.counted].sum()
            numbers = numbers * np.exp(-z * span)
            if self.moving:
                numbers = numbers + self.moving * np.array([-numbers[0], numbers[0]])
        after = np.zeros(numbers.shape)
        after[..., 1:] = numbers[..., :-1]
        after[..., -1] += numbers[..., -1]
        start, dead = by_season[0], np.array(dead)
        spared, left = (start * np.exp(-each) for each in (z - f[self.counted].sum(axis=0), z))
        statistic = {
            "mean": np.log(spared.sum(axis=(0, 1))[3:7] / left.sum(axis=(0, 1))[3:7]).mean(),
            "weighted": np.log(spared[..., 3:7].sum() / left[..., 3:7].sum()),
            "biomass": dead[:, self.counted].sum()
            / (start * self.weight(0))[..., _SUMMARY_AGE:].sum(),
            "numbers": killed / start[..., _SUMMARY_AGE:].sum(),
            "apical": rates[self.counted].sum(),
        }[self.f_basis]
        return Year(
            np.array(by_season), spawners, recruits, rates, dead, np.array(landed), statistic, after
        )

    @property
    def counted(self):
        """The fleets whose dead are catch."""
        return slice(4 if self.fourth_fleet == "bycatch" else 3)

    def catch(self, year):
        return year.dead[:, self.counted].sum()

    def per_recruit(self, rates):
        """The last of enough years with one recruit each."""
        numbers = np.ones((self.areas, 2, len(self.ages))) * np.exp(-self.m * self.ages) / 2
        for _ in range(self.oldest + 60):
            year = self.fished(numbers, rates, lambda spawners: 1.0)
            numbers = year.after
        return year

    @cached_property
    def virgin_year(self):
        return self.per_recruit(0 * self.rates(0))

    @property
    def virgin(self):
        return self.r0 * self.virgin_year.spawners.sum()

    def curve(self, spawners):
        h, level = self.steepness, spawners / self.virgin
        return self.r0 * 4 * h * level / (1 - h + (5 * h - 1) * level)

    @cached_property
    def benchmark(self):
        """At the target SPR: the effort, F, spawners and catch."""

        def spr(effort):
            return self.per_recruit(self.rates(effort)).spawners.sum() * self.r0 / self.virgin

        effort = scipy.optimize.brentq(lambda each: spr(each) - TARGET_SPR, 0.1, 5, rtol=1e-6)
        year, h = self.per_recruit(self.rates(effort)), self.steepness
        recruits = self.r0 * (4 * h * TARGET_SPR - 1 + h) / ((5 * h - 1) * TARGET_SPR)
        return effort, year.f, recruits * year.spawners.sum(), recruits * self.catch(year)

    @cached_property
    def years(self):
        """By year: its past, and then its forecast, at nine tenths of the benchmark's effort."""
        found, numbers = {}, self.r0 * self.virgin_year.after
        for year in range(FIRST_YEAR, LAST_YEAR + self.forecast_years + 1):
            effort = np.interp(year, [FIRST_YEAR, 2012, LAST_YEAR], [0.3, 2.2, 1.3])
            effort = effort if year <= LAST_YEAR else 0.9 * self.benchmark[0]
            found[year] = self.fished(numbers, self.rates(effort), self.recruits_in(year))
            numbers = found[year].after
        return found

    def deviation(self, year):
        return 0.4 * np.sin(1.7 * year) if year <= LAST_YEAR else 0.0

    def recruits_in(self, year):
        if year > LAST_YEAR and self.steady_recruits:
            return lambda spawners: self.steady_recruits
        return lambda spawners: self.curve(spawners) * np.exp(self.deviation(year))

    @property
    def forecast(self):
        return {year: each for year, each in self.years.items() if year > LAST_YEAR}

    def ofl(self, year):
        rates, numbers = self.rates(self.benchmark[0]), self.years[year - 1].after
        return self.catch(self.fished(numbers, rates, self.recruits_in(year)))

    @property
    def catch_plan(self):
        """Its forecast's catches, as `catch_cap` takes them."""
        return ",".join(f"{year}:{self.catch(each):.7g}" for year, each in self.forecast.items())


def _row(*cells):
    flat = (each for cell in cells for each in (cell if np.ndim(cell) else [cell]))
    return " ".join(f"{each:.6g}" if isinstance(each, float) else str(each) for each in flat)


def _definitions(stock, is_old):
    durations, count = [1 / stock.seasons] * stock.seasons, len(stock.fleets)
    if is_old:
        yield _row("Season_Durations ", durations)
        yield _row("fleet_names: ", stock.fleets, "Survey")
        yield _row("Catch_error(-1_for_bycatch_only): ", [0.05, 0.05, 0.05, -1][:count])
        return
    yield _row("Season_Durations: ", durations)
    yield f"Spawn_timing_in_season: {stock.spawn_time}"
    yield "Fleet fleet_type timing area catch_units catch_mult survey_units survey_error Fleet_name"
    for at, (name, area) in enumerate(zip(stock.fleets, stock.fleet_areas, strict=True)):
        yield _row(at + 1, 1 + (at == 3), -1, area + 1, 1, 0, 1, 0, name)
    yield _row(count + 1, 3, 1, 1, 2, 0, 1, 0, "Survey")


def _parameters(stock, is_old):
    yield "Num Label Value Active_Cnt Phase"
    ending = "_Fem" if is_old else "_Fem_GP_1"
    eggs = {"Eggs_scalar": 1e6, "Eggs_exp_wt": 1.3}
    eggs = eggs if stock.eggs else {"Eggs/kg_inter": 1, "Eggs/kg_slope_wt": 0}
    named = {f"{name}{ending}": value for name, value in eggs.items()}
    named |= {"SR_BH_steep": stock.steepness, "SR_sigmaR": 0.5, "SR_autocorr": 0.3}
    yield from (_row(at, *pair, "_ -1") for at, pair in enumerate(named.items(), start=1))


def _derived(stock, is_old):
    ssb, f_name, catch = ("SPB", "Fstd", "TotYield") if is_old else ("SSB", "annF", "Dead_Catch")
    _, f, spawners, at_target = stock.benchmark
    yield f"SPR_{'ratio' if is_old else 'report'}_basis:  (1-SPR)/(1-SPR_{TARGET_SPR:.0%})"
    yield f"F_report_basis: {_F_BASES[stock.f_basis]}"
    yield "B_ratio_denominator:  100%*Virgin_Biomass"
    yield "Label Value StdDev"
    yield _row(f"{ssb}_Virgin", stock.virgin, 0.08 * stock.virgin)
    yield _row("Recr_Virgin", stock.r0, 0.08 * stock.r0)
    for year, each in stock.years.items():
        yield _row(f"{ssb}_{year}", each.spawners.sum(), 0.15 * each.spawners.sum())
        yield _row(f"F_{year}", each.f / (f if stock.f_basis == "mean" else 1), 0.0)
    yield _row("SSB_unfished", stock.virgin, 0.0)
    yield _row("SSB_Btgt", 0.4 * stock.virgin, 0.0)
    for name in ("SPRtgt" if is_old else "SPR", "MSY"):
        yield from map(
            _row, (f"SSB_{name}", f"{f_name}_{name}", f"{catch}_{name}"), (spawners, f, at_target)
        )
    yield _row("SPR_MSY", TARGET_SPR)
    for year, each in stock.forecast.items():
        yield _row(f"ForeCatch_{year}", stock.catch(each), 0.0)
        yield _row(f"OFLCatch_{year}", stock.ofl(year), 0.0)


RELEASE_MORTALITY = 0.4


def _era(year):
    return "TIME" if year <= LAST_YEAR else "FORE"


def _time_series(stock, is_old):
    numbers = range(1, len(stock.fleets) + 1)
    columns = ("sel(B)", "dead(B)", "retain(B)", "F")
    names = [f"{name}:_{fleet}" for fleet in numbers for name in columns]
    yield _row("Area Yr Era Seas Bio_all Bio_smry SpawnBio Recruit_0", names)
    for area, (year, each), season in product(
        range(stock.areas), stock.years.items(), range(stock.seasons)
    ):
        weights = each.numbers[season, area] * stock.weight(season / stock.seasons)
        here = np.equal(stock.fleet_areas, area)[:, None]
        dead, landed = each.dead[season], each.landed[season]
        caught = landed + (dead - landed) / RELEASE_MORTALITY
        fleets = np.transpose([caught, dead, landed, each.rates]) * here
        spawning = "_" if season else each.spawners[area]
        stocks = (weights.sum(), weights[:, _SUMMARY_AGE:].sum(), spawning, each.recruits)
        yield _row(area + 1, year, _era(year), season + 1, *stocks, fleets.ravel())


def _recruits(stock, is_old):
    old, new = (
        "year spawn_bio exp_recr with_env adjusted",
        "Yr SpawnBio exp_recr with_regime bias_adjusted",
    )
    yield f"{old if is_old else new} pred_recr dev biasadj era"
    yield _row("S/Rcurve", stock.virgin, stock.r0)
    for year, each in stock.years.items():
        expected = [stock.curve(each.spawners.sum())] * 3
        yield _row(
            year, each.spawners.sum(), expected, each.recruits, stock.deviation(year), 0, "Main"
        )


def _movement(stock, is_old):
    yield _row(
        f" Seas {'Gpattern' if is_old else 'GP'} Source_area Dest_area minage maxage ", stock.ages
    )
    for season in range(stock.seasons if stock.moving else 0):
        for destination, share in ((1, 1 - stock.moving), (2, stock.moving)):
            yield _row(season + 1, 1, 1, destination, 0, stock.oldest, [share] * len(stock.ages))


def _selectivity(stock, is_old):
    names = (
        "factor fleet year seas gender morph label"
        if is_old
        else "Factor Fleet Yr Seas Sex Morph Label"
    )
    yield _row(names, stock.ages)
    for year in stock.years:
        yield _row("Fecund  NA ", year, 1, 1, 1, f"{year}_Fecund", stock.fecundity)
    for fleet, season, sex in product(range(len(stock.fleets)), range(stock.seasons), (0, 1)):
        dying, landed = (each[fleet] for each in stock.selectivity)
        weight = stock.weight((season + 0.5) / stock.seasons)[sex]
        rows = {"sel*ret*wt": landed * weight, "dead_nums": dying, "dead*wt": dying * weight}
        for name, values in rows.items():
            yield _row(
                name, fleet + 1, LAST_YEAR + 1, season + 1, sex + 1, sex + 1, "label", values
            )


def _numbers(stock, is_old):
    kinds = "Gender BirthSeas SubMorph" if is_old else "Sex BirthSeas Settlement Platoon"
    yield _row(f"Area Bio_Pattern {kinds} Morph Yr Seas Time Beg/Mid Era", stock.ages)
    for area, sex, (year, each), season in product(
        range(stock.areas), (0, 1), stock.years.items(), range(stock.seasons)
    ):
        labels = (area + 1, 1, sex + 1, [1] * (2 if is_old else 3), sex + 1, year, season + 1, year)
        yield _row(*labels, "B", _era(year), each.numbers[season, area, sex])
        yield _row(*labels, "M", _era(year), 0.9 * each.numbers[season, area, sex])


def _biology(stock, is_old):
    kinds = "Gender BirthSeas SubMorph Age" if is_old else "Sex Settlement Platoon int_Age"
    yield f"Seas Morph Bio_Pattern {kinds} M Len_Mid SD_Mid Wt_Beg Mat*Fecund"
    for season, sex, age in product(range(stock.seasons), (0, 1), stock.ages):
        length, weight = (
            stock.length((season + 0.5) / stock.seasons),
            stock.weight(season / stock.seasons),
        )
        figures = (
            stock.mortality[sex, age],
            length[sex, age],
            length[sex, age] / 10,
            weight[sex, age],
        )
        yield _row(
            season + 1,
            sex + 1,
            1,
            sex + 1,
            1,
            1,
            age,
            *figures,
            -1 if sex else stock.fecundity[age],
        )


@cache
def known(**changes):
    return KnownStock(**changes)


@cache
def report(version="3.30", padding=0, **changes):
    """`padding` is how many bytes of tables that are not read lie among those that are."""
    stock, is_old = known(**changes), version == "3.24"
    tables = {
        "DEFINITIONS": _definitions,
        "PARAMETERS": _parameters,
        "DERIVED_QUANTITIES": _derived,
        "MOVEMENT in endyear": _movement,
        f"TIME_SERIES BioSmry_age:_{_SUMMARY_AGE} Continuous_F": _time_series,
        "SPAWN_RECRUIT Function: 3": _recruits,
        "AGE_SELEX": _selectivity,
        "NUMBERS_AT_AGE": _numbers,
        "Biology_at_age_in_endyr_with_CV=f(LAA)": _biology,
    }
    lines = [f"#V{version}.00; a simulated stock", "", "StartTime: Thu Jan 1 00:00:00 2026"]
    lines += [f"Convergence_Level: {stock.gradient} is_final_gradient", "", "KeyWords"]
    lines += [f"{'X' if is_old else 'Y '} {heading.split()[0]}" for heading in tables]
    unread = _row(1, 1, 1, 2000, "B TIME", np.linspace(0.1, 999, 25))
    for heading, rows in tables.items():
        lines += ["", heading, *rows(stock, is_old)]
        if heading in ("SPAWN_RECRUIT Function: 3", "NUMBERS_AT_AGE"):
            lines += ["", "FIT_LEN_COMPS", *[unread] * (padding // (2 * len(unread) + 2))]
    return ("\r\n" if is_old else "\n").join([*lines, "", "Dynamic_Bzero", ""]).encode()


def posteriors(draws=200, sigma=0.5, **changes):
    """Today's stock has that σ, and the unfished stock half of it, in step."""
    stock, scores = known(**changes), scipy.stats.norm.ppf((np.arange(draws) + 0.5) / draws)
    today = stock.years[LAST_YEAR + 1].spawners.sum()
    rows = [
        _row(at, 100.0, stock.virgin * np.exp(sigma * z / 2), today * np.exp(sigma * z))
        for at, z in enumerate(scores)
    ]
    return "\n".join(
        [f"Iter Objective_function SSB_Virgin SSB_{LAST_YEAR + 1}", *rows, ""]
    ).encode()
