"""Choosing between options, for any fishery, through Scenario and Outcome alone."""
