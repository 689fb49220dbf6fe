"""What an operating model can do. Levers, measures and screens ask for these, never for a kind."""

# Those that a kind of fishery declares.
CARRIES_OVER = "carries over"  # one year's stock leads to the next's
ONE_STOCK = "one stock"  # and not several species, so one catch or catch rate says it all
STORIES = "stories"  # its fit may have more than one optimum
OPENS_YEARLY = "opens yearly"  # its biomass is that at the start of the year, and not a mean
MONTHS_MATTER = "months matter"  # when in the year it is fished changes what it can give
EGGS = "eggs"
DIVISIBLE = "divisible"  # into zones and sectors, from a fit to the whole
AGES = "ages"  # it is an accepted assessment by age
SELECTIVE = "selective"  # each sector takes its own ages
STATES = "states"  # of nature: several assessments, each with a weight
FISHES_BY_AREA = "fishes by area"  # its effort is set area by area, and not by a calendar
SIZES = "sizes"  # the lengths of what is caught are known, so some can be put back
SIZED_BY_AGE = "sized by age"  # and they are those of its ages
RESERVE = "reserve"  # any share of its grounds can be closed
SPAWNING_SEASON = "spawning season"  # it spawns in known months, so a closure's months matter
STOCKS = "stocks"  # the same effort catches several, and each may have a quota
STOCK_RULES = "stock rules"  # and a harvest rule of its own
CATCH_MODEL = "catch model"  # it has a second curve of catch against effort

# Those that follow from the fishery's data.
COSTS = "costs"
BOATS = "boats"  # it is known how many there are
DAILY_COSTS = "daily costs"
AREAS = "areas"
ZONES = "zones"  # areas among which one fitted stock mixes
SECTORS = "sectors"
MEASURED_LENGTHS = "measured lengths"  # of its catch, with the biology to read them by

YEARLY_STOCK = (ONE_STOCK, CARRIES_OVER)

# How to finish "this fishery …", where a lever needs what it lacks.
LACKING = {COSTS: "has no prices or costs"}
LACKING |= {BOATS: "does not say how many boats it has", DAILY_COSTS: "has no costs by the day"}
LACKING |= {STOCKS: "has one stock, whose quota is catch_cap"}
LACKING |= {SIZES: "does not know the sizes of its animals. Add its biology first"}
LACKING |= {MEASURED_LENGTHS: "has no measured lengths. Add them, and its biology, first"}
LACKING |= dict.fromkeys((AREAS, ZONES, SECTORS), "has no such zones or sectors")
