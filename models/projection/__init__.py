"""From an operating model and a scenario to the closed loop's parts, its run and its long run."""
