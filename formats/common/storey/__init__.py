"""The table of frames that `kingpost storey` reads."""
