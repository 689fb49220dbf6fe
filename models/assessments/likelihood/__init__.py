"""Fitting the annual production model to catches and an index of abundance.

It follows Haddon and Hodgson (2000). The search is by Levenberg-Marquardt with exact slopes, in
units of the largest catch, so kilograms and tonnes give one answer. The bounds are r 0.01–2, K up
to 300 times the largest catch, B0/K 0.05–3 and p 0–4. A path on which the stock dies is infeasible.
The log-likelihood that is reported leaves out the priors, and AIC counts q, creep and σ among the
parameters.
"""
