"""Spreadsheets and CSV files as sheets of cells, and the tables of a model that are found in them."""
