"""A moment slab's stability, its joint dowels, and the panel's position under it."""
