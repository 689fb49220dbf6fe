"""Estimates for the weekly population, before a season and during it."""
