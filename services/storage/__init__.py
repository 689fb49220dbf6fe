"""Fisheries as folders: their format, where they are kept, and their versions."""
