"""The Deriso-Schnute delay-difference model, by month or by week."""
