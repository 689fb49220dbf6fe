"""The server's first second: the browser loads its scripts while Python imports the pages."""

import re
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from services.server.settings import settings

# Every page has the same HTML, which only names its scripts.
_OF_THE_FRAME = re.compile(r"/(?!health$)[a-z]*|/(assets|_dash-component-suites)/.*")


class Starting:
    """A site whose `frame` answers what it can until the whole is built. All else waits."""

    def __init__(self, frame: WSGIApplication) -> None:
        self._frame = frame
        self._whole: Future[WSGIApplication] = Future()

    def build(self, whole: Callable[[], WSGIApplication]) -> None:
        try:
            self._whole.set_result(whole())
        except BaseException as error:
            self._whole.set_exception(error)
            raise

    def __call__(self, request: WSGIEnvironment, reply: StartResponse) -> Iterable[bytes]:
        path = request["PATH_INFO"].removeprefix(settings().prefix)
        if not self._whole.done() and _OF_THE_FRAME.fullmatch(path):
            return self._frame(request, reply)
        return self._whole.result()(request, reply)
