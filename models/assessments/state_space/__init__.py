"""The Bayesian state-space production model (Meyer and Millar 1999; Winker and others 2018)."""
