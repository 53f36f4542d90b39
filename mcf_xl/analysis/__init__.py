"""Facts about a Layout. What the data does not tell is None or empty, never guessed."""
