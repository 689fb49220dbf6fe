"""The installed `trynet` command."""

import sys
from pathlib import Path


def main() -> None:
    # The folders import each other by their top-level names, as they do in a checkout.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    import cli

    cli.main()
