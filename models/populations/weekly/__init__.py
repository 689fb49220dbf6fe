"""A stock that the weather sets each year, and that is fished down week by week."""
