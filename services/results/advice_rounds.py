"""A year's advice and its options, through the cache."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from models.errors import InputError
from models.evaluation.advice import Advice, advise
from models.evaluation.advice_round import AdviceRound
from models.evaluation.catch_options import MOST_TYPED, Bases, CatchOption, catch_options
from models.operating_model import OperatingModel
from models.scenario import Scenario

from .runs import results_of


def advice_of(model: OperatingModel, scenario: Scenario) -> Advice | None:
    if scenario.rule == "fixed":
        return None
    return results_of(model)(("advice", scenario.model_dump()), lambda: advise(model, scenario))


def advice_round(
    model: OperatingModel, scenario: Scenario, typed: Sequence[str] = ()
) -> AdviceRound:
    """Each typed row is kept by itself, so that one more costs only its own."""
    kept, levers, advice = results_of(model), scenario.model_dump(), advice_of(model, scenario)
    usual = kept(("catch options", levers), lambda: catch_options(model, scenario, advice=advice))
    bases = cache(lambda: Bases(model, scenario))

    def row_of(text: str) -> CatchOption:
        def worked_out() -> CatchOption:
            row = bases().typed(text)
            is_whole = row.p_below_limit is not None or not row.during
            return row if is_whole else bases().with_chances([row])[0]

        return kept(("catch option", levers, text), worked_out)

    rows, refused = list[CatchOption](), dict[str, str]()
    for text in dict.fromkeys(typed):
        try:
            if len(rows) == MOST_TYPED:
                raise InputError(f"The table holds {MOST_TYPED} rows of your own. Remove one.")
            rows.append(row_of(text))
        except InputError as error:
            refused[text] = str(error)
    options = replace(usual, rows=(*usual.rows, *rows))
    return AdviceRound(model, scenario, advice, options, tuple(r.basis for r in rows), refused)
