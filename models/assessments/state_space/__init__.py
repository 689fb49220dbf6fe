"""The Bayesian state-space production model (Meyer and Millar 1999; Winker and others 2018).

`kernel` has the equations. Each index has its own q and τ, and a fixed index error takes the place
of both τ and its floor. A new q does not bring a new creep, and a mid-year index follows the
geometric mean of the year's two ends. No lognormal term has a bias correction. Sixteen chains run
until every parameter has the effective draws that were asked for.

The default priors are learned by four steps of empirical Bayes, with each agency's B/Bmsy as one
more observation. More steps narrow r further than simulated stocks bear. The learned Fmsy is low
because real catches rise with good years, which hides their effect.
"""
