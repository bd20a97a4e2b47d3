"""Random steps through the page's routes, and what must hold after each of them."""

import re
from collections import Counter
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import Phase, note, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from openshop import check
from openshop._read import workbook
from tests.web import events
from tests.web.planner import Planner, standing

SCREENS = ["setup", "plan", "plan?tab=jobs", "plan?tab=waiting", "cards", "cards?of=machines"]
SCREENS += ["letters", "letters?tab=machine", "person?of=job&who=0", "person?of=machine&who=0"]
CORRECTION = "e"  # At the end of a name.
picks = st.integers(0, 59)
slots = st.integers(0, 9)


def one_of(items, pick):
    return items[pick % len(items)]


def same_person(name):
    return next((k for k in events.PEOPLE if name == k + CORRECTION), name)


def appointments(planner):
    """What each visit means to those in it, from the public plan and the hosts' table."""
    rooms = {k.cells[0]: k.cells[1] for k in planner.state.result.event.sheets["Machines"].rows}
    return [
        (same_person(k.job), *k.machines, k.about, k.starts_at, k.start, rooms[k.machines[0]])
        for k in planner.state.outputs.plan.visits
    ]


class Chain(RuleBasedStateMachine):
    """The test keeps its own history, and its own list of what went out."""

    def __init__(self):
        super().__init__()
        self.folder, self.other_folder = TemporaryDirectory(), TemporaryDirectory()
        self.planner = self.begin(self.folder.name)
        self.gone_out = None
        self.history, self.at = [(standing(self.planner), None)], 0
        self.checked = None

    def teardown(self):
        self.folder.cleanup()
        self.other_folder.cleanup()

    def post(self, step, **form):
        planner, version = self.planner, self.planner.workspace.version
        past = self.past()
        refusal = planner.post(step, **form)
        note(f"# {step} {form}: {refusal or planner.board()} {planner.state.event.edits}")
        assert all(message.kind != "failure" for message in planner.workspace.messages), refusal
        planner.screen("plan")
        if planner.workspace.version == version:
            assert standing(planner) == self.history[self.at][0]
            return refusal
        if step == "sent":
            self.gone_out = appointments(planner)
        if planner.state.event.now and step != "now" and form.get("took-place", "yes") == "yes":
            self.require_past(past)
        self.at += 1
        self.history[self.at :] = [(standing(planner), self.gone_out)]
        return refusal

    def past(self):
        """The visits before the time now, once a plan has been made for that time."""
        state = self.planner.state
        if not state.event.now or state.is_stale:
            return None
        now = self.minute(state.event.now)
        return [(same_person(job), *k) for job, *k in self.planner.board() if k[1] < now]

    def require_past(self, before):
        if before is not None and (after := self.past()) is not None:
            assert [k[:3] for k in after] == [k[:3] for k in before]

    def minute(self, time):
        hours, minutes = map(int, re.search(r"(\d+):(\d+)", time).groups())
        day = self.DAY_MINUTES if time.startswith("Wed") else 0
        return day + 60 * (hours - 17) + minutes

    @property
    def is_current(self):
        return not self.planner.state.is_stale

    @rule(pick=picks)
    def setting(self, pick):
        self.post("settings", **one_of(self.SETTINGS, pick))

    @rule(pick=picks)
    def room(self, pick):
        self.post("cell", sheet=1, row=2 + pick % 3, column=2, value=f"R{pick}")

    @rule(pick=picks)
    def correct_a_name(self, pick):
        rows = self.planner.state.event.sheets["Visits"].rows
        names = [row.cells[0] for row in rows]
        single = [row for row in rows[1:] if names.count(row.cells[0]) == 1]
        if single and (row := one_of(single, pick)).cells[0] in events.PEOPLE:
            self.post("cell", sheet=0, row=row.number, column=1, value=row.cells[0] + CORRECTION)

    @rule(pick=picks)
    def remove_a_row(self, pick):
        rows = self.planner.state.event.sheets["Visits"].rows[1:]
        if len(rows) > 5:
            self.post("remove_row", sheet=0, row=one_of(rows, pick).number)

    @rule(pick=picks)
    def newer_export(self, pick):
        gone = one_of(self.ROWS[1:], pick)
        rows = [row for row in self.ROWS if row != gone]
        self.post("table", kind="visits", cells="\n".join([*rows, self.LATE]))

    @rule(pick=picks)
    def rename(self, pick):
        was_current = self.is_current
        self.post("rename", name=f"Evening {pick}")
        assert self.is_current == was_current

    @rule()
    def plan(self):
        self.post("plan")
        self.answer(True)

    @rule()
    def again(self):
        self.post("again")

    @precondition(lambda self: not self.is_current)
    @rule()
    def catch_up(self):
        self.post("again")

    def picked(self, pick):
        """A visit that is still ahead, or a request, with its form."""
        view = self.planner.view
        now = self.minute(self.planner.state.event.now or "17:00")
        ahead = [
            (k, {"visit": k.position, "lane": k.lane}) for k in view.visits() if k.start >= now
        ]
        fixed = [k for k in ahead if view.instance.visits()[k[0].position].at is not None]
        waiting = [(None, {"visit": k.position}) for k in view.waiting_list]
        return one_of([*ahead, *fixed * 3, *waiting] or [(None, None)], pick)

    @precondition(lambda self: self.is_current)
    @rule(pick=picks, where=picks, kind=st.sampled_from(["free", "free", "swap"]))
    def move(self, pick, where, kind):
        planner = self.planner
        visit, form = self.picked(pick)
        places = [k for k in planner.places(**form) if k["kind"] == kind] if form else []
        if not places:
            return
        place, view, before = one_of(places, where)["place"], planner.view, planner.board()
        lane, start = map(int, place.split())
        job = view.problem.jobs[view.instance.visits()[form["visit"]].job]
        machine = view.problem.machines[view.machine_of(lane)]
        had_news = planner.state.has_news
        refusal = self.post("move", place=place, **form)
        assert not refusal
        self.answer(True)
        after = planner.board()
        assert (job, machine, start) in [k[:3] for k in after]
        if visit and kind == "free":
            old = job, view.problem.machines[visit.machine], visit.start, visit.duration
            assert old not in after
            self.require_kept(set(before) - {old}, had_news)

    def require_kept(self, others, had_news):
        """Only a visit that returns to the time that went out may be a reason to move any."""
        if not had_news:
            assert others <= set(self.planner.board())

    @rule(pick=picks, slot=slots, accepts=st.booleans())
    def type_a_time(self, pick, slot, accepts):
        if form := self.picked(pick)[1]:
            self.post("move", time=self.time(slot), **form)
            self.answer(accepts)

    @precondition(lambda self: self.is_current)
    @rule(pick=picks)
    def drop(self, pick):
        planner = self.planner
        visit, form = self.picked(pick)
        if visit and len(before := planner.board()) > 4:
            problem, had_news = planner.view.problem, planner.state.has_news
            old = problem.jobs[visit.job], problem.machines[visit.machine], visit.start
            assert not self.post("drop", **form)
            self.answer(True)
            assert old not in [k[:3] for k in planner.board()]
            self.require_kept({k for k in before if k[:3] != old}, had_news)

    def answer(self, accepts):
        if offer := self.planner.workspace.offer:
            assert f"affect {offer.people} " in self.planner.screen("plan")
            assert not self.post("accept" if accepts else "decline")

    @precondition(lambda self: self.planner.state.event.edits)
    @rule(pick=picks)
    def take_back(self, pick):
        self.post("remove_edit", index=pick % len(self.planner.state.event.edits), then="plan")

    @rule(
        pick=picks,
        slot=slots,
        action=st.sampled_from(["hours", "late", "absent", "missed"]),
        took_place=st.sampled_from(["yes", "no", "some"]),
    )
    def person(self, pick, slot, action, took_place):
        problem = self.planner.view.problem
        who = self.planner.who(one_of([*problem.jobs, *problem.machines], pick))
        form = {"hours": self.hours(slot), "arrives": self.time(slot), "missed": "0"}
        form |= {"day": one_of(self.DAYS, slot), "took-place": took_place}
        self.post("person", action=action, **who, **form)

    @rule(slot=slots)
    def time_now(self, slot):
        self.post("now", now=self.time(slot // 2 + 1) if slot else "")

    @rule()
    def sent(self):
        assert bool(self.post("sent")) != self.is_current

    @precondition(lambda self: self.at > 0)
    @rule()
    def undo(self):
        self.go("undo", -1)

    @precondition(lambda self: self.at + 1 < len(self.history))
    @rule()
    def redo(self):
        self.go("redo", 1)

    def go(self, step, steps):
        self.planner.do(step)
        self.at += steps
        expected, self.gone_out = self.history[self.at]
        assert standing(self.planner) == expected

    @rule()
    def restart(self):
        self.planner.restart()

    @invariant()
    def all_holds(self):
        if self.checked is not self.planner.state:
            self.checked = self.planner.state
            self.require_kept_whole()
            self.require_right()

    def require_kept_whole(self):
        planner, expected = self.planner, standing(self.planner)
        restarted = Planner(planner.folder, planner.key)
        assert standing(restarted) == expected
        assert restarted.workspace.head == planner.workspace.head
        elsewhere = planner.elsewhere(self.other_folder.name)
        assert standing(elsewhere) == expected
        assert not elsewhere.workspace.messages

    def require_right(self):
        planner = self.planner
        for screen in SCREENS:
            planner.screen(screen)
        told, to_tell = set(map(same_person, planner.told())), self.to_tell()
        assert told == to_tell, (told, to_tell)
        if self.is_current:
            plan = planner.state.result.plan
            assert check(plan.problem, plan)
            self.require_edits()

    def to_tell(self):
        if self.gone_out is None:
            return set()
        now = self.planner.state.result.event.now
        old, new = (
            Counter((*k[:-2], "" if k[-2] < self.minute(now or "17:00") else k[-1]) for k in visits)
            for visits in (self.gone_out, appointments(self.planner))
        )  # The past keeps its rooms.
        return {name for visit in (old - new) + (new - old) for name in visit[:2]}

    def require_edits(self):
        planner = self.planner
        event, board = planner.state.event, planner.board()
        now = self.minute(event.now or "17:00")
        for edit in event.edits:
            if event.skips(edit):
                continue
            machine = re.match(r"\w*", edit.machine)[0]
            own = [k for k in board if edit.job in ("", k[0]) and machine in ("", k[1])]
            ahead = [k for k in own if k[2] >= now]
            if edit.action == "absent":
                assert not ahead
            elif edit.action == "fix" and self.minute(edit.value) >= now:
                assert self.minute(edit.value) in [k[2] for k in own] or machine == "Advisers"
            elif edit.action == "hours" and edit.value:
                spans = list(self.spans(edit.value))
                assert all(any(a <= k[2] and k[2] + k[3] <= b for a, b in spans) for k in ahead)
        self.require_drops()

    def spans(self, hours):
        for span in hours.split(", "):
            first, last = span.split("-")
            yield self.minute(first), self.minute(first[:3] + " " + last) if last else 1000

    def require_drops(self):
        """Each takes one visit away from those that the tables ask for."""
        event = self.planner.state.event
        drops = [k for k in event.edits if k.action == "drop" and not event.skips(k)]
        for job, count in Counter(k.job for k in drops).items() if not event.now else ():
            asked = sum(self.asked(k.cells) for k in event.sheets["Visits"].rows if job in k.cells)
            assert sum(k[0] == job for k in self.planner.board()) <= max(0, asked - count)


class Evening(Chain):
    begin = staticmethod(events.evening)
    ROWS, LATE = events.SIGN_UPS, 'Gudrun Pike,pike@example.org,"Elm, Ash"'
    DAYS, DAY_MINUTES = ("",), 0
    SETTINGS = (
        *({"end": end} for end in ("18:00", "18:30")),
        *({"date": date} for date in ("2027-03-09", "2027-03-16")),
        *({"travel": minutes} for minutes in ("", "10")),
        {"time-zone": "Europe/London"},
    )

    def time(self, slot):
        return f"{17 + slot % 7 // 6}:{slot % 7 % 6}0"

    def hours(self, slot):
        return f"{self.time(slot % 3)}-{self.time(3 + slot % 4)}"

    def asked(self, cells):
        return len(cells[2].split(","))


class TwoDays(Chain):
    begin = staticmethod(events.two_days)
    ROWS, LATE = events.FAMILIES, "Gudrun Pike,Ida,Advisers,1"
    DAYS, DAY_MINUTES = ("", "1", "2"), 50
    SETTINGS = ({"optional": "yes"}, {"optional": ""}, {"time-zone": "Europe/London"})

    def time(self, slot):
        return f"{'Tue' if slot < 5 else 'Wed'} 17:{slot % 5}0"

    def hours(self, slot):
        return f"Tue 17:{slot % 4}0-17:50, Wed 17:00-17:{1 + slot % 5}0"

    def asked(self, cells):
        return int(cells[3])


@pytest.mark.parametrize("chain", [Evening, TwoDays])
def test_any_chain_of_steps(chain):
    examples = settings().max_examples // 33
    limits = settings(max_examples=examples, stateful_step_count=18, phases=[Phase.generate])
    with patch.object(workbook, "_python", lambda: None):  # A child for each sheet is slow.
        run_state_machine_as_test(chain, settings=limits)
