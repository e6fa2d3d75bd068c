"""Plastic collapse of beams and plane frames: hinge by hinge, and again by the two theorems as a check."""
