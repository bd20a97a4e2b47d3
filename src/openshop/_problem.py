"""What is to be done, on which machines, and what can be rented."""

import datetime
import re
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, SupportsFloat

from ._base.errors import InputError, counted, quoted
from ._base.lazy import Lazy
from ._base.messages import Message
from ._base.notes import collected
from ._base.numbers import EXACT, Number, exact, exact_at, plain, public_call
from ._model.instance import Instance
from ._model.operations import Operations
from ._model.visits import Visit
from ._parse.clock import is_time_of_day, no_start, working_time
from ._parse.counting import Durations, Reading, step_from
from ._parse.days import is_on_a_day, moment_on_days
from ._parse.details import DETAILS
from ._parse.durations import duration_at
from ._parse.heading import FOR_OUTPUTS
from ._parse.problem import parse_problem
from ._parse.terms import no_such
from ._tables.arguments import Arguments, arguments_from, stated
from ._tables.objects import work_in

ByOwner = SupportsFloat | Iterable[SupportsFloat | None] | Mapping[Any, SupportsFloat | None]
ByVisit = Mapping[Any, Mapping[Any, Any]]
Moment = SupportsFloat | str | datetime.time
HoursByName = Mapping[Any, str | Iterable[Any] | None]
RestsByName = Mapping[Any, Iterable[Any] | None]
DetailsByName = Mapping[Any, Mapping[Any, object] | None]


class Immutable:
    def __setattr__(self, name: str, value: object) -> None:
        self.__delattr__(name)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")


