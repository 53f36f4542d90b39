"""The forms that routings come in: matrix, list, wide list and route text."""
