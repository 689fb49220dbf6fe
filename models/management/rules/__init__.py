"""Harvest control rules: each turns what has been observed into a share of the cap."""