class Problem(Immutable):
    """Jobs, machines, rules and a budget. Immutable, and valid once built.

    Every argument is also an attribute. One that has a value for each job or each machine is
    a list, a mapping by name, or one value for all.

    Args:
        durations: A row for each job and a column for each machine: nested sequences, a NumPy
            array, a SciPy sparse matrix, `{job: {machine: time}}`, or a pandas, Polars or Arrow
            table, which is read as a file would be.
        prices: The cost of each rented copy. A machine without one is not for rent.
        budget: The most to spend.
        copies: Copies owned; 1 by default.
        rentable: Further copies on offer; by default 1 of each machine that has a price.
        jobs, machines: Names. By default the keys or labels, or else numbers from 1.
        step: Durations are rounded up to multiples of this.
        interruptible: False keeps each visit whole. That is the default with any rule.
        job_hours, machine_hours: `{name: [(from, to), ...]}`, or with a start "9:00-12:00".
        changeover: How long a copy is out of use after each visit.
        travel: The least gap between two visits of one job.
        order: Chains of machine names. A job visits the earlier before the later.
        start: A time of day such as "9:00". Durations are then minutes.
        breaks: Daily pauses for everyone, such as "12:00-13:00". No whole visit spans one.
        ranks: `{job: {machine: rank}}`, or one for every visit. A visit with a rank is a request,
            which may be left out. 1 is the most wanted.
        end: No visit ends later. A number in working time, or a clock time.
        min_visits: What each job should get before any ranks count; 1 by default.
        max_visits, max_visitors: The most visits of each job, and to each machine.
        fixed: `{job: {machine: start}}`. Such a visit is required, and starts then.
        places: Where each machine is. One without a place is a place of its own.
        travel_between: One time for any two places, or `{place: {place: time}}`. It replaces
            `travel` for that pair.
        date: The day of the start, such as "2027-03-09". Calendars need it.
        visits: In place of `durations`, a list of `Visit`s, or of mappings with their fields.
        pools: `{name: [machines]}`. A visit that needs a pool gets any one of its members.
        each_time: `{pool: "any", "same" or "different"}`: the members that one job gets.
        never: `{job: [machines]}`, which no pool gives to that job.
        job_rests, machine_rests: `{name: [(length, from, to), ...]}`. A stretch that long,
            somewhere in that span, has no visit.
        min_visitors: The visits that each machine should get before any ranks count.
        compact: Machines or pools whose gaps are to be short. True is all.
        days: Such as "2027-03-09 16:00-19:30", in place of `start`, `end` and `date`.
        max_days: The most days on which each job comes.
        job_details, machine_details: `{name: {field: text}}`, for the outputs. The fields "id" and
            "email" say who somebody is. Details change no plan, and `==` ignores them.
        title: The event's name, for cards, letters and calendars. `==` ignores it.
        time_zone: Such as "Europe/London", for calendars. `==` ignores it.

    Raises:
        InputError: An argument can't be used. The message has the place and the cause.
    """

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    prices: tuple[Number | None, ...]
    copies: tuple[int, ...]
    rentable: tuple[int, ...]
    budget: Number
    step: Number
    interruptible: bool
    job_hours: Mapping[str, tuple[Any, ...]]
    machine_hours: Mapping[str, tuple[Any, ...]]
    changeover: tuple[Number, ...]
    travel: Number
    order: tuple[tuple[str, ...], ...]
    start: str | None
    breaks: tuple[str, ...]
    ranks: Mapping[str, Mapping[str, int]]
    end: Number | None
    min_visits: tuple[int, ...]
    max_visits: tuple[int | None, ...]
    max_visitors: tuple[int | None, ...]
    fixed: Mapping[str, Mapping[str, Number]]
    places: tuple[str | None, ...]
    travel_between: Mapping[str, Mapping[str, Number]] | Number | None
    date: datetime.date | None
    visits: Sequence[Visit]
    pools: Mapping[str, tuple[str, ...]]
    each_time: Mapping[str, str]
    never: Mapping[str, tuple[str, ...]]
    job_rests: Mapping[str, tuple[tuple[Number, Number, Number], ...]]
    machine_rests: Mapping[str, tuple[tuple[Number, Number, Number], ...]]
    min_visitors: tuple[int, ...]
    compact: tuple[str, ...]
    days: tuple[str, ...]
    max_days: tuple[int | None, ...]
    job_details: Mapping[str, Mapping[str, str]]
    machine_details: Mapping[str, Mapping[str, str]]
    title: str | None
    time_zone: str | None
    _arguments: Arguments
    _instance: Instance
    _reading: Reading | None
    _unused: frozenset[str]
    _stem: str | None = None  # Of the name of the file that it was read from.

    @public_call()
    def __init__(
        self,
        durations: object = None,
        *,
        prices: ByOwner | None = None,
        budget: SupportsFloat | str | None = 0,
        copies: ByOwner | None = None,
        rentable: ByOwner | None = None,
        jobs: Iterable[object] | None = None,
        machines: Iterable[object] | None = None,
        step: SupportsFloat | str | None = None,
        interruptible: bool | None = None,
        job_hours: HoursByName | None = None,
        machine_hours: HoursByName | None = None,
        changeover: ByOwner | None = None,
        travel: SupportsFloat | str | None = None,
        order: Iterable[Iterable[object]] | None = None,
        start: str | None = None,
        breaks: Iterable[str] | None = None,
        ranks: ByVisit | int | None = None,
        end: Moment | None = None,
        min_visits: ByOwner | None = None,
        max_visits: ByOwner | None = None,
        max_visitors: ByOwner | None = None,
        fixed: ByVisit | None = None,
        places: Iterable[object] | Mapping[Any, object] | None = None,
        travel_between: ByVisit | SupportsFloat | str | None = None,
        date: datetime.date | str | None = None,
        visits: Iterable[Visit | Mapping[str, Any]] | None = None,
        pools: Mapping[Any, Iterable[object]] | None = None,
        each_time: Mapping[Any, str] | str | None = None,
        never: Mapping[Any, Iterable[object]] | None = None,
        job_rests: RestsByName | None = None,
        machine_rests: RestsByName | None = None,
        min_visitors: ByOwner | None = None,
        compact: Iterable[object] | bool | None = None,
        days: Iterable[str] | None = None,
        max_days: ByOwner | None = None,
        job_details: DetailsByName | None = None,
        machine_details: DetailsByName | None = None,
        title: str | None = None,
        time_zone: str | datetime.tzinfo | None = None,
    ) -> None:
        given = locals()
        self._build(arguments_from(durations, stated({name: given[name] for name in TERMS})))

    def _build(self, arguments: Arguments) -> None:
        work, given = arguments.work, dict.fromkeys(TERMS) | dict(arguments.terms)
        instance, attributes, unused = parse_problem(work, given)
        vars(self).update(attributes, _instance=instance, _reading=work.reading, _unused=unused)
        vars(self)["_arguments"] = arguments

    def replace(self, /, **arguments: Any) -> "Problem":
        """Give the problem that the same arguments make, with some of them changed.

        What followed from the old ones is worked out again, such as the step, or what is for
        rent. Hours that were given by the clock stay at those times if the start changes.

        Args:
            arguments: Any of `Problem`. None removes one. `durations` and `visits` take each
                other's place, and `days` takes that of `start`, `end` and `date`.

        Returns:
            A new problem. It keeps the rooms, labels and details of a table that was read.

        Raises:
            InputError: An argument is unknown or can't be used.
        """
        from ._tables.replacing import replaced

        known = ["durations", *TERMS]
        for name in arguments:
            if name not in known:
                raise InputError(f"replace: {no_such('argument of Problem', name, known)}")
        old = self._arguments._replace(work=self._arguments.work._replace(reading=self._reading))
        result = object.__new__(Problem)
        with public_call():
            result._build(replaced(old, arguments))
        return with_stem(result, self._stem)

    def __replace__(self, /, **arguments: Any) -> "Problem":
        """For `copy.replace`."""
        return self.replace(**arguments)

    @property
    def durations(self) -> Sequence[tuple[Number, ...]]:
        """A row for each job, made when it is asked for. There are none if visits are listed."""
        return () if self.visits else Lazy(len(self.jobs), self._row)

    def _row(self, job: int) -> tuple[Number, ...]:
        operations, time = self._instance.operations, self._instance.time
        row = [time(0)] * operations.machines
        for at in range(
            bisect_left(operations.job_of, job), bisect_left(operations.job_of, job + 1)
        ):
            row[operations.machine_of[at]] = time(operations.durations[at])
        return tuple(row)

    def _terms(self) -> dict[str, Any]:
        """The arguments that make this problem again, without those that say nothing."""
        terms = {name: _thawed(getattr(self, name)) for name in used_terms(self)}
        return terms | {"interruptible": None if self.interruptible else False}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        return self._compared() == other._compared()

    def _compared(self) -> tuple[Any, ...]:
        terms = {k: v for k, v in self._terms().items() if k not in (*DETAILS, *FOR_OUTPUTS)}
        return self._saved(terms)

    def __hash__(self) -> int:
        return hash((self.jobs, self.machines, self.budget))

    def __reduce__(self) -> tuple[Any, ...]:
        saved = self._saved(self._terms() | as_asked(self))
        state = {"_given": self._arguments.saved()}  # An earlier release opens it all the same.
        if not (self._reading or self._stem):
            return *saved, state
        reading = None
        if self._reading:
            shape, unit, is_transposed, sides, rooms, labels, _ = self._reading
            reading = shape, unit, is_transposed, sides, dict(rooms), dict(labels)
        return _restore_problem_4, (*saved[1], reading, self._stem), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        with public_call(), collected():
            vars(self)["_arguments"] = self._arguments.restored(state["_given"])

    def _saved(self, terms: dict[str, Any]) -> tuple[Any, ...]:
        operations = self._instance.operations
        if self.visits:
            return _restore_problem_3, (None, terms | {"visits": list(map(tuple, terms["visits"]))})
        columns = operations.job_of, operations.machine_of, operations.durations
        is_as_before = terms.keys().isdisjoint(SINCE_VERSION_3)
        return _restore_problem_2 if is_as_before else _restore_problem_3, (columns, terms)

    def __repr__(self) -> str:
        size = [counted(len(self.jobs), "job"), counted(len(self.machines), "machine")]
        for noun, items in (("visit", self.visits), ("pool", self.pools), ("day", self.days)):
            if items:
                size.append(counted(len(items), noun))
        return f"<Problem: {', '.join(size)}, budget {plain(self.budget)}>"

    def _repr_html_(self) -> str:
        from ._wording.notebook import problem_html

        with public_call():
            return problem_html(self._instance, self.budget, title_of(self), self.date)


