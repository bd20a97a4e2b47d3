"""The contest format is read exactly, and a damaged file is refused with its line."""

import pytest

from openshop import InputError, Problem, read
from tests.support import DATA

SAMPLE = (DATA / "sample2.in").read_text("utf-8")


@pytest.mark.parametrize(
    "text",
    [
        "2 2 100\n3 7\n2 1 3 2 1\n1 2 4\n",
        "\ufeff2 2 100\r\n3 7\r\n2 2 1 1 3 \r\n\r\n1 2 4",
        "2 2 100 3 7 2 1 3 2 1 1 2 4",
        "2\n2\n100\n3\n7\n2\n1\n3\n2\n1\n1\n2\n4\n",
        "2\t2\t100\n3\t7\n2\t1\t3\t2\t1\n1\t2\t4\n",
    ],
)
def test_any_white_space(text, file):
    assert read(file(text)) == Problem([[3, 1], [0, 4]], prices=[3, 7], budget=100)


def test_a_rectangle_of_numbers_can_be_contest_input(file):
    problem = read(file("2 3 5\n1 1 1\n1 1 4\n1 3 6\n"))
    assert problem == Problem([[4, 0, 0], [0, 0, 6]], prices=1, budget=5)


@pytest.mark.parametrize("length", range(5, len(SAMPLE.rstrip()) - 2))
def test_a_file_cut_short_is_never_another_format(length, file):
    with pytest.raises(InputError, match=r"input: line \d+: the file ends before"):
        read(file(SAMPLE[:length]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 5\n1 1\n2 1 3 1 4\n", "line 3: child 1 lists machine 1 twice"),
        ("1 2 5\n1 1\n1 3 3\n", "line 3: child 1 lists machine 3, but they run from 1 to 2"),
        ("1 2 5\n1 1\n1 0 3\n", "line 3: child 1 lists machine 0"),
        ("1 2 5\n1 1\n1 1 -3\n", "line 3: '-3' is negative"),
        ("1 2 5\n1 x\n1 1 3\n", "line 2: 'x' is not a whole number"),
        ("1 2 5\n1 1\n1 1 1.5\n", "line 3: '1.5' is not a whole number"),
        ("1 2 5\n1 1\n1 1 3\n1 1 3\n", "line 4: there are more numbers after"),
        (f"1 2 5\n1 1\n1 1 {2**64}\n", "line 3: .* is too large"),
        (f"1 2 5\n1 1\n2 1 {2**62} 2 {2**62}\n", "too large"),
        ("1000000000 2 5\n1 1\n1 1 3\n", "line 3: the file ends before child 2"),
        ("1 1000000000 5\n1 1\n", "line 2: the file ends before all 1000000000 prices"),
        ("", "the file is empty"),
    ],
)
def test_faults(text, message, file):
    with pytest.raises(InputError, match=message):
        read(file(text))
