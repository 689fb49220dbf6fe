"""The state-space fit against JABBA, and on simulated stocks with known truth."""

from collections.abc import Iterator

import numpy as np

from models import History
from models.assessments import learned
from models.assessments.state_space.assessment import StateSpace
from models.assessments.state_space.options import StateSpaceOptions
from models.assessments.state_space.posterior import Posterior
from models.assessments.state_space.priors import INDEX_FLOOR, Defaults, priors_for
from models.assessments.state_space.problem import Problem
from services.reading import ReadOptions
from services.storage import fisheries

from .coverage import STOCKS, WORLDS, simulated
from .figure import PEER_FILES, Figure
from .real_stocks.stocks import on_every_core

ALBACORE = (["pol_albacore.txt"], {"r": (0.3, 0.5), "K": (250, 0.5), "start": (0.9, 0.2)})
SWORDFISH = (
    [f"jabba-swordfish/{part}SWO_SA.csv" for part in ("Catch", "cpue", "se")],
    {"r": (0.4, 0.4), "K": (200_000, 0.8), "start": (1, 0.05)},
)
_KEYS = {"r": "r", "K": "K", "msy": "MSY", "b_over_bmsy": "B/Bmsy", "f_over_fmsy": "F/Fmsy"}
_QUANTILES = {"2.5%": 0.25, "median": 0.08, "97.5%": 0.25}
DRAWN_STOCKS = 600


def _beside(case: str, stock, figures: str, **options) -> Iterator[Figure]:
    files, priors = stock
    history = fisheries.read_files([str(PEER_FILES / f) for f in files], ReadOptions()).history
    draws = StateSpace(history, StateSpaceOptions(prior=priors, **options)).posterior.figures()
    for (key, label), theirs in zip(_KEYS.items(), figures.split(), strict=True):
        ours = np.quantile(draws[key], [0.025, 0.5, 0.975])
        for (end, share), own, other in zip(
            _QUANTILES.items(), ours, theirs.split("/"), strict=True
        ):
            yield Figure(f"{case}: {label}, {end}", own, recomputed=float(other), share=share)


def albacore() -> Iterator[Figure]:
    """The state-space fit against JABBA: albacore

    Polacheck's South Atlantic albacore (`pol_albacore.txt`), with `--like-jabba` and priors of
    r (0.3, 0.5), K (250, 0.5) and start (0.9, 0.2). The recomputed figures are from JABBA 2.3.5's
    own model, run in JAGS with exact catches.
    """
    like = {"like_jabba": True, "draws": 3000}
    yield from _beside(
        "Schaefer, σ 0.07",
        ALBACORE,
        ".147/.294/.498 179/270/441 14.0/20.0/24.9 .464/.661/.897 1.25/1.95/3.10",
        **like | {"shape": "schaefer", "process_error": 0.07},
    )
    yield from _beside(
        "Fox, σ 0.07",
        ALBACORE,
        ".139/.262/.426 156/232/372 17.1/22.3/27.5 .600/.862/1.19 .815/1.34/2.14",
        **like | {"shape": "fox", "process_error": 0.07},
    )
    yield from _beside(
        "Schaefer, σ estimated",
        ALBACORE,
        ".157/.296/.479 182/266/414 14.8/19.7/23.6 .475/.653/.873 1.35/2.01/3.00",
        **like | {"shape": "schaefer"},
    )


def swordfish() -> Iterator[Figure]:
    """The state-space fit against JABBA: swordfish

    JABBA's South Atlantic swordfish, with eight indices and their SEs. It is Schaefer, with priors
    of r (0.4, 0.4), K (200,000, 0.8) and start (1, 0.05). JAGS mixes badly here, so the recomputed
    figures are from a separate sampler of JABBA's equations. JABBA's prior is flat in each q, which
    halves the MSY. Trynet's own is flat in ln q, and the last rows compare that. On every seed,
    their medians of MSY and F/Fmsy are about 4% from the recomputed ones. The seed moves a median
    by about 1%, and an end by up to 6%.
    """
    yield from _beside(
        "Like JABBA",
        SWORDFISH,
        ".275/.468/1.10 77300/127600/203700 12310/14500/25450 .760/1.21/1.85 .223/.602/.994",
        **{"shape": "schaefer", "like_jabba": True},
    )
    yield from _beside(
        "Flat in ln q, σ 0.05",
        SWORDFISH,
        ".188/.386/.826 141500/291600/971000 13500/27560/112000 1.19/1.79/2.11 .045/.207/.633",
        **{"shape": "schaefer", "process_error": 0.05, "draws": 4000},
    )


