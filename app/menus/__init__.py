"""Every command, in its menu and on the tool bars."""
