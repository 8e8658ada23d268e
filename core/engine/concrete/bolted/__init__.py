"""A precast unit that is bolted to a deck (LTRC 547; ACI 318 chapter 17)."""
