"""The panel and reinforcement schedule, in the same words for the window, the sheets and the command line."""