# Every argument but the durations. Copying, comparing, pickling and reading JSON all go by this.
TERMS = [name for name in Problem.__init__.__annotations__ if name not in ("durations", "return")]
SINCE_VERSION_3 = TERMS[TERMS.index("visits") :]  # Of the pickle.


def instance_of(problem: object) -> Instance:
    """The one way from a `Problem` to its integer form."""
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}: see Problem and read")
    return problem._instance


def used_terms(problem: Problem) -> list[str]:
    """The arguments that it was given, leaving out the rules that have only their default."""
    return [name for name in TERMS if name not in problem._unused]


def as_asked(problem: Problem) -> dict[str, Any]:
    """`visits` or `ranks`, with the ranks that fixed times have taken out. Else nothing."""
    instance = problem._instance
    if not instance.fixed_ranks:
        return {}
    if problem.visits:
        visits = list(problem.visits)
        for at, rank in instance.fixed_ranks.items():
            visits[at] = visits[at]._replace(rank=rank)
        return {"visits": tuple(visits)}
    ranks, pairs = {job: dict(row) for job, row in problem.ranks.items()}, instance.pairs()
    for at, rank in instance.fixed_ranks.items():
        job, machine = pairs[at]
        ranks.setdefault(problem.jobs[job], {})[problem.machines[machine]] = rank
    return {"ranks": ranks}


def reading_of(problem: Problem) -> Reading | None:
    """How its table was read, if it came from one."""
    return problem._reading


def with_notes(problem: Problem, notes: Sequence[Message]) -> Problem:
    """The same problem, whose reading has these notes to repeat beside the result."""
    if not (notes and problem._reading):
        return problem
    return _with(problem, _reading=problem._reading._replace(notes=tuple(notes)))


