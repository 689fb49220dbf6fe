"""Biology alone: how a stock grows, and what a given effort takes from it."""
