"""The screens for a hall."""
