"""Scoring and comparing options, for any fishery, through Scenario and Outcome alone."""
