"""The process of one of the server's assistants, which answers levers as the server would."""

import gc
from typing import Any

from services.results import links
from services.server import tuning
from services.server.assistants import answer_until_dismissed
from services.storage import fisheries

from . import dashboard, shell
from .scenario_page import may_refit, respond


def main() -> None:
    tuning.tune_for_levers()
    site = dashboard.create_app().server
    gc.freeze()

    def answer(language: str, path: str, fishery_id: str, query: str, *rest: bool) -> Any:
        if may_refit(links.request_in(fisheries.open_fishery(fishery_id), query)):
            return None  # the jobs are the server's
        with site.test_request_context(headers={"Accept-Language": language}):
            return respond(shell.SCENARIO_PAGES[path], path, fishery_id, query, *rest)

    answer_until_dismissed(answer)
