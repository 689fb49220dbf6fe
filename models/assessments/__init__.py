"""Ways to turn a fishery's records into estimates, and the diagnostics that they share."""
