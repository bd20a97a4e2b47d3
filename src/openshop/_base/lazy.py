"""Long sequences. They print briefly, and a lazy one makes an item only when it is asked for."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar, overload

T = TypeVar("T")
MAX_ITEMS, MAX_ITEM, MAX_TEXT = 10, 250, 1000  # Of a repr. The last two are characters.


class Lazy(Sequence[T]):
    def __init__(
        self, length: int, item: Callable[[int], T], items: Callable[[], Iterator[T]] | None = None
    ) -> None:
        """`items` is for a quicker way through all of them than one `item` after another."""
        self._indices, self._item, self._items = range(length), item, items

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        if isinstance(index, slice):
            return [self._item(each) for each in self._indices[index]]
        return self._item(self._indices[index])

    def __iter__(self) -> Iterator[T]:
        return self._items() if self._items else map(self._item, self._indices)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    def __repr__(self) -> str:
        return f"[{first_items(self)}]"


class Brief(tuple[T, ...]):
    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)

    def __repr__(self) -> str:
        return brief_tuple(self)


def brief_tuple(items: Sequence[object]) -> str:
    return f"({first_items(items)}{',' if len(items) == 1 else ''})"


def first_items(items: Sequence[object]) -> str:
    shown: list[str] = []
    for item in islice(items, MAX_ITEMS):
        text = repr(item)
        if len(text) > MAX_ITEM:
            text = text[:MAX_ITEM].rsplit(", ", 1)[0] + ", ...)"
        if sum(map(len, shown)) + len(text) > MAX_TEXT:
            break
        shown.append(text)
    if len(items) > len(shown):
        shown.append(f"... {len(items) - len(shown):,} more")
    return ", ".join(shown)
