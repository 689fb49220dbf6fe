"""A stock in numbers and weight, by month or by week."""
