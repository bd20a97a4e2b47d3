"""Chains of changes, each planned from the record of the last, against a model of what was sent."""

import pickle
import re
from datetime import date, datetime, time, timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pytest
from hypothesis import assume, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from openshop import Problem, Visit, check, solve
from openshop._analysis.findings import Findings
from openshop._problem import instance_of
from openshop._write.notices import told_to
from openshop._write.outputs import PlanOutputs
from tests.calendar_program import entries, files, imported

PEOPLE = ["Ann", "Bo", "Cy", "Di", "Ed"]  # Each is a key, and the first word of that person's name.
HOSTS = ["Oak", "Elm", "Ash", "Fir"]
POOL = ["Ash", "Fir"]
FIRST_DAY, OPENING = date(2027, 3, 9), time(17)
FORMS = st.sampled_from(["json", "xlsx", "pickle", "csv", "plan"])
ANYONE = st.sampled_from(PEOPLE[1:] + HOSTS[1:])  # With Ann and Oak, it stays the same event.


class Event(NamedTuple):
    absent: frozenset = frozenset(["Di", "Ed"])
    late: frozenset = frozenset()
    renamed: frozenset = frozenset()
    longer: frozenset = frozenset()
    moved: frozenset = frozenset()
    weeks: int = 0

    def toggled(self, field, name):
        return self._replace(**{field: getattr(self, field) ^ {name}})

    def name(self, person):
        return f"{person} Lee" if person in self.renamed else person

    def room(self, host):
        return f"{'N' if host in self.moved else 'S'}{HOSTS.index(host)}"

    def length(self, host):
        return 15 if host in self.longer else 10

    def present(self, names):
        return [name for name in names if name not in self.absent]

    def day(self, number):
        return FIRST_DAY + timedelta(days=7 * self.weeks + 2 * number)

    def terms(self):
        people, hosts = self.present(PEOPLE), self.present(HOSTS)
        return {
            "jobs": [self.name(k) for k in people],
            "machines": hosts,
            "job_details": {self.name(k): {"email": f"{k}@example.org"} for k in people},
            "job_hours": {self.name(k): "17:20-17:40" for k in people if k in self.late},
            "machine_hours": {k: "17:20-17:40" for k in hosts if k in self.late},
            "places": {k: self.room(k) for k in hosts},
        }


class Told(NamedTuple):
    person: str
    about: str | None
    start: datetime
    end: datetime
    hosts: frozenset
    room: str

    def is_of(self, name):
        return name == self.person or name in self.hosts


def key_of(name):
    return name.split()[0]


@cache
def told_by(entry):
    words = re.findall(r"\w+", entry.title)
    about = next((word for word in words if word.startswith("Topic")), None)
    hosts = frozenset(words) & frozenset(HOSTS)
    return Told(words[0], about, entry.start, entry.end, hosts, entry.location)


def in_calendar(calendar):
    assert all(k.title.startswith("Cancelled") == k.is_cancelled for k in calendar.values())
    visits = [told_by(entry) for entry in calendar.values() if not entry.is_cancelled]
    assert len(visits) == len(set(visits)), "a visit is there twice"
    return set(visits)


