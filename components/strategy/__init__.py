"""Harvest strategies: the rule on Explore, its trials on Compare, and its advice."""
