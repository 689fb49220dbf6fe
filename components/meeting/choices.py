"""The options as a voter meets them."""

from collections.abc import Sequence

from models.basics.language import capitalised, listed
from models.evaluation.options import Option
from models.evaluation.yardstick import Yardstick
from models.operating_model import OperatingModel

from ..words.comparison_words import name_of
from ..words.option import decision_in_words
from .ballot import Choice


def choices_of(model: OperatingModel, options: Sequence[Option]) -> list[Choice]:
    """In the hall's plain words. One whose name is its decision is not described again."""
    fishery, scenario = model.fishery, options[0].scenario
    told = Yardstick.of(model.status(scenario), scenario)

    def choice(option: Option) -> Choice:
        parts = decision_in_words(option.scenario, fishery, True, True, told)
        name, decision = name_of(option, fishery, told), capitalised(listed(parts))
        return Choice(name, "" if decision == name else decision)

    return [choice(option) for option in options]
