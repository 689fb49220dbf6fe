"""What `trynet tags` prints. docs/tags.md lists the keys."""

from models.analyses.tags.analysis import ASSUMES, Findings
from models.analyses.tags.exchange import Exchange
from models.analyses.tags.growth import Growth
from models.analyses.tags.headings import Drift
from models.analyses.tags.records import Estimate

from ..results.records import Record
from ..sources.tag_copies import Copy
from ..sources.tags import Study


def _figures(**estimates: Estimate | None) -> Record:
    """Each best estimate by name, and `intervals` as other commands give them."""
    intervals = {name: [each.low, each.high] for name, each in estimates.items() if each}
    best = {name: each and each.estimate for name, each in estimates.items()}
    return {**best, "intervals": intervals}


def _growth(fit: Growth) -> Record:
    terms = {name: fit.terms.get(name) for name in ("per_degree", "cos", "sin")}
    return {
        "recaptures": fit.count,
        **_figures(
            asymptotic_length=fit.asymptotic_length,
            k=fit.k,
            k_cv=fit.k_cv,
            error_sd=fit.error_sd,
            **terms,
        ),
        "at_latitude": fit.at_latitude,
        "terms_tried": list(fit.tried),
        "fabens": _figures(asymptotic_length=fit.fabens[0], k=fit.fabens[1]),
        "transitions": {"classes": fit.edges.tolist(), "monthly": fit.transitions.T.tolist()},
    }


def _drift(drift: Drift | None) -> Record:
    figures = _figures(
        heading=drift.heading if drift else None,
        distance_km=drift.distance if drift else None,
        speed_km_a_day=drift.speed if drift else None,
        net_speed_km_a_day=drift.net_speed if drift else None,
    )
    from_east = (90 - drift.heading.estimate) % 360 if drift and drift.heading else None
    return {"recaptures": drift.count if drift else 0, **figures, "heading_from_east": from_east}


def _exchange(made: Exchange) -> Record:
    best, low, high = (
        [row if known else None for row, known in zip(each, made.known, strict=True)]
        for each in made.monthly.tolist()
    )
    return {
        "names": list(made.regions),
        "recaptures": made.counts.tolist(),
        "monthly": best,
        "low": low,
        "high": high,
        "by_effort": made.by_effort,
    }


def tags_record(
    study: Study, found: Findings, copy: Copy | None = None
) -> tuple[Record, tuple[str, ...]]:
    """And its notes."""
    (parts, said), mortality = study.split(found), found.mortality
    movement = _drift(found.drift) | {
        "by_region": {name: _drift(each) for name, each in found.drift_by_region.items()},
        "regions": found.exchange and _exchange(found.exchange),
    }
    record: Record = {
        "simulated": study.is_simulated,
        "animals": len(study.tags),
        "recaptures": int(study.tags.recaptured.sum()),
        "length_unit": study.unit or None,
        "columns": study.roles,
        "growth": {sex: _growth(fit) for sex, fit in found.growth.items()} or None,
        "movement": movement if found.drift or found.exchange else None,
        "mortality": mortality
        and {
            "recaptures": mortality.count,
            **_figures(
                z=mortality.z,
                f=parts.fishing if parts else None,
                m=parts.natural if parts else None,
            ),
            "days": [mortality.first_day, mortality.last_day],
            "by_effort": mortality.by_effort,
            "dispersion": mortality.dispersion,
        },
        "changes": copy and [change._asdict() for change in copy.changes],
    }
    record["assumes"] = {topic: words for topic, words in ASSUMES.items() if record[topic]}
    notes = (note for own in found.notes.values() for note in own)
    return record, (*study.notes, *notes, *said, *(copy.notes if copy else ()))
