"""From a shop to a layout: the colouring, and the search that improves on it."""
