"""A population by age, with any sexes, growth patterns, areas, seasons and fleets."""
