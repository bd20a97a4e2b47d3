"""The layouts of the published benchmarks: plain, and Taillard's."""

from .._base.errors import InputError, counted, quoted
from .._base.notes import note
from .._parse.counting import Durations
from .._tables.grid import Grid
from .._tables.reader import read_table
from .._tables.table import Table
from .choosing import choices_from
from .detect import Line, is_count, lines_of, plain_with_extras
from .options import Options, selected


def instance_in(text: str, form: str, options: Options) -> Durations:
    instances = plain_instances(text) if form == "plain" else taillard_instances(text)
    numbers = [str(number) for number in range(1, len(instances) + 1)]
    table = Table.of(instances[selected(numbers, options.select, "instance")])
    choices = choices_from(options)._replace(shape="bare", columns=None)
    return read_table(table, choices)._replace(reading=None)


def plain_instances(text: str) -> list[Grid]:
    """Each is `n m`, on one line or two, and then n rows of m durations."""
    lines, at = list(lines_of(text)), 0
    if lines and (found := plain_with_extras(lines, text)):
        lines = found[0]
        for number, words in found[1]:
            note(
                f"skipped line {number} ({quoted(' '.join(words))}), which is a label or has bounds"
            )
    instances: list[Grid] = []
    while at < len(lines):
        number, words = lines[at]
        if len(words) == 1 and at + 1 < len(lines):
            at += 1
            words = words + lines[at][1]
        if len(words) != 2 or not all(is_count(word) and int(word) for word in words):
            after = " or the end of the file" if instances else ""
            raise InputError(f"line {number}: expected the numbers of jobs and machines{after}")
        jobs, machines = map(int, words)
        instances.append(_grid(_block(lines, at + 1, jobs, machines)))
        at += 1 + jobs
    if not instances:
        raise InputError("the file has nothing but comments")
    return instances


def taillard_instances(text: str) -> list[Grid]:
    """Each is a header, a block of times, and a block that says whose each time is."""
    lines, instances = list(lines_of(text)), []
    for at, line in enumerate(lines):
        if _label(line) not in ("times", "processingtimes"):
            continue
        header = lines[at - 1][1][:2] if at else []
        if len(header) < 2 or not all(is_count(word) and int(word) for word in header):
            raise InputError(f"line {line[0]}: the line above must give the jobs and machines")
        jobs, machines = map(int, header)
        if not any(_label(later) == "machines" for later in lines[at + 1 : at + jobs + 2]):
            raise InputError(
                f"line {line[0]}: no block of machines follows these {jobs} rows of times; the "
                "file is cut short, or is for a flow shop, whose order openshop would ignore"
            )
        times = _block(lines, at + 1, jobs, machines)
        owners = _block(lines, at + jobs + 2, jobs, machines)
        instances.append(_grid([_in_order(*pair) for pair in zip(times, owners, strict=True)]))
    if not instances:
        raise InputError("there is no block of processing times, as Taillard's layout has")
    return instances


def _label(line: Line) -> str:
    return "".join(line[1][:3]).lower().rstrip(":")


def _block(lines: list[Line], first: int, jobs: int, machines: int) -> list[Line]:
    block = lines[first : first + jobs]
    for number, words in block:
        if len(words) != machines:
            found = counted(len(words), "value")
            raise InputError(f"line {number} has {found}, but there are {machines:,} machines")
    if len(block) < jobs:
        raise InputError(f"line {lines[-1][0]}: the file ends after {len(block)} of {jobs:,} jobs")
    return block


def _in_order(times: Line, owners: Line) -> Line:
    number, words = owners
    order = [int(word) if is_count(word) else -1 for word in words]
    if sorted(order) not in (list(range(1, len(words) + 1)), list(range(len(words)))):
        raise InputError(f"line {number}: {quoted(' '.join(words))} must name each machine once")
    return times[0], [time for _, time in sorted(zip(order, times[1], strict=True))]


def _grid(lines: list[Line]) -> Grid:
    return Grid(lines, separator=" ")
