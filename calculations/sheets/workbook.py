"""Names the sheets of the workbook that we write."""

SUMMARY_SHEET = "Summary"
INPUT_SHEET = "Configurations"
RESULTS_SHEET = "Results"
GROUPS_SHEET = "Co-location"
EXPORT_SHEETS = (SUMMARY_SHEET, INPUT_SHEET, RESULTS_SHEET, GROUPS_SHEET)
ANTENNAS_SHEET = "Antennas"  # these two only where they are needed
EXEMPTIONS_SHEET = "Exemptions"
CASE_SHEET = "Case"  # hidden: the case file, in pieces that fit a cell

# The labels of the Summary's lines that come back.
CONDITIONS = {
    "population": "Population",
    "reflection_factor": "Reflection factor",
    "body_part": "Part of the body",
}
PRODUCT = "Product"
