"""The margins, in points, and the footers that the file writer gives every sheet."""

MARGIN = 36
BOTTOM_MARGIN = 50.4
LEFT_FOOTER = "&08&A"  # Excel asks for two digits in a size
RIGHT_FOOTER = "&08Page &P of &N"
