"""Axes, and lettering that shows any name as it is."""

import os
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ft2font import FT2Font

from ..._base.colours import FAINT, INK, RULE
from ..._base.errors import quoted
from ..._base.notes import note

FONT = "DejaVu Sans"


def dress(ax: Axes, heading: str, grid: Any) -> None:
    ax.set_title(heading, loc="left", fontsize=12, fontweight="bold", color=INK)
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.spines["bottom"].set_color(FAINT)
    ax.tick_params(labelsize=9, colors=FAINT, labelcolor=INK)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis=grid, color=RULE, linewidth=0.8)
    ax.set_axisbelow(True)


def shortened(name: str, most: int) -> str:
    """Names often differ only at their ends, so it is the middle that goes."""
    if len(name) <= most:
        return name
    end = most // 3
    return f"{name[: most - end - 1].rstrip()}…{name[len(name) - end :].lstrip()}"


def abbreviations(name: str) -> list[str]:
    """Ever shorter forms of a name. The last are its first word and its initials."""
    forms, words = [shortened(name, most) for most in (60, 30, 20)], name.split()
    if len(words) > 1 and not words[-1].isdigit():
        forms.append(words[0] + "…")
    if len(words) > 1:
        forms.append("".join(word if word.isdigit() else word[0].upper() for word in words[:4]))
    return forms if len(words) > 1 else [*forms, shortened(name, 12), name[:4] + "…"]


def lettering(names: Iterable[str]) -> dict[str, Any]:
    """Text properties for these names: fonts that have their letters, and no math or TeX."""
    letters = frozenset(char for name in names if not name.isascii() for char in name)
    families, missing = _fonts_for(letters)
    if missing:
        note(f"no installed font has {quoted(missing)}; a font such as Noto Sans would show it")
    return {"fontfamily": [*families, "sans-serif"], "parse_math": False, "usetex": False}


@cache
def _fonts_for(letters: frozenset[str]) -> tuple[list[str], str]:
    families, missing = [FONT], _lacking(FT2Font(font_manager.findfont(FONT)), letters)
    # Matplotlib's own list is cached on disk, and lacks the fonts installed since.
    for path in sorted(font_manager.findSystemFonts(), key=_plainest_first) if missing else ():
        with suppress(OSError, RuntimeError, NotImplementedError):  # Bitmaps, or a broken file.
            font = FT2Font(path)
            if missing and (still_missing := _lacking(font, missing)) != missing:
                font_manager.fontManager.addfont(path)
                families.append(font.family_name)
                missing = still_missing
    return families, "".join(sorted(missing))


def _lacking(font: FT2Font, letters: frozenset[str]) -> frozenset[str]:
    return frozenset(char for char in letters if not font.get_char_index(ord(char)))


def _plainest_first(path: str) -> tuple[bool, bool, str]:
    name = os.path.basename(path).lower()
    return (
        any(word in name for word in ("bold", "italic", "oblique", "emoji")),
        "sans" not in name,
        name,
    )
