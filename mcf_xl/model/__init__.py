"""The shop, the options and the layout: what every other package speaks of."""
