"""Yield, value and biomass per recruit.

The sums run over 200 steps of age, or over whole years for the multi-species model. Ranges come
from lognormal draws of M, K and size, with K and size correlated at −0.4.
"""
