"""Several species, caught together in several areas."""
