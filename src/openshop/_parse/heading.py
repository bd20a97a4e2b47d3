"""The event's name and its time zone, which only the outputs use."""

from contextlib import suppress
from functools import cache

from .._base.errors import InputError, quoted
from .terms import nearest

FOR_OUTPUTS = "title", "time_zone"
MISSPELT = 0.8


def parse_title(given: object) -> str | None:
    if given is None:
        return None
    if type(given) is not int and not isinstance(given, str):
        raise InputError(f"title: expected the event's name as text, not {type(given).__name__}")
    return " ".join(str(given).split()) or None


def parse_time_zone(given: object) -> str | None:
    """The name as the time zone database spells it. A `ZoneInfo` gives its own."""
    name = "" if given is None else str(given).strip()
    if not name:
        return None
    from zoneinfo import ZoneInfo

    # The list comes first: where file names ignore case, `ZoneInfo` keeps any spelling.
    zones, wanted = _zones(), name.casefold().replace(" ", "_")
    if wanted in zones:
        return zones[wanted]
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name).key
    if not zones:
        raise InputError("time zone: this computer has no list of them; run `pip install tzdata`")
    known = {key.rpartition("/")[2]: zone for key, zone in zones.items()} | zones
    meant = nearest(wanted, list(known), MISSPELT)
    way = f"the nearest is {quoted(known[meant])}" if meant else "use one such as Europe/London"
    raise InputError(f"there is no time zone {quoted(name)}; {way}")


@cache
def _zones() -> dict[str, str]:
    from zoneinfo import available_timezones

    return {zone.casefold(): zone for zone in sorted(available_timezones())}
