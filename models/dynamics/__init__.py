"""How a stock grows, dies and moves."""
