"""A precast unit that is bolted to the deck."""
