"""The process that runs one job: the order comes in on stdin, and its news goes out on stdout."""

import os
import pickle
import signal
import sys

from models.errors import InputError


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(os, "nice"):
        os.nice(10)
    news, sys.stdout = sys.stdout.buffer, sys.stderr

    def tell(kind: str, content: object) -> None:
        try:
            pickle.dump((kind, content), news)
            news.flush()
        except OSError:  # the server has gone
            os._exit(1)

    task, arguments = pickle.load(sys.stdin.buffer)
    try:
        tell("done", task(*arguments, lambda done, doing: tell("progress", (done, doing))))
    except InputError as error:
        tell("failed", str(error))
