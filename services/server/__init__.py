"""What the server's process stands on: its settings, cache, gates and logs."""
