"""The Advice page's catch options, and the assumptions that they share."""

from dash import html

from components.advice import catch_options as parts
from components.layout.markup import card
from components.words import catch_options as words
from models.address import Request
from models.evaluation.advice_round import AdviceRound

from .advice_section import Section
from .scenario_page import Answer


def _assumptions(this: AdviceRound, request: Request) -> Answer:
    return Answer({"interim": card("What is assumed until then", parts.assumed(this))}, {})


def _options(this: AdviceRound, request: Request) -> Answer:
    notes = html.P(" ".join(words.notes(this)), className="caption")
    title = f"Catch options for {this.options.year}"
    return Answer({"catch-options": card(title, parts.options_table(this), notes)}, {})


ASSUMPTIONS = Section("interim", "Assumptions", _assumptions)
OPTIONS = Section("catch-options", "Options", _options)
