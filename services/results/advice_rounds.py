"""A year's advice and its options, through the cache."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from models.errors import InputError
from models.evaluation.advice import Advice, advise
from models.evaluation.advice_round import AdviceRound, Expected
from models.evaluation.catch_options import MOST_TYPED, Bases, CatchOption, catch_options, levers_in
from models.operating_model import OperatingModel
from models.projection.side_by_side import LEVER_OF
from models.scenario import Scenario

from .runs import results_of


def advice_of(model: OperatingModel, scenario: Scenario) -> Advice | None:
    if scenario.rule == "fixed":
        return None
    return results_of(model)(("advice", scenario.model_dump()), lambda: advise(model, scenario))


def advice_round(
    model: OperatingModel, scenario: Scenario, typed: Sequence[str] = (), any_lever: bool = False
) -> AdviceRound:
    """Each typed row is kept by itself, so that one more costs only its own.

    From an address it may set only limits, since other levers can ask for hours of refits.
    """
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
            if not (any_lever or levers_in(text).keys() <= set(LEVER_OF.values())):
                raise InputError("A row here is a catch, an effort or an F. Try others on Explore.")
            rows.append(row_of(text))
        except InputError as error:
            refused[text] = str(error)
    options = replace(usual, rows=(*usual.rows, *rows))
    expected = kept(("expected", levers), lambda: Expected.of(model, usual))
    own = tuple(row.basis for row in rows)
    return AdviceRound(model, scenario, advice, options, expected, own, refused)
