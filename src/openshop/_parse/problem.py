"""From the arguments of `Problem` to an `Instance`, and to the attributes that show them."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from datetime import date, datetime
from itertools import chain
from math import gcd
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from .._base.errors import InputError, quoted
from .._base.limits import MAX_DAYS, MAX_STEPS, MAX_VISITS, MAX_VISITS_OF_A_JOB
from .._base.messages import Where, back_in, input_error
from .._base.notes import collected, note
from .._base.numbers import (
    Number,
    divided,
    exact,
    exact_at,
    in_finest_unit,
    plain,
    rounded_up,
    times,
    whole_at,
)
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock, wall_label
from .._model.instance import Instance
from .._model.operations import Operations
from .._model.people import Details
from .._model.rules import Pair, Rules
from .._model.visits import Listing
from .by_pool import by_member
from .clock import clock_for, listed_breaks
from .consistency import require_consistent
from .counting import FINEST_STEP, Durations, numbered
from .days import REPLACED_BY_DAYS, clock_on, parse_days, stated_day
from .details import DETAILS, parse_details, shown
from .heading import FOR_OUTPUTS, parse_time_zone, parse_title
from .kind import Kind, Site
from .moments import moment_at
from .one_date import EXAMPLE_DAY, TIMED_TERMS, require_one_day
from .rules import RULE_NAMED, RULES
from .terms import by_owner

T = TypeVar("T")
OF_POOLS = {
    "pools": "who is in which pool",
    "each_time": "asking for the same or different members",
    "never": "who must not meet whom",
}


class Parsed(NamedTuple):
    instance: Instance
    attributes: dict[str, Any]
    unused: frozenset[str]  # The arguments that have only their default, or follow from others.


def parse_problem(durations: Durations, given: dict[str, Any]) -> Parsed:
    """`given` has the other arguments. They outrank any rules that came with the durations."""
    jobs = durations.jobs or numbered(durations.operations.jobs)
    machines = durations.machines or numbered(durations.operations.machines)
    listing, days, breaks = durations.listing, parse_days(given), listed_breaks(given["breaks"])
    clock = clock_on(days, breaks) if days else clock_for(given["start"], breaks)
    if not days:
        _set_dates(clock, durations, given)
    site = Site(jobs, machines, durations.operations, durations.step, clock)
    own = None
    if listing is None:
        given = _without_pools(durations, given)
    else:
        from .own_terms import OwnTerms

        site = site._replace(pools=listing.pools)
        own, given = OwnTerms(listing, site, given), given | {"ranks": None, "fixed": None}
    values = _rule_values(durations, given, site)
    fixed_ranks = _take_fixed_ranks(values, site)
    whole_for = (
        "a list of visits"
        if listing
        else "a list of days"
        if days
        else _rule_for_whole_visits(values)
    )
    has_whole_visits = _has_whole_visits(whole_for, given["interruptible"])
    stated_times = _times(values) | (own.times() if own else set())
    if has_whole_visits:
        _require_few_visits(site.operations, jobs)
        durations = _refined(durations, stated_times, is_step_fixed=given["step"] is not None)
        site = site._replace(operations=durations.operations, step=durations.step)
    compiled = {}
    for name, value in values.items():
        with _in_table_of(durations, name):
            compiled[name] = RULE_NAMED[name].kind.compiled(value, site)
    rules = Rules(**compiled) if has_whole_visits else None
    if rules is not None:
        _require_bounded(site, rules, stated_times)
    instance, terms = _instance(durations, given, site, rules)
    instance = instance._replace(fixed_ranks=fixed_ranks)
    attributes = {
        **terms,
        **{rule.name: rule.kind.default(site) for rule in RULES},
        **{k: RULE_NAMED[k].kind.attribute(values[k], compiled[k], site) for k in values},
        "jobs": jobs,
        "machines": machines,
        "step": site.step,
        "interruptible": not has_whole_visits,
        "start": None if given["start"] is None else str(given["start"]),
        "breaks": breaks,
        "date": _date(given["date"]),
        "visits": (),
        "pools": MappingProxyType({}),
        "days": tuple(map(stated_day, days)),
        "title": parse_title(given["title"]),
        "time_zone": parse_time_zone(given["time_zone"]),
    }
    for name in DETAILS:
        details = _details(durations, given[name], name, site)
        instance = instance._replace(**{name: details})  # type: ignore[arg-type]
        attributes[name] = shown(details, name, site)
    if own:
        instance = own.added_to(instance)
        attributes |= own.attributes(instance)
        if given["machines"] is None and durations.reading is None:
            from .stray_needs import note_stray_needs

            note_stray_needs(instance, given)
    if instance.has_requests or instance.fixed_ranks:
        instance = instance._replace(is_event=True)
    if rules is not None:
        require_consistent(instance, rules, listing)
    unused = RULE_NAMED.keys() - values.keys()
    unused |= {k for k in ("visits", "pools", "days", *DETAILS, *FOR_OUTPUTS) if not attributes[k]}
    if days:
        attributes |= {"start": wall_label(days[0].opens), "date": days[0].date}
        unused |= set(REPLACED_BY_DAYS)
    return Parsed(instance, attributes, frozenset(unused))


def _set_dates(clock: Clock | None, durations: Durations, given: Mapping[str, Any]) -> None:
    """Tell a clock with no listed days which dates the event reaches."""
    if clock is None or given["date"] is None:
        values: dict[Where, object] = {k: [durations.rules.get(k), given[k]] for k in TIMED_TERMS}
        if listing := durations.listing:
            for index, visit in enumerate(listing.stated):
                if visit.at is not None or visit.hours is not None:
                    values[listing.place(index)] = visit.at, visit.hours
        require_one_day(values)
        return
    clock.first_date, clock.last_day = _date(given["date"]), None
    if given["end"] is not None:
        with collected():  # Its notes come when it is parsed as a rule.
            end = moment_at(given["end"], "end", clock)
        clock.last_day = max(0, int(clock.wall(end, is_end=True)) - 1) // DAY
    elif not clock.has_nights:
        clock.last_day = 0


def _instance(
    durations: Durations, given: Mapping[str, Any], site: Site, rules: Rules | None
) -> tuple[Instance, dict[str, Any]]:
    """Also the attributes about renting."""
    with _in_table_of(durations, "rentable", "copies", "prices"):
        terms, coins, coin = _rental_terms(given, site, durations.listing)
    terms["budget"] = exact_at(0 if given["budget"] is None else given["budget"], "budget")
    market = terms["copies"], terms["rentable"], coins, divided(terms["budget"], coin)[0]
    names = site.jobs, site.machines
    instance = Instance(
        site.operations, *market, *names, site.step, coin, rules, site.clock, pools=site.pools
    )
    if reading := durations.reading:
        is_event = reading.shape not in ("wide", "long")
        instance = instance._replace(sides=reading.sides, unit=reading.unit, is_event=is_event)
        if reading.labels and durations.listing is None:
            instance = instance._replace(labels=_labels(instance, reading.labels))
    return instance, terms


def _labels(instance: Instance, by_name: Mapping[tuple[str, str], str]) -> dict[Pair, str]:
    """Of the visits that the matrix still has."""
    named = {
        k: by_name.get((instance.jobs[k[0]], instance.machines[k[1]])) for k in instance.pairs()
    }
    return {pair: label for pair, label in named.items() if label}


def _details(durations: Durations, given: object, name: str, site: Site) -> Details:
    """Those that are given add to any that came with the durations, field by field."""
    below = durations.rules.get(name)
    with _in_table_of(durations, name):
        details = dict(parse_details(below, name, site, is_from_table=True)) if below else {}
        if given is not None:
            for at, own in parse_details(given, name, site, name in durations.sources).items():
                details[at] = {**details.get(at, {}), **own}
    return dict(sorted(details.items()))


def _without_pools(durations: Durations, given: dict[str, Any]) -> dict[str, Any]:
    """For a matrix. A table may describe pools that this event's visits don't need."""
    for name, what in OF_POOLS.items():
        if given[name] is None or (isinstance(given[name], Mapping) and not given[name]):
            continue
        if name not in durations.sources:
            raise InputError(
                f"{name} needs visits in place of durations, since only a visit can name a pool"
            )
        with _in_table_of(durations, name):
            note(f"no visit needs a pool, so {what} changes nothing")
    return given | dict.fromkeys(OF_POOLS)


def _in_table_of(durations: Durations, *arguments: str) -> AbstractContextManager[None]:
    """An error about one of these arguments names the table that states it."""
    found = [durations.sources[name] for name in arguments if name in durations.sources]
    return back_in(found[0]) if found else nullcontext()


def _date(given: object) -> date | None:
    """Only as year, month and day, since 03/09 means two different days."""
    try:
        return None if given is None else datetime.fromisoformat(str(given).strip()).date()
    except ValueError:
        raise InputError(f"date: {quoted(given)} is not a date such as 2027-03-09") from None


def _rental_terms(
    given: Mapping[str, Any], site: Site, listing: Listing | None
) -> tuple[dict[str, Any], list[int], Number]:
    """The attributes, each price in coins, and the coin."""
    names = site.machines
    offers = _by_machine(given["prices"], "prices", site, exact_at)
    coins, coin = in_finest_unit({price for price in offers if price is not None}, "prices")
    owned = _by_machine(given["copies"], "copies", site, whole_at)
    extra = _by_machine(given["rentable"], "rentable", site, whole_at)
    copies = tuple(1 if count is None else count for count in owned)
    usual = [0 if price is None else 1 for price in offers]
    rentable = tuple(usual[at] if count is None else count for at, count in enumerate(extra))
    needed = chain.from_iterable(listing.needs) if listing else site.operations.machine_of
    visited = set() if all(copies) else set(needed)
    for machine, name in enumerate(names):
        if rentable[machine] and offers[machine] is None:
            raise InputError(f"machine {quoted(name)} is rentable, but has no price")
        if machine in visited and not copies[machine] + rentable[machine]:
            raise InputError(f"machine {quoted(name)} has work, but no copy to own or rent")
    terms: dict[str, Any] = {
        "prices": tuple(None if price is None else times(coins[price], coin) for price in offers),
        "copies": copies,
        "rentable": rentable,
    }
    return terms, [0 if price is None else coins[price] for price in offers], coin


def _by_machine(
    given: object, name: str, site: Site, convert: Callable[[object, str], T]
) -> list[T | None]:
    if not site.pools:
        return by_owner(given, name, "machine", site.machines, convert)

    def parse(entries: object, owner: str) -> dict[int, T | None]:
        return dict(enumerate(by_owner(entries, name, owner, site.names(owner), convert)))

    return list(by_member(given, name, site, parse).values())


def _parsed(kind: Kind, given: object, name: str, site: Site) -> Any:
    if kind.owner != "machine" or not site.pools:
        return kind.parse(given, name, site)

    def parse(entries: object, owner: str) -> Any:
        return kind.owned_by(owner).parse(entries, name, site) or {}

    value = by_member(given, name, site, parse, kind.joined)
    kind.require_few(value, name)
    return value or None


def _rule_values(durations: Durations, given: Mapping[str, Any], site: Site) -> dict[str, Any]:
    """The parsed value of each rule that is in use."""
    values = {}
    for rule in RULES:
        stated, below = given[rule.name], durations.rules.get(rule.name)
        if below and (stated is None or isinstance(stated, Mapping)):
            stated = {**below, **(stated or {})}
        if stated is not None:
            with _in_table_of(durations, rule.name):
                if (value := _parsed(rule.kind, stated, rule.name, site)) is not None:
                    values[rule.name] = value
    if site.clock and site.clock.day_ends:
        values["end"] = site.clock.day_ends[-1]
    elif "max_days" in values:
        way = remedy("list them, as in ", option("day", EXAMPLE_DAY))
        raise input_error(f"{option('max-days')} needs the days of the event", way)
    return values


def _take_fixed_ranks(values: dict[str, Any], site: Site) -> dict[int, int]:
    """A fixed visit is required, so its rank leaves `values`. Returns those, by operation."""
    if "ranks" not in values or "fixed" not in values:
        return {}
    ranks, fixed = values.pop("ranks"), values["fixed"]
    if requests := {pair: rank for pair, rank in ranks.items() if pair not in fixed}:
        values["ranks"] = requests
    pairs = zip(site.operations.job_of, site.operations.machine_of, strict=True)
    return {at: ranks[pair] for at, pair in enumerate(pairs) if pair in fixed and pair in ranks}


def _rule_for_whole_visits(values: Mapping[str, Any]) -> str | None:
    return next((name for name in values if RULE_NAMED[name].keeps_whole), None)


def _has_whole_visits(rule: str | None, interruptible: Any) -> bool:
    if type(interruptible).__name__ not in ("NoneType", "bool", "bool_"):  # NumPy's too.
        raise InputError(f"interruptible: {quoted(interruptible)} is neither true nor false")
    if rule and interruptible:
        raise InputError(f"{rule} needs whole visits, so interruptible can't be true beside it")
    return rule is not None or not (interruptible is None or interruptible)


def _times(values: Mapping[str, Any]) -> set[Number]:
    return {time for name, value in values.items() for time in RULE_NAMED[name].kind.times(value)}


def _refined(durations: Durations, stated: set[Number], is_step_fixed: bool) -> Durations:
    """The step is refined to suit the rules. If it is fixed, they are rounded to suit it."""
    odd = {time for time in stated if divided(time, durations.step)[1]}
    if odd and is_step_fixed:
        step = plain(durations.step)
        note(f"the rules' times, such as {plain(min(odd))}, were rounded to steps of {step}")
    elif odd:
        unit = in_finest_unit(odd, "the rules' times")[1]
        return durations.with_step(_common(durations.step, unit))
    return durations


def _require_bounded(site: Site, rules: Rules, stated: set[Number]) -> None:
    """Any plan, even one visit after another, stays within the engine's numbers."""
    steps, step, last = site.operations.durations, site.step, max(stated, default=0)
    gap = rules.longest_gap()
    if site.clock and site.clock.before_breaks:
        day = len(site.clock.open)
        cycle = divided(step, _common(step, day))[0]  # Days until the steps line up again.
        limit = f"with breaks, the limit is {MAX_DAYS:,} days"
        if cycle > MAX_DAYS:
            raise InputError(f"{limit}, but the step {plain(step)} is too uneven")
        if last > MAX_DAYS * day:
            raise InputError(f"{limit}, but a rule reaches {plain(last)}; use None for no end")
        gap += rounded_up(cycle * DAY, step)
    if sum(steps) + len(steps) * gap + divided(last, step)[0] > MAX_STEPS:
        raise InputError(
            "the rules' times are too large: with the durations they pass the limit of "
            "10^18 steps; use a larger unit or step"
        )


def _require_few_visits(operations: Operations, jobs: Sequence[str]) -> None:
    if len(operations.durations) > MAX_VISITS:
        raise InputError(
            f"{len(operations.durations):,} operations are too many for whole visits or rules: "
            f"the limit is {MAX_VISITS:,}"
        )
    for job, count in Counter(operations.job_of).most_common(1):
        if count > MAX_VISITS_OF_A_JOB:
            raise InputError(
                f"job {quoted(jobs[job])} has {count:,} operations: with whole visits or rules "
                f"the limit is {MAX_VISITS_OF_A_JOB:,}"
            )


def _common(one: Number, other: Number) -> Number:
    """The greatest common divisor of two decimals."""
    return exact(times(gcd(*(divided(k, FINEST_STEP)[0] for k in (one, other))), FINEST_STEP))
