"""One folder for each file format. What several of them share is in `common`."""
