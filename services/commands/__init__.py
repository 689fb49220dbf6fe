"""The commands and their options. cli.py lists them."""
