"""What the reader of the visits is told, by the options and by the machines tables."""

from collections import Counter

from .._base.errors import InputError, quoted
from .._base.messages import (
    input_error,
)
from .._base.remedies import option
from .._parse.clock import clock_for
from .._parse.counting import step_from
from .._parse.days import clock_on, parse_days
from .._parse.durations import duration_at
from .._parse.rules import OPTIONS
from .._parse.terms import gist
from .._tables.asked import Asked
from .._tables.choices import Choices, Known, Overrules
from .._tables.terms import Terms
from .._tables.units import has_unit
from .._tables.words import is_total
from .options import DECIMAL_MARKS, HOURS_AS, SHAPES, Options, texts_in


def choices_from(options: Options) -> Choices:
    overrides = options.overrides
    timed = [options.duration, *(overrides.get(k.name) for k in OPTIONS if k.metavar == "T")]
    tick = None if options.duration is None else duration_at(options.duration, "duration")
    if tick == 0:
        raise InputError("duration: it must be above 0")
    hours_as = None if options.hours_as is None else str(options.hours_as).lower()
    if hours_as not in (None, *HOURS_AS):
        raise input_error(f"{quoted(hours_as)} is neither clock nor minutes", at=option("hours-as"))
    days = parse_days(overrides)
    clock = clock_on(days) if days else clock_for(overrides.get("start"))
    return Choices(
        Overrules(options.roles, options.ignore, options.keep),
        shape=options.format if options.format in SHAPES else None,
        columns=options.columns.split(",") if isinstance(options.columns, str) else options.columns,
        decimal=DECIMAL_MARKS[options.decimal],
        transpose=bool(options.transpose),
        has_ranks=options.has_ranks,
        is_optional=bool(options.optional),
        tick=tick,
        aliases=texts_in(options.aliases),
        hours_as=hours_as,
        start=clock.start if clock else None,
        has_days=bool(days),
        can_ask=options.can_ask,
        step=step_from(overrides.get("step")),
        wants_minutes=clock is not None or any(map(has_unit, timed)),
    )


def with_hosts(choices: Choices, terms: Terms, is_sure: bool, asked: Asked) -> Choices:
    """What the visits' reader may know of a machines table. A further sheet may be of jobs."""
    pools = {pool: len(members) for pool, members in terms.pools().items()}
    names = {gist(name): name for name in (*terms.names(), *pools) if name and not is_total(name)}
    if is_sure or pools or not asked.hosts.isdisjoint(names) or terms.is_headed_as_hosts():
        old = choices.known
        sizes = Counter(old.pools) + Counter(pools)
        choices = choices._replace(known=Known({**old.names, **names}, dict(sizes)))
    return choices._replace(
        ticks=(choices.ticks or {}) | terms.ticks(),
        wants_minutes=choices.wants_minutes or terms.has_units,
    )
