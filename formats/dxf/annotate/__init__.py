"""Results on a drawing: annotations on layers of their own, and sheets of views for a space structure."""
