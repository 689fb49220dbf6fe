"""Learning from real stocks that have their agencies' answers, and scoring on them."""
