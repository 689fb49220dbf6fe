"""Records as readable tables for the terminal."""
