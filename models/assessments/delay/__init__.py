"""Estimates for the delay-difference population."""
