"""A SAF workbook becomes a space frame."""
