"""The outside world: files, the cache, and the work that pages and commands ask for."""

from . import moved

moved.keep_importable()
