"""Exact equivalents for the features that a format lacks.

Each turns a model into another with the same displacements and reactions, and leaves its argument unchanged.
"""
