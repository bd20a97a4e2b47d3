"""Moving and dropping visits by hand, where that is hardest."""

import pytest

from tests.web.events import FAMILIES, SIGN_UPS, evening, two_days
from tests.web.planner import Planner

PANELS = ["Parent,Teacher,Minutes", "Ann,Oak + Elm,10", "Ann,Oak + Ash,10", "Bo,Oak,10"]


def starts(planner, job, machine):
    return [k[2] for k in planner.board() if k[:2] == (job, machine)]


def lane(planner, machine):
    return planner.view.first_lane[planner.who(machine)["who"]]


@pytest.mark.parametrize("is_sent", [False, True])
@pytest.mark.parametrize("begin", [evening, two_days])
def test_each_free_place_is_taken_and_moves_nobody_else(begin, is_sent):
    planner = begin()
    if is_sent:
        planner.do("sent")
        planner.do("person", action="hours", hours="17:30-17:50", **planner.who("Ash"))
    board, view = set(planner.board()), planner.view
    tried = 0
    for visit in view.visits():
        form = {"visit": visit.position, "lane": visit.lane}
        for place in [k["place"] for k in planner.places(**form) if k["kind"] == "free"][::2]:
            assert not planner.post("move", place=place, **form)
            assert not planner.workspace.offer
            [gone], [new] = board - set(planner.board()), set(planner.board()) - board
            assert (gone[2], f"{lane(planner, new[1])} {new[2]}") == (visit.start, place)
            planner.do("undo")
            tried += 1
    assert tried > 4


@pytest.mark.parametrize("is_sent", [False, True])
@pytest.mark.parametrize("which", [0, 1])
def test_visits_that_are_alike_are_moved_and_dropped_one_by_one(which, is_sent):
    planner, pair = two_days(), ("Bogdan Marsh", "Oak")
    if is_sent:
        planner.do("sent")
    times = starts(planner, *pair)
    picked, other = times[which], times[1 - which]
    planner.do("move", time="Wed 17:00", **planner.visit(*pair, picked))
    planner.do("again")
    assert starts(planner, *pair) == [other, 50]
    planner.do("move", time="Wed 17:40", **planner.visit(*pair, other))
    assert starts(planner, *pair) == [50, 90]
    planner.do("drop", **planner.visit(*pair, 50))
    assert starts(planner, *pair) == [90]
    planner.do("drop", **planner.visit(*pair))
    assert starts(planner, *pair) == []


def test_a_visit_is_told_from_another_with_the_same_host():
    planner = Planner.pasting("\n".join(PANELS), start="17:00", end="18:00")
    planner.do("plan")
    [start] = starts(planner, "Ann", "Ash")
    planner.do("move", time="17:50", **planner.visit("Ann", "Oak", start))
    assert starts(planner, "Ann", "Ash") == [50]


def test_a_visit_moves_on_from_member_to_member():
    planner = two_days()
    held = next(k[1] for k in planner.board() if k[0] == "Annabel Reed" and k[1] != "Oak")
    for member in ("Yew", "Fir", "Ash"):
        visit, place = planner.visit("Annabel Reed", held), f"{lane(planner, member)} 40"
        if place in [k["place"] for k in planner.places(**visit)]:
            planner.do("move", place=place, **visit)
            held = member
        assert starts(planner, "Annabel Reed", member) == [40]
    assert len(planner.state.event.edits) == 1


def test_a_request_is_placed_and_says_who_loses_by_it():
    planner = evening()
    [request] = planner.view.waiting_list
    name, loser = request.job, next(k[0] for k in planner.board() if k[1:3] == ("Oak", 0))
    name = planner.view.problem.jobs[name]
    planner.post("move", visit=request.position, time="17:00")
    assert loser in {notice.who for notice in planner.workspace.offer.notices}
    assert not planner.state.event.edits
    planner.do("accept")
    assert planner.starts()[name, "Oak"] == 0


def test_a_fixed_visit_that_is_missed_gets_a_new_time():
    planner, pair = two_days(), ("Dimitri Holt", "Elm")
    planner.do("move", time="Tue 17:00", **planner.visit(*pair))
    planner.do("now", now="Tue 17:10")
    assert "has begun" in planner.post("drop", **planner.visit(*pair))
    planner.do("person", action="missed", **planner.who("Elm"), **{"took-place": "no"})
    assert planner.starts()[pair] >= 10 and not planner.state.event.edits


def test_only_the_visit_that_is_ticked_was_missed():
    planner, pair = two_days(), ("Annabel Reed", "Oak")
    first, second = starts(planner, *pair)
    planner.do("now", now="Tue 17:50")
    form = {"took-place": "some", "missed": "0"}
    own = [k[2] for k in planner.board() if k[0] == pair[0]]
    form["missed"] = sorted(own).index(first)
    planner.do("person", action="missed", **planner.who(pair[0]), **form)
    assert starts(planner, *pair)[0] == second and starts(planner, *pair)[1] >= 50


def test_no_visit_is_moved_into_the_past():
    planner = two_days()
    planner.do("now", now="Tue 17:20")
    board = planner.board()
    job, machine, start, _ = max(board, key=lambda visit: visit[2])
    visit = planner.visit(job, machine, start)
    assert min(int(k["place"].split()[1]) for k in planner.places(**visit)) >= 20
    assert "before the time now" in planner.post("move", time="Tue 17:00", **visit)
    assert planner.board() == board and not planner.state.event.edits


@pytest.fixture
def interrupted():
    planner = Planner.pasting(
        "Name,Oak,Elm,Ash\nAnn,3,5,7\nBo,7,4,4\nCy,5,6,4\nDi,2,2,2", start="17:00"
    )
    planner.do("plan")
    assert planner.state.outputs.plan.interruptions
    return planner


