"""Scripts that write parts of the docs."""
