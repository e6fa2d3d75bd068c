"""A model becomes a SAF workbook."""
