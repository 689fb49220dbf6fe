"""Calibrating the length-and-region model (Courtney and others 2014, section 22.2.6).

The negative log posterior is the sum of the terms in `likelihoods`, of normal priors (equations 12
and 13), and of normal recruitment deviations, which add up to nil and whose σ is held between 0.1
and 0.4 (equation 14). A chain can stick in a narrow tail. So if any parameter's R̂ is over 1.1, or
over 2% of paths diverged, all the draws are made once more, in steps half as long.

It departs from the report in these ways:

- Hamiltonian Monte Carlo replaces two million Metropolis–Hastings steps, since with a gradient far
  fewer runs are needed.
- Every parameter has a prior. One that the data do not inform would otherwise wander without bound.
- An index's σ is at least 0.1, and a sample's ν at most 1,000 or the number measured. Otherwise a
  short survey or a sample of few classes could be fitted exactly.
- Above 0.75, the harvest rate bends smoothly towards 0.95, and the catch that is missed is
  penalised. So a stock that is too small still has a slope for the search to follow.
- The least harvest fraction is off unless it is set. The report's 0.2, from 1992, is a judgement
  about that fishery.
- Catchability's yearly swing has the opposite sign to Table 22-4's. As printed, its low would be in
  January, where section 22.3.1 has its peak.
- Futures start from the draws themselves. The posterior is curved, so a normal would give stocks
  that could not have yielded the catches.

Each sample's ν is estimated from that sample alone, which is part of why the best fit's standard
errors are too small.
"""
