"""The version of kingpost, which the package, the command and the reports all state."""

VERSION = "0.1.0"
