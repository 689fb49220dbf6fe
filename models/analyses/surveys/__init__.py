"""Fishing mortality from two surveys (Stephenson and Dunk 1996, sections 5.7 to 5.11)."""
