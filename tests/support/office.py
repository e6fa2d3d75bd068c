"""LibreOffice, which opens and recalculates workbooks as a user's spreadsheet program would."""

import subprocess

from support import program


def converted(paths, ending, folder):
    """The files that LibreOffice makes of these, in one run since it is slow to start."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", ending, "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / "out" / f"{path.stem}.{ending}" for path in paths]
