"""Every rule, declared once.

`Problem`, `read`, JSON, the command's options, the tables' columns, the summary and the search for
a conflict all work from this list. docs/contributing.md has the steps for adding to it.
"""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import NamedTuple

from .._model.rules import NO_RULES, Part, Rules
from .event_kinds import CountBy, End, FixedStarts, LengthByRoute, Places, Ranks
from .kind import Kind
from .order import Order, chain_in
from .rests import RestsBy
from .staff_kinds import Barred, EachTime, SomeMachines
from .time_kinds import HoursBy, Length, LengthByMachine


class Rule(NamedTuple):
    """`name` is the argument of `Problem`, the key in JSON and the field of `Rules`."""

    name: str
    kind: Kind
    label: str  # In the summary.
    phrase: str  # In a refusal, before "of" and any names.
    metavar: str = ""  # With one, the rule is also an option, named as the argument.
    help: str = ""
    hint: str = ""  # With one, the option is also a setting, with this hint on the page.
    each: Callable[[str], object] | None = None  # Reads one value of a repeatable option.
    role: str = ""  # With one, the rule is also a column in the table of its owners,
    headings: str = ""  # which these words head.
    is_constraint: bool = True  # Whether it can rule out a plan.
    keeps_whole: bool = True  # Whether it needs whole visits.

    @property
    def option(self) -> str:
        return "--" + self.name.replace("_", "-")


RULES = (
    Rule("machine_hours", HoursBy("machine"), label="Opening hours", phrase="the hours"),
    Rule("job_hours", HoursBy("job"), label="Own hours", phrase="the hours"),
    Rule(
        "changeover",
        LengthByMachine(),
        label="Changeover",
        phrase="the changeover",
        metavar="T",
        help="how long a copy is out of use after each visit",
        hint="Minutes after each visit",
        role="changeover",
        headings="changeover cleanup clean cleaning turnaround turnover setup rustzeit",
    ),
    Rule(
        "travel",
        Length(),
        label="Travel",
        phrase="the travel time",
        metavar="T",
        help="the least gap between two visits of one job",
        hint="Minutes between two visits",
    ),
    Rule(
        "order",
        Order(),
        label="Order",
        phrase="the order",
        metavar="A,B,C",
        help="machines that a job visits in this order; repeatable",
        hint="Such as Welcome, Test",
        each=chain_in,
    ),
    Rule("ranks", Ranks(), label="Requests", phrase="", is_constraint=False),
    Rule(
        "end",
        End(),
        label="End",
        phrase="the end of the day",
        metavar="TIME",
        help="no visit ends later",
        hint="No visit ends later",
    ),
    Rule(
        "min_visits",
        CountBy("job", usual=1),
        label="Visits that each should get",
        phrase="",
        metavar="N",
        help="what each job should get before any ranks count; the default is 1",
        hint="For each person, before ranks count",
        role="at-least",
        headings="least min minimum mindesten minimo",
        is_constraint=False,
        keeps_whole=False,
    ),
    Rule(
        "max_visits",
        CountBy("job"),
        label="Most visits",
        phrase="the limit on the visits",
        metavar="N",
        help="the most visits of one job",
        hint="For one person",
        role="at-most",
        headings="most max maximum limit hochsten maximal maximo",
    ),
    Rule(
        "max_visitors",
        CountBy("machine"),
        label="Most visitors",
        phrase="the limit on the visitors",
        metavar="N",
        help="the most visits to one machine, over all its copies",
        hint="For one host or room",
        role="at-most",
        headings="most max maximum limit hochsten maximal maximo",
    ),
    Rule("fixed", FixedStarts(), label="Fixed", phrase="the fixed times"),
    Rule(
        "places",
        Places(),
        label="Places",
        phrase="",
        role="place",
        headings="building place gebaude batiment edificio gebouw",
        is_constraint=False,
        keeps_whole=False,
    ),
    Rule(
        "travel_between",
        LengthByRoute(),
        label="Travel between places",
        phrase="the travel between places",
        metavar="T",
        help="the least gap between two visits in different places",
        hint="Minutes between buildings",
    ),
    Rule(
        "each_time", EachTime(), label="Each time", phrase="the rule on same or different members"
    ),
    Rule("never", Barred(), label="Never together", phrase="the barred members"),
    Rule("machine_rests", RestsBy("machine"), label="Rests", phrase="the rests"),
    Rule("job_rests", RestsBy("job"), label="Own rests", phrase="the rests"),
    Rule(
        "min_visitors",
        CountBy("machine", usual=0),
        label="Visitors that each should get",
        phrase="",
        metavar="N",
        help="the visits that each machine should get before any ranks count",
        hint="For each host, before ranks count",
        role="at-least",
        headings="least min minimum mindesten minimo",
        is_constraint=False,
        keeps_whole=False,
    ),
    Rule(
        "compact",
        SomeMachines(),
        label="Short gaps",
        phrase="",
        metavar="NAME",
        help="a machine or pool whose gaps are to be short; repeatable",
        hint="Hosts whose gaps are to be short, or yes for all",
        each=str,
        is_constraint=False,
    ),
    Rule(
        "max_days",
        CountBy("job", least=1),
        label="Most days",
        phrase="the limit on the days",
        metavar="N",
        help="the most days on which one job comes",
        hint="On which one person comes",
        role="max-days",
    ),
)
OPTIONS = [rule for rule in RULES if rule.metavar]
SETTINGS = [rule for rule in OPTIONS if rule.hint]
RULE_NAMED = {rule.name: rule for rule in RULES}


def in_use(rules: Rules) -> list[Rule]:
    return [rule for rule in RULES if getattr(rules, rule.name) != getattr(NO_RULES, rule.name)]


def parts_of(rules: Rules) -> Iterator[Part]:
    """The smallest pieces that can be dropped from a problem."""
    for rule in filter(attrgetter("is_constraint"), in_use(rules)):
        for owner in getattr(rules, rule.name) if rule.kind.owner else [None]:
            yield Part(rule.name, owner)
