"""Problems as JSON."""

from decimal import Decimal

import pytest

from openshop import InputError, Note, Problem, read


def test_numbers_are_exact_and_unknown_keys_are_noted(file):
    path = file('{"durations": [[123456789012.123456]], "prices": [0.1], "title": 5}')
    with pytest.warns(Note, match="skipped the key 'title'"):
        assert read(path) == Problem([[Decimal("123456789012.123456")]], prices=[0.1])


def test_options_override_the_file(file):
    path = file('{"durations": {"a": {"x": 3}}, "budget": 5, "step": 3}')
    assert read(path, budget=0, step=2) == Problem({"a": {"x": 4}}, step=2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"durations":\n[[1,]]}', "line 2, column [45]: this is not valid JSON"),
        ('{"durations": ' + "[" * 10**5, "nested too deep"),
        ('{"durations": [[' + "9" * 10**5 + "]]}", "too many digits"),
        ('{"durations": [[1e999999999]]}', "too large"),
        ('{"durations": [[NaN]]}', "job 1, machine 1: .* not a finite"),
        ('{"durations": {"a": {"x": 1, "x": 2}}}', "'x' occurs twice"),
        ('{"times": [[1]]}', 'without the key "durations"'),
        ('{"segments": []}', "a plan, not a problem"),
    ],
    ids=lambda text: text[:30],
)
def test_faults(text, message, file):
    with pytest.raises(InputError, match=message):
        read(file(text))


@pytest.mark.parametrize("key", ["nMachines", "n_jobs", "num_machines", "machine_count"])
def test_a_stated_size_is_not_taken_for_a_misspelt_key(key, file):
    with pytest.warns(Note, match=f"unknown key '{key}'"):
        assert read(file(f'{{"durations": [[1]], "{key}": 1}}')) == Problem([[1]])
