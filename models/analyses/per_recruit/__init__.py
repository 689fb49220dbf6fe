"""Yield, value and biomass per recruit."""
