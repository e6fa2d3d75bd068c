"""What tells the sorts of sheet apart, to the user and to the reader of workbooks."""

from kingpost.formats.common.workbook import Style
from kingpost.model.blocks import Phrase, Text

Banner = list[tuple[Text, Style]]

# The reader skips a sheet that starts with these words, so a report reads back as its model.
MARK: Banner = [(Phrase("sheets.results_mark"), "note")]
RESULTS_TAB, WORKING_TAB, LIVE_TAB = "#1F3A5F", "#8A94A3", "#1E9E50"
