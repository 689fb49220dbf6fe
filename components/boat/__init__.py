"""The page for one skipper."""
