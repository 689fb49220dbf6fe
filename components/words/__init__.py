"""Results in plain words. Reports use them too, so most need no Dash."""
