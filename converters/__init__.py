"""The registry of formats, and the jobs that join readers, the solver and writers."""