PEER_SECTIONS = (albacore, swordfish)


def drawn_from_priors(seed: int, years: int = 30, draws: int = 1000) -> dict[str, float]:
    """The share of the posterior under each truth, for a stock that survives fixed catches.

    The stock is made from the model's equations, written out plainly.
    """
    rng = np.random.default_rng([seed, years])
    catch = np.interp(np.linspace(0, 2, years), [0, 1, 2], [20, 100, 50])
    options = StateSpaceOptions(shape="pella", creep="proportional", draws=draws, seed=seed)
    priors = priors_for(History(range(years), catch), options, Defaults(**learned.PRIORS))
    levels: list[float] = []
    while len(levels) <= years:
        drawn = {name: rng.normal(prior.centre, prior.sd) for name, prior in priors.items()}
        r, k, m, sigma = np.exp([drawn[name] for name in ("r", "K", "m", "process_error")])
        rho, eta = np.tanh(drawn["persistence"]), rng.normal(0, sigma)
        levels = [np.exp(drawn["start"] + eta)]
        for taken in catch:
            b = levels[-1]
            if (left := b + r / (m - 1) * b * (1 - b ** (m - 1)) - taken / k) <= 0:
                break
            eta = rho * eta + rng.normal(0, sigma * np.sqrt(1 - rho**2))
            levels.append(left * np.exp(eta))
    noise = rng.normal(0, np.hypot(INDEX_FLOOR, np.exp(drawn["index_error"])), years)
    index = np.array(levels[:-1]) * np.exp(drawn["creep"] * np.arange(years) + noise)
    history = History(range(years), catch, None, {"cpue": index})
    found = Posterior.of(Problem(history, options, priors)).figures()
    truth = {"r": r, "K": k, "p": m - 1, "depletion": levels[-2], "process_error": sigma}
    truth |= {"persistence": rho, "creep_percent": 100 * np.expm1(drawn["creep"])}
    truth["msy"] = r * k * m ** (-m / (m - 1))
    return {name: float(np.mean(found[name] < value)) for name, value in truth.items()}


def in_world(world, seed: int) -> list[bool]:
    """Whether the 95% intervals hold the stock level, MSY and Fmsy; and the outlook's the level."""
    history, truth = simulated(world, seed)
    fitted = StateSpace(history)
    found = fitted.posterior.figures()
    pairs = [(found[key], truth[key]) for key in ("depletion", "msy")]
    pairs += [(found["r"] / (1 + found["p"]), truth["r"] / 2)]
    pairs += [(fitted.outlook.levels[-2], truth["depletion"])]
    return [0.025 < np.mean(draws < value) < 0.975 for draws, value in pairs]


def posteriors() -> str:
    ranks = on_every_core(drawn_from_priors, range(DRAWN_STOCKS))
    gaps = np.abs(np.array([[*each.values()] for each in ranks]) - 0.5)
    drawn = "\n".join(
        f"| {width:.0%} | {' | '.join(f'{x:.0%}' for x in (gaps < width / 2).mean(axis=0))} |"
        for width in (0.95, 0.5)
    )
    count = STOCKS // 2
    held = {w.name: on_every_core(in_world, [w] * count, range(count)) for w in WORLDS}
    held["**All**"] = [each for trials in held.values() for each in trials]
    worlds = "\n".join(
        f"| {name} | {' | '.join(f'{x:.0%}' for x in np.mean(trials, axis=0))} |"
        for name, trials in held.items()
    )
    return f"""## The state-space fit on simulated stocks

{DRAWN_STOCKS} simulated stocks of 30 years are drawn from the default priors, with the shape and
the creep free. If the sampler is right, each interval holds the truth as often as it claims
(simulation-based calibration).

| Interval | {" | ".join(f"`{name}`" for name in ranks[0])} |
|---|{"--:|" * len(ranks[0])}
{drawn}

These are {count} stocks from each of the five
[simulated worlds](coverage.md), fitted with no setting at all. So the curve
is Fox where the truth is Schaefer, and the priors are those for an animal of unknown kind. The
figures are the shares of 95% intervals that hold the truth.

| Simulated stock | Stock level | MSY | Fmsy | Stock level, in the outlook |
|---|--:|--:|--:|--:|
{worlds}
"""
