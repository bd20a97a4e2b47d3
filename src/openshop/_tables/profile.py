"""Step 1 of reading: what each column's heading and cells are like, found out once."""

import re
from collections.abc import Iterable, Set
from functools import cached_property

from .._parse.clock import is_time_of_day
from .._parse.terms import gist
from . import clues
from .choices import Known
from .grid import text
from .notation import Cell
from .table import Column
from .units import unit_in
from .words import bare, is_question, means, means_only, words

_LINK = re.compile(r"(?i)https?://|www\.|\.(?:pdf|docx?|pptx?|png|jpe?g|zip)$")
WORDS_OF_A_SENTENCE = 4


class Profile:
    """Each fact is worked out when it is first asked for, mostly from the first few cells."""

    def __init__(self, column: Column, known: Known) -> None:
        self.column, self.known = column, known
        self.number, self.heading = column.number, text(column.heading)

    def says(self, meaning: Set[str]) -> bool:
        """Whether the heading has one of these words."""
        return means(self.heading, meaning)

    def says_only(self, meaning: Set[str], beside: Set[str] = frozenset()) -> bool:
        """Whether it has one, and no word that would change the sense."""
        return means_only(self.heading, meaning, beside)

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(words(self.heading))

    @cached_property
    def is_question(self) -> bool:
        return is_question(self.heading)

    @cached_property
    def unit(self) -> int | None:
        return unit_in(self.heading)

    @cached_property
    def sample(self) -> list[Cell]:
        return clues.sample(self.column)

    @cached_property
    def texts(self) -> list[str]:
        return [text(cell)[:200] for cell in self.sample]

    @cached_property
    def has_names(self) -> bool:
        return clues.holds_names(self.column)

    @cached_property
    def has_ticks(self) -> bool:
        return clues.holds_ticks(self.column)

    @cached_property
    def has_marks(self) -> bool:
        """Ticks, ranks in words or clock times. An empty column has them too."""
        return clues.holds_marks(self.column)

    @cached_property
    def has_spans(self) -> bool:
        return clues.holds_spans(self.column)

    @cached_property
    def has_counts(self) -> bool:
        return all(map(str.isdecimal, self.texts))

    @cached_property
    def has_clock_times(self) -> bool:
        return bool(self.sample) and all(is_time_of_day(each) for each in self.texts)

    @cached_property
    def has_addresses(self) -> bool:
        return self._mostly(bool(re.fullmatch(r"\S+@\S+", each)) for each in self.texts)

    @cached_property
    def has_links(self) -> bool:
        return self._mostly(bool(_LINK.search(each)) for each in self.texts)

    @cached_property
    def has_sentences(self) -> bool:
        """Unlike long lists of names, they have words in small letters."""
        parts = (max(re.split("[,;]", each), key=len).split() for each in self.texts)
        return self._mostly(
            len(each) >= WORDS_OF_A_SENTENCE and 2 * sum(map(str.islower, each)) > len(each)
            for each in parts
        )

    @cached_property
    def is_unique(self) -> bool:
        return clues.is_unique(self.column)

    @cached_property
    def has_known_hosts(self) -> bool:
        """Whether most cells name something that the machines table has."""
        cells = ([each, *re.split("[,;+\n]", each)] for each in self.texts)
        return self._mostly(any(map(self._is_known, parts)) for parts in cells)

    def _is_known(self, name: str) -> bool:
        short = re.sub(r"^\s*\d\s+", "", bare(name))
        return gist(name) in self.known.names or gist(short) in self.known.names

    def _mostly(self, findings: Iterable[bool]) -> bool:
        return 2 * sum(findings) > len(self.texts)
