"""The parts of a report. Each yields blocks with their numbers already formatted."""
