"""What a structure and its results are. This layer knows no file format and no solver."""
