"""How long work tells a progress bar or a status bar where it is."""

from collections.abc import Callable

# Called with what is being done, and the share of that stage that is done, from 0 to 1.
Progress = Callable[[str, float], None]


def silent(stage: str, done: float) -> None:
    """Progress that nobody watches."""
