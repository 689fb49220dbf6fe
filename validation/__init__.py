"""Figures from outside the code. The tests assert them, and `report` writes them to docs."""
