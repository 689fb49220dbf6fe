"""A stock that is new each year, and fished down within weeks (Buckworth et al. 2014)."""
