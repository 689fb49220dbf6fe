"""Calibrating the length-and-region model (Courtney and others 2014, section 22.2.6)."""
