"""`python app.py` is `trynet serve`."""

import sys

if __name__ == "__main__":
    import launch

    launch.main(["serve", *sys.argv[1:]])
else:
    from pages.dashboard import create_app, serve

__all__ = ["create_app", "serve"]
