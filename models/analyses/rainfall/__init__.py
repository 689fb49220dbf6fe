"""A season's potential catch, from the rain before it (Buckworth et al. 2014, section 6.1).

Early rain runs from 1 June to 30 November, and late rain from 1 December to 28 February. These
dates are Trynet's choice.
"""
