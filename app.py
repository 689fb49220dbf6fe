"""`python app.py` is `trynet serve`."""

import sys

import cli
from pages.dashboard import create_app, serve

__all__ = ["create_app", "serve"]

if __name__ == "__main__":
    cli.main(["serve", *sys.argv[1:]])
