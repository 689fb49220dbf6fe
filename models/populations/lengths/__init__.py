"""A stock tracked by sex, region and length, month by month (Courtney et al. 2014, 22.2.6)."""
