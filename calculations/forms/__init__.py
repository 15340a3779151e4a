"""The forms live here. The editors turn what was typed into a validated case or module."""
