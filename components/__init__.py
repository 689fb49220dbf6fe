"""Pure functions from results to layout."""
