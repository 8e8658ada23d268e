"""The impact, simulated: vehicle, barrier, slab, soil and wall as lumped masses on springs. It decides no check."""
