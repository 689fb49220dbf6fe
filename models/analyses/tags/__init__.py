"""Growth, movement and mortality from tagged animals. docs/tags.md describes the files.

The methods follow sections 18.4.2, 20.3, 21 and 23 of Courtney and others (2014). As there,
recaptures within two days are left out of movement. They depart from it in these ways:

- One likelihood holds both the varying k and the latitude and season terms, which the report fits
  apart. One set of estimates then gives both the size-transition matrix and the length model's
  growth.
- Growth has an error of measurement, and takes 0.2% of records to be mistakes. So animals that seem
  to shrink can be kept, where dropping them would overstate growth.
- Movement is by rates between regions, and not by a regression over 30-minute squares. That needs
  no logbook grid, and gives the monthly shares that the length model takes.
- Z uses each animal's days at liberty, so that releases on many dates can be pooled.
- Headings are compass degrees. The report's start from east, as `heading_from_east` does.
"""
