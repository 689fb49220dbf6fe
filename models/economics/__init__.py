"""Putting a price on an outcome, and the reference points that follow."""
