"""`python -m kingpost` is the `kingpost` program, for where its folder is not on the PATH."""

from kingpost.cli.program import run

if __name__ == "__main__":
    run()
