"""Caps, closures, triggers and the harvest rule, and how an outcome is scored."""
