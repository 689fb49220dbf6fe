"""The cards of the Advice page."""
