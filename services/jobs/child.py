"""The process that runs one job: the order comes in on stdin, and its news goes out on stdout."""

import gc
import os
import pickle
import signal
import sys

from models.errors import InputError

from ..server.logs import log_fault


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

    gc.disable()  # while the task's modules are imported
    task, arguments = pickle.load(sys.stdin.buffer)
    gc.freeze()
    gc.enable()
    try:
        tell("done", task(*arguments, lambda done, doing: tell("progress", (done, doing))))
    except InputError as error:
        tell("failed", str(error))
    except MemoryError:
        tell("failed", "The server ran out of memory. Nothing was lost: try less at once.")
    except Exception as error:
        log_fault("a background job", error)
        tell("failed", "Trynet met a fault of its own. Nothing was lost. Its log says where.")
