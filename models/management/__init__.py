"""The plan, the management procedure and the fleet."""
