"""The installed `trynet` command, and `app.py`'s start."""

import gc
import sys


def main(arguments: list[str] | None = None) -> None:
    gc.disable()  # importing makes little garbage, and looking for it takes a fifth of the time
    from pages import command

    if command.is_serving(sys.argv[1:] if arguments is None else arguments):
        from pages.mantine import import_only_what_is_used

        import_only_what_is_used()
        from pages import dashboard  # noqa: F401
    else:
        import cli  # noqa: F401
    gc.freeze()
    gc.enable()
    command.main(arguments)
