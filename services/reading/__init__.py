"""Users' tables, read in this one place."""

from .history import Reading, ReadOptions, read_history

__all__ = ["ReadOptions", "Reading", "read_history"]
