"""The three central views: section, layout and sheets."""