def test_a_move_among_interrupted_visits_says_whom_it_affects(interrupted):
    planner = interrupted
    visit = planner.visit("Ann", "Ash")
    assert planner.places(**visit) == []
    planner.post("move", time="17:30", **visit)
    assert planner.workspace.offer
    planner.do("accept")
    assert starts(planner, "Ann", "Ash") == [30]


def test_interrupted_visits_are_not_planned_anew_in_the_past(interrupted):
    board = interrupted.board()
    assert "Keep each visit whole" in interrupted.post("now", now="17:10") + interrupted.screen()
    assert interrupted.board() == board and not interrupted.state.event.now


@pytest.mark.parametrize("how", ["cell", "export"])
def test_an_edit_follows_a_corrected_name(how):
    planner = evening()
    planner.do("person", action="absent", **planner.who("Cynthia Vale"))
    planner.do("sent")
    if how == "cell":
        planner.do("cell", sheet=0, row=4, column=1, value="Cindy Hill")
    else:
        export = "\n".join(SIGN_UPS).replace("Cynthia Vale", "Cindy Hill")
        planner.do("table", kind="visits", cells=export)
    planner.do("again")
    assert "Cindy Hill: absent" in planner.screen("plan") and not planner.told()


def test_an_edit_whose_person_has_left_says_so_and_waits_for_them():
    planner = two_days()
    planner.do("person", action="absent", **planner.who("Cynthia Vale"))
    planner.do("drop", **planner.visit("Dimitri Holt", "Elm"))
    planner.do("table", kind="visits", cells="\n".join(k for k in FAMILIES if "Vale" not in k))
    planner.do("again")
    assert planner.screen("plan").count("Not in force") == 1
    assert "Cynthia Vale: absent<small>Not in force" in planner.screen("plan")
    planner.do("table", kind="visits", cells="\n".join(FAMILIES))
    planner.do("again")
    assert "Cynthia Vale" not in {job for job, _ in planner.starts()}


def test_a_name_that_the_tables_no_longer_have_is_not_changed():
    planner = evening()
    planner.do("cell", sheet=0, row=4, column=1, value="Cindy Hill")
    assert "plan again" in planner.post("person", action="absent", **planner.who("Cynthia Vale"))
    assert "plan again" in planner.post("drop", **planner.visit("Cynthia Vale"))
    assert not planner.state.event.edits


def test_a_guess_at_who_is_who_is_shown():
    planner = two_days()
    planner.do("sent")
    planner.do("table", kind="visits", cells="\n".join(FAMILIES).replace("Holt", "Holte"))
    planner.do("again")
    assert "to be the same as" in planner.screen("plan")


def test_a_bare_hour_is_not_taken_for_minutes():
    planner = evening()
    assert "18:00" in planner.post("now", now="18")
    assert "17:30" in planner.post("move", time="1730", **planner.visit("Dimitri Holt"))
    assert "17:00" in planner.post("person", action="late", arrives="5", **planner.who("Oak"))
    assert "limit" in planner.post("now", now="9" * 30)


def test_an_edit_stays_with_its_visit_when_another_is_changed():
    planner = Planner.pasting("\n".join(PANELS), start="17:00", end="18:00")
    planner.do("plan")
    for host, time in (("Elm", "17:30"), ("Ash", "17:40"), ("Elm", "17:50")):
        [start] = starts(planner, "Ann", host)
        planner.do("move", time=time, **planner.visit("Ann", "Oak", start))
    assert starts(planner, "Ann", "Ash") + starts(planner, "Ann", "Elm") == [40, 50]


def test_a_visit_goes_to_the_copy_that_it_is_dropped_on():
    planner = Planner.pasting("Name,Oak\nAnn,10\nBo,10\nCy,10", start="17:00", end="18:00")
    planner.do("table", kind="machines", cells="Host,Copies\nOak,2")
    planner.do("plan")
    for place in ("1 30", "0 40", "1 50"):
        planner.do("move", place=place, **planner.visit("Ann"))
        assert planner.visit("Ann", start=int(place[2:]))["lane"] == int(place[0])


def test_each_swap_of_unlike_lengths_is_taken():
    rows = "Name,Oak\nAnn,10\nBo,20\nCy,10\nDi,10"
    planner = Planner.pasting(rows, start="17:00", end="19:00")
    planner.do("plan")
    for name, time in (("Di", "18:40"), ("Cy", "18:10"), ("Bo", "17:40"), ("Ann", "17:30")):
        planner.do("move", time=time, **planner.visit(name))
    swaps = [
        (visit, place["place"])
        for visit in map(planner.visit, ("Ann", "Bo", "Cy", "Di"))
        for place in planner.places(**visit)
        if place["kind"] == "swap"
    ]
    assert len(swaps) == 10  # All but Ann with Bo.
    for visit, place in swaps:
        assert not planner.post("move", place=place, **visit) and not planner.workspace.offer
        planner.do("undo")


def test_a_visit_with_another_member_is_one_change_and_one_entry():
    planner = Planner.pasting("Parent,Teacher\nAnn,Advisers\nBo,Oak", duration="10", end="60")
    planner.do("table", kind="machines", cells="Teacher,Pool\nAsh,Advisers\nFir,Advisers\nOak,")
    planner.do("plan")
    planner.do("sent")
    planner.do("move", time="30", **planner.visit("Bo"))
    [other] = {"Ash", "Fir"} - {machine for _, machine in planner.starts()}
    planner.do("move", place=f"{lane(planner, other)} 20", **planner.visit("Ann"))
    assert [len(letter.changes) for letter in planner.state.letters["job"]] == [1, 1]
