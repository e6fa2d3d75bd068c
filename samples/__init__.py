"""One small structure for each input format."""
