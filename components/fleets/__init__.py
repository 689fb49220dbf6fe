"""The Fleets page of a mixed fishery."""
