"""Scenarios run through the cache, and their results as plain data."""
