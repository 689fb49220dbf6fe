"""An assessment by age that a group has accepted: what is kept of it, and how well we agree."""
