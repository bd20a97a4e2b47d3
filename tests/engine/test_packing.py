"""A packing, when one is found, fits; and an exact one is found where many exist."""

from hypothesis import given
from hypothesis import strategies as st

from openshop._engine.dice import Dice
from openshop._engine.packing import pack


@given(st.lists(st.integers(1, 50), min_size=4, max_size=20), st.integers(2, 4), st.integers(0, 2))
def test_a_packing_fits(durations, copies, running):
    room = max(*durations, -(-sum(durations) // copies))
    copy_of = pack(durations, running, copies, room, Dice(1))
    for copy in set(copy_of):
        assert sum(time for time, at in zip(durations, copy_of, strict=True) if at == copy) <= room
    assert copy_of[:running] in ([], list(range(running)))


def test_finds_an_exact_half():
    assert pack(list(range(1, 41)), 0, 2, 410, Dice(1))
