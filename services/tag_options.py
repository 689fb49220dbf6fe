"""The options of `trynet tags`. Each is a field of `tags.Choices`."""

from .command_options import LOGBOOK, _option

TAGS = {
    "growth_days": _option(float, "The fewest days at liberty for growth; 14 unless set."),
    "mixing_days": _option(float, "Z leaves out recaptures before this day; 30 unless set."),
    "most_days": _option(float, "And those after this day."),
    "class_width": _option(float, "Of the size-transition matrix's classes."),
    "bands": _option(str, "Latitudes that divide regions.", metavar="LATITUDE,…"),
    "natural_mortality": _option(float, "M, a year, so that F is Z less M."),
    "reporting": _option(float, "The per cent of caught tags that are reported, to give F and M."),
    "column": _option(list[str], "A column's role, such as release-date.", metavar="NAME=ROLE"),
    "decimal": LOGBOOK["decimal"],
    "dates": LOGBOOK["dates"],
    "male": _option(str, "The code for a male, where sexes are numbers."),
    "south": _option(bool, "Latitudes with no sign are south of the equator."),
}
