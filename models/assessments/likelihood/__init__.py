"""Fitting the annual production model to catches and an index of abundance."""
