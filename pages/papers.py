"""Writing a report or an advice sheet to a file, for the command line and for Python alike."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from models.address import to_query
from models.basics.language import speaking
from models.errors import InputError
from models.evaluation.options import Option, to_pin
from models.operating_model import OperatingModel
from models.scenario import Scenario
from services import languages, reports
from services.results.advice_rounds import advice_round
from services.results.records import Record
from services.storage import fisheries
from services.terminal.console import write

from . import reporting


def _ending(out: Path, endings: Collection[str]) -> str:
    if (ending := out.suffix.casefold()[1:]) not in endings:
        raise InputError(f"--out {out} must end in one of: .{', .'.join(endings)}.")
    return ending


@dataclass(frozen=True)
class Sheet:
    """Made before the work, so that a wrong name is refused at once. With no file, it is idle."""

    out: Path | None

    def __post_init__(self) -> None:
        if self.out:
            _ending(self.out, reports.SHEETS)

    def write(self, model: OperatingModel, scenario: Scenario, typed: Sequence[str] = ()) -> None:
        if self.out:
            this = advice_round(model, scenario, typed, any_lever=True)
            write(self.out, reporting.sheet(this, _ending(self.out, reports.SHEETS)))


class Report:
    """Made before the work too."""

    def __init__(self, out: Path, question: str, recommendation: str, language: str) -> None:
        self._out, self._ending = out, _ending(out, [*reports.FORMATS, reports.TAKE_HOME])
        self._question, self._recommendation = question, recommendation
        self._language = languages.named(language)

    def write(
        self, model: OperatingModel, chosen: Sequence[Option], source: Sequence[str], asked_by: str
    ) -> Record:
        """It links to the dashboard if that has this fishery, or else says how it was asked for."""
        link = asked_by
        if len(source) == 1 and fisheries.is_served(source[0], model.fishery):
            pins = [("pin", to_pin(model, option)) for option in chosen]
            served = fisheries.open_fishery(source[0])
            query = to_query(served, chosen[0].preset, chosen[0].scenario, pins)
            link = f"http://127.0.0.1:8050/compare?{query}"
        with speaking(self._language):
            made = reporting.report(
                model,
                chosen,
                self._ending,
                link,
                question=self._question,
                recommendation=self._recommendation,
            )
        write(self._out, made)
        return {"file": str(self._out), "link": link}
