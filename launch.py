"""The installed `trynet` command, and `app.py`'s start."""

import gc
import sys


def main(arguments: list[str] | None = None) -> None:
    gc.disable()  # importing makes little garbage, and looking for it takes a fifth of the time
    import cli

    if cli.is_serving(sys.argv[1:] if arguments is None else arguments):
        from pages import dashboard  # noqa: F401
    gc.freeze()
    gc.enable()
    cli.main(arguments)
