"""Forms. The editors turn what was typed into a validated case or module."""
