"""The card layer: Fortran FORMAT strings, and the reading and punching of fixed-column cards."""
