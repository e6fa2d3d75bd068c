"""Finds the tables on a sheet by their headers."""
