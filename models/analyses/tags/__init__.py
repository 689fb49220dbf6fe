"""Growth, movement and mortality from tagged animals. docs/tags.md gives the methods."""
