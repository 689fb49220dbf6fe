"""The command line's options, and opening a fishery with them."""
