"""Facts about a layout: loads, flows, advice and comparisons."""
