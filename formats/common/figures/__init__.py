"""Figures of a model and its results: one scene of lines, symbols and labels, which SVG, PNG and DXF render."""
