"""From raw logbooks to an index of abundance, and to fishing power."""
