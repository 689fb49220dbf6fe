"""The ways to add a fishery, or an analysis for one, from a user's files."""
