"""Builds a model from the tables that were found."""
