"""Which amount a heading names, in the machines table and the jobs table."""

from .._base.errors import quoted
from .._base.messages import input_error
from .._parse.clock import is_time_of_day
from .._parse.rules import RULES
from . import vocabulary as known
from .choices import ROLES
from .profile import Profile
from .roles import way_out
from .slots import time_text
from .survey import Survey
from .words import bare, words

# The first that a heading has a word of. So "Copies to rent" is rentable, and "Rent price" a price.
AMOUNTS = {
    "price": known.PRICE,
    "rentable": known.RENTABLE,
    "copies": known.COPIES,
    **{k.role: frozenset(k.headings.split()) for k in RULES if k.headings and k.role != "place"},
    "duration": known.DURATION - {"hour", "time"},
}
TIMED = ["duration", *(rule.role for rule in RULES if rule.role and rule.metavar == "T")]
# What may stand beside an amount's word without changing its sense.
BESIDE = known.FILLER | known.VISIT | known.MACHINE | known.PARTY | known.JOB | known.COPIES
BESIDE |= {"at", "to", "for", "available", "parallel", "own", "unit", "between", "up", "after"}
BESIDE |= {"once"}


def has_clock_times(column: Profile) -> bool:
    """0:30 could be a length."""
    times = [time_text(cell) or "" for cell in column.sample]
    return bool(times) and all(is_time_of_day(k) and not k.startswith(("0:", "00:")) for k in times)


def amount_in(survey: Survey, column: Profile) -> str | None:
    """Its role. One word doesn't claim a column: the others must not say something else."""
    said, kind = set(words(bare(column.heading))), survey.roles.kind
    found = [name for name, heads in AMOUNTS.items() if said & heads and name in ROLES[kind]]
    if kind == "machines" and "at-least" in found and not _counts_visitors(column, said):
        found.remove("at-least")
    has_digits = any(char.isdigit() for cell in column.texts for char in cell[:20])
    has_no_amounts = bool(column.texts) and not has_digits
    if not found or (has_no_amounts and not said <= AMOUNTS[found[0]] - {"staff"}):
        return None
    if has_clock_times(column) and found[0] not in TIMED:
        return None
    if said in ({"rent"}, {"hire"}):
        raise input_error(
            f"{quoted(column.heading)} could be a price or a number of copies",
            "head the column Price or Rentable",
            way_out(survey.table, column.column, "price", "rentable"),
            at=survey.table.place(None, column.column),
        )
    is_a_count_of_visits = "at-most" in found and found[0] == "copies" and said & known.VISIT
    name = "at-most" if is_a_count_of_visits else found[0]
    allowed = AMOUNTS[name] | BESIDE | (known.DURATION if name in TIMED else set())
    if name != "price" and (not said <= allowed or ("at-most" in found and name == "copies")):
        cause = f"{quoted(column.heading)} could mean several things"
        raise survey.question(column, cause, *found[:2], "ignore")
    return name


def _counts_visitors(column: Profile, said: set[str]) -> bool:
    """As "At least" and "Min visitors" do. In "Min" and "Min per visit" it stands for minutes."""
    if said & (known.DURATION - {"min"}):
        return False
    if said & (AMOUNTS["at-least"] - {"min"}):
        return True
    return "per" not in said and len(said) > 1 and bare(column.heading).lower().endswith("s")
