"""Matrix Market files: coordinate or array, and general or symmetric."""

import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, counted, quoted
from .._base.limits import require_size
from .._base.numbers import Number, exact_at
from .._parse.arrays import from_entries
from .._parse.counting import Durations, require_shape
from .bulk import has_long_number
from .detect import is_count

_BANNER = re.compile(
    r"(?i)\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+"
    r"(general|symmetric)[ \t]*\n(?:[ \t]*(?:%.*)?\n)*(.*)\n?"
)


def matrix_market(text: str, step: Number | None) -> Durations:
    """Rows are jobs and columns are machines. An entry of a pattern lasts 1."""
    head = _BANNER.match(text)
    if head is None:
        raise InputError(
            "line 1: openshop reads a Matrix Market matrix that is coordinate or array, real, "
            "integer or pattern, and general or symmetric"
        )
    layout, field, symmetry = (word.lower() for word in head.groups()[:3])
    line, sizes = text.count("\n", 0, head.start(4)) + 1, head[4].split()
    is_sparse, is_symmetric = layout == "coordinate", symmetry == "symmetric"
    if len(sizes) != (3 if is_sparse else 2) or not all(map(is_count, sizes)):
        last = ", columns and entries" if is_sparse else " and columns"
        raise InputError(f"line {line}: expected the numbers of rows{last}")
    jobs, machines = map(int, sizes[:2])
    require_shape(jobs, machines)
    if is_symmetric and jobs != machines:
        raise InputError(f"line {line}: a symmetric matrix must be square")
    cells = jobs * (jobs + 1) // 2 if is_symmetric else jobs * machines
    count = int(sizes[2]) if is_sparse else cells
    require_size(count, "entries")
    width = 1  # The numbers of an entry: its value, after its row and column if it is sparse.
    if is_sparse:
        width = 2 if field == "pattern" else 3
    entries = _entries(text[head.end() :], line + 1, width, (jobs, machines) if is_sparse else ())
    if len(entries) != count:
        found = counted(len(entries), "entry", "entries")
        raise InputError(f"line {line} promises {count:,}, but the file has {found}")
    if is_sparse:
        rows, columns = (entries[:, at].astype(np.int64) - 1 for at in (0, 1))
    elif is_symmetric:
        columns, rows = np.triu_indices(jobs)
    else:
        columns, rows = np.divmod(np.arange(count, dtype=np.int64), jobs)
    values = np.ones(count, np.int64) if width == 2 else entries[:, -1]
    if is_symmetric:
        off = rows != columns
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        values = np.append(values, values[off])
    pairs = rows * machines + columns
    order = np.argsort(pairs, kind="stable")
    firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    sums = np.add.reduceat(values[order], firsts) if count else values
    return from_entries((jobs, machines), rows[order[firsts]], columns[order[firsts]], sums, step)


def _entries(body: str, line: int, width: int, shape: tuple[int, ...]) -> NDArray[Any]:
    """By NumPy where all is well, and otherwise line by line, which names the fault."""
    if re.search(r"(?m)^\s*\d", body) and not has_long_number(re.sub(r"\.\d+", "", body).encode()):
        try:
            numbers = np.loadtxt(io.StringIO(body), comments="%", ndmin=2)
        except ValueError:
            numbers = np.zeros((0, 0))
        places = numbers[:, : len(shape)]
        is_plain = numbers.shape[1] == width and ((numbers >= 0) & (numbers < 1e15)).all()
        if is_plain and ((places >= 1) & (places <= shape) & (places % 1 == 0)).all():
            return numbers
    rows = []
    for number, each in enumerate(body.split("\n"), line):
        if words := each.partition("%")[0].split():
            if len(words) != width:
                raise InputError(f"line {number} has {counted(len(words), 'value')} of {width}")
            for word, most in zip(words, shape, strict=False):
                if not (is_count(word) and 1 <= int(word) <= most):
                    raise InputError(f"line {number}: {quoted(word)} is not from 1 to {most:,}")
            rows.append([exact_at(word, f"line {number}") for word in words])
    return np.array(rows, object).reshape(-1, width)