def title_of(problem: Problem) -> str | None:
    """The event's name: its title, or else what its file is called."""
    return problem.title or problem._stem


def with_stem(problem: Problem, stem: str | None) -> Problem:
    return _with(problem, _stem=stem)


def _with(problem: Problem, **attributes: object) -> Problem:
    result = object.__new__(Problem)
    vars(result).update(vars(problem), **attributes)
    return result


def deadline_of(problem: Problem, deadline: object) -> Number:
    """In working time. It may be given as a duration, or with a start as a time of day."""
    if type(deadline) in (int, float, Decimal):
        return exact_at(deadline, "deadline")
    text, clock = deadline if isinstance(deadline, str) else "", instance_of(problem).clock
    if clock and clock.dates and is_on_a_day(deadline, clock):
        return moment_on_days(deadline, "deadline", clock)
    if ":" not in text and not is_time_of_day(text):
        convert = exact_at if deadline is text and not text[:1].isdigit() else duration_at
        has_unit = hasattr(deadline, "total_seconds") or re.search(r"\d\s*[a-df-z]", text.lower())
        unit = problem._reading.unit if problem._reading and has_unit else None
        seconds = {"hours": 3600, "seconds": 1}.get(unit or "", 60)
        return exact(EXACT.divide(EXACT.multiply(convert(deadline, "deadline"), 60), seconds))
    if clock is None:
        raise no_start(f"{quoted(text)} is a clock time, which needs a start", "deadline")
    return working_time(text, "deadline", clock)


def changed(
    problem: Problem,
    operations: Operations | None = None,
    reading: Reading | None = None,
    **changes: Any,
) -> Problem:
    """The same names on other terms."""
    terms, reading = problem._terms() | as_asked(problem), reading or problem._reading
    if problem.visits:
        return with_stem(_with_listed_visits(terms | changes, reading), problem._stem)
    durations = Durations(operations or problem._instance.operations, problem.step, reading=reading)
    return with_stem(Problem(durations, **{**terms, "step": None, **changes}), problem._stem)


def as_listed(problem: Problem) -> Problem:
    """A matrix as a list of the same visits."""
    instance, terms = problem._instance, problem._terms() | as_asked(problem)
    visits = [
        Visit(instance.jobs[k.job], instance.machines[k.needs[0]], instance.time(k.steps), k.about)
        for k in instance.visits()
    ]
    listed = _with_listed_visits(terms | {"visits": visits}, problem._reading)
    return with_stem(listed, problem._stem)


def _with_listed_visits(terms: dict[str, Any], reading: Reading | None = None) -> Problem:
    """From the terms of another problem, whose notes have been given. Rules may refine its step."""
    with collected():
        work = work_in(terms, step_from(terms["step"]), has_clock=False)
        work = work._replace(reading=reading)
        return Problem(work, **{**terms, "visits": None, "pools": None, "step": None})


def _restore_problem_1(*saved: Any) -> Problem:
    """Pickles name this function and the next three, so their names and arguments must stay."""
    names = "jobs", "machines", "step", "prices", "copies", "rentable", "budget"
    return _restore_problem_2(saved[:3], dict(zip(names, saved[3:], strict=True)))


def _restore_problem_2(columns: Sequence[Any], terms: dict[str, Any]) -> Problem:
    return _with_matrix(columns, terms)


def _restore_problem_3(columns: Sequence[Any] | None, terms: dict[str, Any]) -> Problem:
    return _restore_problem_4(columns, terms, None)


def _restore_problem_4(
    columns: Sequence[Any] | None, terms: dict[str, Any], reading: Any, stem: str | None = None
) -> Problem:
    """With what no argument holds: a table's rooms, labels and words, and its file's name."""
    reading = reading and Reading(*reading)
    if columns is None:
        visits = [Visit(*fields) for fields in terms["visits"]]
        return with_stem(_with_listed_visits(terms | {"visits": visits}, reading), stem)
    return with_stem(_with_matrix(columns, terms, reading), stem)


def _with_matrix(
    columns: Sequence[Any], terms: dict[str, Any], reading: Reading | None = None
) -> Problem:
    operations = Operations(len(terms["jobs"]), len(terms["machines"]))
    operations.job_of, operations.machine_of, operations.durations = columns
    return Problem(Durations(operations, terms["step"], reading=reading), **{**terms, "step": None})


def _thawed(value: object) -> object:
    """Read-only mappings as plain ones, which pickle."""
    return {k: _thawed(each) for k, each in value.items()} if isinstance(value, Mapping) else value
