"""Colours for many series. They stay apart for colour-blind readers, and bear white letters."""

SERIES = ("#0a5aa6", "#b84f00", "#007a56", "#9c4579", "#856400", "#5b4bb5", "#14293d")
