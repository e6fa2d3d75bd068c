"""The Cholesky factor of the stiffness matrix."""
