"""Each module here yields one part of a report, as blocks whose numbers are already formatted."""
