"""Turnout, adoption and a random order: measuring chances, and finding plans that survive them."""
