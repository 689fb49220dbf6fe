"""Arrays, curves, months and other tools that know nothing of fisheries."""