class Chain(RuleBasedStateMachine):
    days = 1

    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.events, self.sent, self.now, self.outputs = [], set(), None, None
        self.downloads = []  # For each plan, the calendars by whose they are. None has all visits.

    def teardown(self):
        self.folder.cleanup()

    @initialize()
    def first_plan(self):
        self.send(Event(), solve(self.problem(Event()), effort=0), set())

    @rule(name=ANYONE, form=FORMS)
    def somebody_leaves_or_signs_up(self, name, form):
        self.plan_again(self.events[-1].toggled("absent", name), form)

    @rule(name=st.sampled_from(PEOPLE + HOSTS), form=FORMS)
    def hours_change(self, name, form):
        self.plan_again(self.events[-1].toggled("late", name), form)

    @rule(field=st.sampled_from(["moved", "longer"]), host=st.sampled_from(HOSTS), form=FORMS)
    def a_room_or_a_length_changes(self, field, host, form):
        self.plan_again(self.events[-1].toggled(field, host), form)

    @rule(person=st.sampled_from(PEOPLE), form=FORMS)
    def a_name_is_corrected(self, person, form):
        self.plan_again(self.events[-1].toggled("renamed", person), form)

    @precondition(lambda self: self.now is None)
    @rule(weeks=st.integers(0, 2), form=FORMS)
    def the_date_changes(self, weeks, form):
        self.plan_again(self.events[-1]._replace(weeks=weeks), form)

    @rule(day=st.integers(0, 1), minutes=st.sampled_from([5, 10, 25]), form=FORMS)
    def time_passes(self, day, minutes, form):
        opening = datetime.combine(self.events[-1].day(day % self.days), OPENING)
        moment = opening + timedelta(minutes=minutes)
        self.now = max(moment, self.now or moment)
        self.plan_again(self.events[-1], form, says_now=True)

    @rule(data=st.data(), form=FORMS)
    def visits_were_missed(self, data, form):
        if not self.past():
            self.time_passes(self.days - 1, 25, "plan")
        pairs = sorted({(k.person, host) for k in self.past() for host in k.hosts})
        assume(pairs)
        person, host = data.draw(st.sampled_from(pairs))
        missed = data.draw(st.sampled_from([(person,), (host,), (person, host)]))
        self.plan_again(self.events[-1], form, missed)

    @rule(data=st.data(), form=FORMS)
    def changes_are_undone(self, data, form):
        event = data.draw(st.sampled_from(self.events))
        self.plan_again(event._replace(weeks=self.events[-1].weeks) if self.now else event, form)

    def past(self):
        return {visit for visit in self.sent if self.now and visit.start < self.now}

    def saved(self, form):
        if form == "plan":
            return self.outputs.plan
        if form == "pickle":
            return pickle.loads(pickle.dumps(self.outputs.plan))
        path = Path(self.folder.name) / f"plan.{form}"
        self.outputs.save(path, form)
        if form == "csv":  # It has only the visits that are planned.
            del self.downloads[:-1]
        return path

    def plan_again(self, event, form, missed=(), says_now=False):
        arguments = {"previous": self.saved(form)}
        if self.now and (says_now or form == "csv"):
            arguments["now"] = self.moment(self.now)
        if missed:
            names = {key_of(k): k for k in self.outputs.plan.problem.jobs}
            arguments["missed"] = ",".join(names.get(key, key) for key in missed)
        named = {k for k in self.past() if missed and all(map(k.is_of, missed))}
        latest = max((k.start.date() for k in named), default=None)
        past = self.past() - {k for k in named if k.start.date() == latest}
        problem, before = self.problem(event), self.sent
        plan = solve(problem, effort=0, **arguments)
        verdict = check(problem, plan, **arguments | {"previous": self.outputs.plan})
        assert verdict, verdict.message
        self.send(event, plan, past)
        assert self.past() == past
        self.require_the_right_people_told(before ^ self.sent)

    def send(self, event, plan, past):
        """A visit is in its first host's room. One that took place keeps the room that it had."""
        rooms_then = {visit[:-1]: visit.room for visit in past}
        self.sent = set()
        for visit in plan.visits:
            times, hosts = (visit.starts_at, visit.ends_at), frozenset(visit.machines)
            facts = key_of(visit.job), visit.about, *times, hosts
            self.sent.add(Told(*facts, rooms_then.get(facts, event.room(visit.machines[0]))))
        self.events.append(event)
        clock = instance_of(plan.problem).clock
        self.outputs = PlanOutputs(plan, Findings(), clock)
        self.require_calendars_up_to_date()

    def require_the_right_people_told(self, differing):
        summary = self.outputs.summary
        people = {visit.person for visit in differing}
        assert {key_of(notice.who) for notice in summary.notices} == people
        assert set(map(key_of, told_to(summary.view, "job"))) == people
        assert set(told_to(summary.view, "machine")) == {k for v in differing for k in v.hosts}
        plan = self.outputs.plan
        listed = {key_of(plan.problem.jobs[change.job]) for change in plan.changes}
        assert {visit.person for visit in differing & self.sent} <= listed <= people

    def require_calendars_up_to_date(self):
        own = files(b"".join(self.outputs.chunks("calendars")))
        newest = {key_of(name): file for name, file in own.items()}
        assert len(newest) == len(own), "somebody has two files"
        newest[None] = entries(b"".join(self.outputs.chunks("ics")))
        for whose in [None, *PEOPLE, *HOSTS]:
            wanted = {visit for visit in self.sent if whose is None or visit.is_of(whose)}
            file, all_in_turn = newest.get(whose, {}), {}
            assert in_calendar(file) == wanted, whose
            for at, download in enumerate(self.downloads):
                earlier = download.get(whose, {})
                assert in_calendar(imported(earlier, file)) == wanted, (whose, at)
                assert all(file[k].sequence >= earlier[k].sequence for k in earlier.keys() & file)
                all_in_turn = imported(all_in_turn, earlier)
            assert in_calendar(imported(all_in_turn, file)) == wanted, whose
        self.downloads.append(newest)


class Matrix(Chain):
    def problem(self, event):
        durations = {
            event.name(person): {
                host: event.length(host)
                for host in event.present(HOSTS)
                if (PEOPLE.index(person) + HOSTS.index(host)) % 4 != 3
            }
            for person in event.present(PEOPLE)
        }
        day = {"start": "17:00", "end": "17:40", "date": event.day(0)}
        return Problem(durations, ranks=1, **day, **event.terms())

    def moment(self, now):
        return f"{now:%H:%M}"


class Listed(Chain):
    """Everyone sees Oak twice, a member of the pool, and Elm together with a member."""

    days = 2

    def problem(self, event):
        members = event.present(POOL)
        kinds = [("Oak", ["Oak"], "Topic1"), ("Oak", ["Oak"], "Topic1")]
        if members:
            kinds.append(("Ash", ["Pool"], None))
        if members and "Elm" not in event.absent:
            kinds.append(("Elm", ["Elm", "Pool"], "Topic2"))
        visits = [
            Visit(event.name(person), needs, event.length(host), about, rank=1)
            for person in event.present(PEOPLE)
            for host, needs, about in kinds
        ]
        days = [f"{event.day(number)} 17:00-17:40" for number in range(self.days)]
        pools = {"Pool": members} if members else None
        return Problem(visits=visits, pools=pools, days=days, **event.terms())

    def moment(self, now):
        return f"{now:%Y-%m-%d %H:%M}"


@pytest.mark.filterwarnings("ignore::openshop.Note")
@pytest.mark.parametrize("chain", [Matrix, Listed])
def test_after_any_chain_of_changes(chain):
    examples = settings().max_examples // 12
    run_state_machine_as_test(
        chain, settings=settings(max_examples=examples, stateful_step_count=10)
    )
