"""A saved meeting, and its ballot."""
