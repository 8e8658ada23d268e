"""The wall that the hand-worked tests change: the opening example's, with every strip at 20 in and no barrier load."""

WALL = "barrier-on-a-wall"
PLAIN = {
    "height": "15 ft",
    "reinforcement_length": "13 ft",
    "barrier_load": False,
    "layers": [{"depth": f"{3 + 2.5 * n} ft", "product": "Strip 50 × 4", "spacing": "20 in"} for n in range(5)],
}
