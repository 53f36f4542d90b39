"""The margins, in points, and the footers that the file writer gives every sheet."""

MARGIN = 36
BOTTOM_MARGIN = 50.4
LEFT_FOOTER = "&8&A"
RIGHT_FOOTER = "&8Page &P of &N"
