"""The MSE wall and its soil reinforcement."""
