"""A season's potential catch, from the rain before it (Buckworth et al. 2014, section 6.1)."""
