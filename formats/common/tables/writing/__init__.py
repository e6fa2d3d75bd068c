"""Lays a whole model out as tables that read back to the same model."""
