"""The options that several formats share."""

from kingpost.model.options import Option


def _divisions(text: str) -> int:
    if not 0 <= int(text) <= 1000:
        raise ValueError("give 0 to 1000")
    return int(text)


STATIONS = Option(
    "stations", "divide each frame member in N for the results along it; 0 leaves them out", "N", _divisions
)
