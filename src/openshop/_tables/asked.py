"""A first look at the table of visits, before it is read: which names does it ask for?"""

import re
from functools import cached_property

from .._parse.terms import gist
from . import vocabulary as known
from .choices import Known
from .grid import text
from .profile import Profile
from .table import Table
from .term_roles import AFFILIATION, HOSTS, heads_not_with
from .words import bare

MAX_ROWS, MAX_COLUMNS = 5000, 2000


class Asked:
    """Each name is there as its gist. Only the other tables' reading depends on this guess."""

    def __init__(self, table: Table, is_transposed: bool = False) -> None:
        self.columns = [Profile(column, Known()) for column in table.columns[:MAX_COLUMNS]]
        self.is_transposed = is_transposed

    @cached_property
    def hosts(self) -> frozenset[str]:
        """Whatever stands in a heading, or in a column that doesn't say who comes."""
        texts = set() if self.is_transposed else {each.heading for each in self.columns}
        named = [each for each in self.columns if each.has_names and not each.has_addresses]
        for each in named:
            if self.is_transposed or not _is_about_the_job(each, each is named[0]):
                texts.update(map(text, each.column.cells(MAX_ROWS)))
        return names_among(texts)


def names_among(texts: set[str]) -> frozenset[str]:
    """The gists of these, and of their parts, as of "2 Engineers + Rooms" and "Alex (7a)"."""
    parts = {k for each in texts for k in re.split(r"[,;+\n\[\]:]| - ", each[:1000])}
    forms = {re.sub(r"^\s*\d+\s*[x×]?\s+", "", bare(part.strip())) for part in parts}
    return frozenset(map(gist, texts | parts | forms)) - {""}


def _is_about_the_job(column: Profile, is_first: bool) -> bool:
    if heads_not_with(column) or column.says(known.AVOIDED) or column.says_only({"school"}):
        return True
    if column.says(HOSTS | known.MACHINE):
        return False
    return is_first or column.says_only(known.JOB - AFFILIATION)
