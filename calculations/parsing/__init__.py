"""The one parser of what engineers type, in a form or in a spreadsheet's cell."""
