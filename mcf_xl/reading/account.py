"""What one reading was told, and what it has to tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from mcf_xl.model.names import listed
from mcf_xl.model.read_options import ReadOptions
from mcf_xl.model.shop import Ints


@dataclass
class Account:
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    decimal: str | None = None  # the mark that the table's numbers were seen to use
    lot_sizes: bool = False  # the quantities are only lot sizes, so a demand table is better

    def say(self, note: str) -> None:
        """Adds a clause to the line that tells how the input was read."""
        if note not in self.notes:
            self.notes.append(note)

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(sentence)


def is_none(option: object) -> bool:
    """Whether an option that names a column or a table was told to take none."""
    return isinstance(option, str) and option.strip().casefold() == "none"


def quoted(text: str) -> str:
    """The user's text, short enough for a message."""
    text = " ".join(text[:200].split())
    return f'"{text if len(text) <= 40 else text[:39] + "…"}"'


def some_of(names: Sequence[str], which: Ints) -> str:
    """Some names for a sentence: '"Saw", "Mill" and 3 more'."""
    return listed((quoted(names[position]) for position in which.tolist()), most=4)
