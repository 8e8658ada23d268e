"""The cheapest section that passes."""
