"""The option that states the kind of structure, for inputs that may not."""

from kingpost.model.kinds import KINDS
from kingpost.model.options import Option

KIND = Option("kind", "the kind of structure, where a drawing or spreadsheet does not state it", "KIND", choices=KINDS)
