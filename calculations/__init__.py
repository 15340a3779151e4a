"""MPE Workbench: RF exposure calculations, their reports and their history."""

__version__ = "1.2.0"
