"""A fit saved by JABBA. Its members are picked by name, since their order differs by version."""

import numpy as np

from models.basics.arrays import Floats
from models.populations import production
from models.scenario import MOST_FUTURES

from .imported import Imported, series, unit_of
from .r_data import Value


def recognises(value: Value) -> bool:
    return {"timeseries", "refpts", "yr", "catch"} <= value.members.keys()


def read(value: Value) -> Imported:
    fit = value.members
    years, (_, ends, kinds) = fit["yr"].numbers.ravel(), fit["timeseries"].labels
    middle, low, high = (
        fit["timeseries"].numbers[: len(years), ends.index(end), kinds.index("B")]
        for end in ("mu", "lci", "uci")
    )
    points = {name: fit["refpts"].members[name].numbers for name in ("k", "bmsy", "msy")}
    posterior = fit["pars_posterior"].members if "pars_posterior" in fit else {}
    variance = posterior["sigma2"].numbers if "sigma2" in posterior else [0]
    settings = fit["settings"].members if "settings" in fit else {}
    unit, said = unit_of(
        "".join(settings["catch.metric"].texts) if "catch.metric" in settings else ""
    )
    plim = float(settings["Plim"].numbers.ravel()[0]) if "Plim" in settings else 0
    notes = [said]
    if plim > 0:
        notes.append(f"Its Plim is kept: growth is impaired under {plim:.0%} of the unfished size.")
    return Imported(
        tool="JABBA",
        name=" ".join(fit["assessment"].texts) if "assessment" in fit else "",
        measure="fishable biomass",
        catch=series(years, fit["catch"].numbers.ravel()),
        biomass=series(years, middle),
        unit=unit,
        impaired_below=plim,
        unfished=points["k"][0],
        bmsy=points["bmsy"][0],
        msy=points["msy"][0],
        msy_error=points["msy"][-1] * (len(points["msy"]) > 1),
        biomass_error=np.log(high[-1] / low[-1]) / (2 * 1.96),
        process_error=float(np.sqrt(np.median(variance))),
        draws=_draws(posterior, fit["kobe"].members if "kobe" in fit else {}, points),
        notes=tuple(notes),
    )


def _draws(
    posterior: dict[str, Value], kobe: dict[str, Value], points: dict[str, Floats]
) -> dict[str, Floats]:
    """The last year's B/Bmsy is in the same order as the parameters."""
    if not ({"r", "K"} <= posterior.keys() and "stock" in kobe):
        return {}
    r, k, stock = posterior["r"].numbers, posterior["K"].numbers, kobe["stock"].numbers
    if len(stock) != len(r):
        return {}
    p = production.shape_at(points["bmsy"][0] / points["k"][0])
    m = posterior["m"].numbers if "m" in posterior else np.full(len(r), p + 1)
    draws = {"r": r, "K": k, "m": m, "depletion": stock * production.msy_level(m - 1)}
    return {name: each[:: -(-len(r) // MOST_FUTURES)] for name, each in draws.items()}
