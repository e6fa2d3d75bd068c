"""Why a method cannot be worked for a model."""

from kingpost.model.blocks import Phrase


class Refusal(Exception):
    """The message and its cure go to the log, and the phrase to the chapter."""

    def __init__(self, message: str, phrase: Phrase, help: str = "") -> None:
        super().__init__(message)
        self.message, self.phrase, self.help = message, phrase, help
