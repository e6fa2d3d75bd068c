"""Model to results. This layer knows no file format."""
