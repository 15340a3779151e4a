"""From a spreadsheet to configurations, and the audit of its printed results."""
