"""The process of one of the server's assistants, which answers levers as the server would."""

import gc
from typing import Any

from services.server import tuning
from services.server.assistants import answer_until_dismissed

from . import dashboard, shell
from .scenario_page import respond


def main() -> None:
    tuning.tune_for_levers()
    site = dashboard.create_app().server
    gc.freeze()

    def answer(
        language: str, path: str, fishery_id: str, query: str, hurry: bool, sees_more: bool
    ) -> dict[str, Any]:
        with site.test_request_context(headers={"Accept-Language": language}):
            page = shell.SCENARIO_PAGES[path]
            return respond(page, path, fishery_id, query, hurry, sees_more, runs_jobs=False)

    answer_until_dismissed(answer)
