"""What a host's name stands for: one machine, perhaps with a label, or the needs of a panel."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.remedies import option
from .._parse.terms import gist
from . import vocabulary as known
from .melted import Melted
from .slips import Doubt, require_no_doubts, slips_in
from .survey import Survey
from .units import tick_in, unit_in
from .words import words

_COUNTED = re.compile(r"(\d\d?)(?:\s?[x×]\s|\s?×|\s)\s*(\S.*)")
_LABELLED = re.compile(r"(.*?\S)(?:\s*[(\[（]\s*(.+?)\s*[)\]）]|(?:,|\s[-–—])\s+(.+))")
BRACKETS = ")", "]", "）"
AS_WRITTEN = "none"


class Host(NamedTuple):
    needs: tuple[str, ...]
    label: str = ""


def hosts_of(melted: Melted, survey: Survey) -> list[Host]:
    """One for each name in the table."""
    names, aliases = melted.hosts.names, _aliases(survey)
    is_event = melted.reading.shape not in ("wide", "long") or survey.choices.start is not None
    columns = survey.having("machine", "list", "choice")
    is_of_needs = any(column.words == {"need"} for column in columns)
    if not (is_event or is_of_needs or aliases or survey.choices.known.names):
        return [Host((name,)) for name in names]
    hosts = [_aliased(name, aliases) or _host(name, names, is_of_needs, survey) for name in names]
    is_settled = [name in aliases or AS_WRITTEN in aliases for name in names]
    doubts: list[Doubt] = []
    for stem, group in _by_stem(hosts, survey).items():
        for at, label in group.items():
            if gist(stem) in survey.choices.known.names and not is_settled[at]:
                hosts[at] = Host((stem,), label)
            elif label and not is_settled[at] and _is_somebody(stem, melted, survey):
                doubts.append(Doubt(at, names[at], stem))
    needs = {need: at for at, host in reversed(list(enumerate(hosts))) for need in host.needs}
    open_needs = {
        need: at
        for need, at in needs.items()
        if not is_settled[at] and need not in aliases.values()
    }
    if is_event or is_of_needs:
        doubts = doubts or slips_in(open_needs, set(needs), survey.choices.known)
    require_no_doubts(melted, doubts)
    return hosts


def _aliases(survey: Survey) -> dict[str, str]:
    result = {}
    for given in survey.choices.aliases:
        for pair in re.split(r";\s*(?=[^;]*=)", given):
            written, _, meant = (part.strip() for part in pair.partition("="))
            if not (written and meant) and written.lower() != AS_WRITTEN:
                cause = f"{quoted(pair)} must be a name as it is written, =, and the right name"
                raise input_error(cause, at=option("alias"))
            result[written if meant else AS_WRITTEN] = meant
    return result


def _aliased(name: str, aliases: dict[str, str]) -> Host | None:
    """What "Oak (Maths)" has beyond "Oak" stays as its label."""
    if name not in aliases:
        parts = [part.strip() for part in name.split("+")]
        is_aliased = len(parts) > 1 and any(part in aliases for part in parts)
        return Host(tuple(aliases.get(part, part) for part in parts)) if is_aliased else None
    stem, label = _split(name)
    return Host((aliases[name],), label if stem == aliases[name] else "")


def _host(name: str, names: list[str], is_of_needs: bool, survey: Survey) -> Host:
    """Such as "2 Engineers + Rooms". In "Art + Design" and "3 Oaks" the signs are just text."""
    hosts = survey.choices.known
    if gist(name) in hosts.names:
        return Host((_spelt(name, survey),))
    needs: list[str] = []
    for part in (part.strip() for part in re.split(r"\s\+\s|(?<=\w)\+(?=\w)", name)):
        counted = _COUNTED.fullmatch(part)
        if (
            counted
            and gist(part) not in hosts.names
            and _is_a_pool(counted[2], is_of_needs, survey)
        ):
            needs += [_spelt(counted[2], survey)] * int(counted[1])
        else:
            needs.append(_spelt(part, survey))
    is_known = any(gist(need) in hosts.names for need in needs) or set(needs) <= set(names)
    is_panel = is_of_needs or is_known or (len(needs) > 1 and needs[0] in names)
    return Host(tuple(needs) if is_panel and needs and all(needs) else (name,))


def _is_a_pool(name: str, is_of_needs: bool, survey: Survey) -> bool:
    return is_of_needs or _spelt(name, survey) in survey.choices.known.pools


def _spelt(name: str, survey: Survey) -> str:
    """A pool is spelt as in the machines table. "1 Engineer" is one of the Engineers."""
    hosts = survey.choices.known
    if gist(name) in hosts.names and hosts.names[gist(name)] not in hosts.pools:
        return name
    forms = gist(name), f"{gist(name)}s", gist(name).removesuffix("s")
    return next((hosts.names[k] for k in forms if hosts.names.get(k) in hosts.pools), name)


def _split(name: str) -> tuple[str, str]:
    """The name and the label of "Oak (Maths)". A length or a unit is no label."""
    found = _LABELLED.fullmatch(name[:200])
    if not found or tick_in(name) or unit_in(name):
        return name, ""
    return found[1], found[2] or found[3]


def _by_stem(hosts: list[Host], survey: Survey) -> dict[str, dict[int, str]]:
    """The hosts that differ only in their labels, or whom the machines table has without one.

    Where each has just one remark in brackets, that stays part of the name.
    """
    names, groups = survey.choices.known.names, defaultdict[str, dict[int, str]](dict)
    for at, host in enumerate(hosts):
        if len(host.needs) == 1:
            stem, label = _split(host.needs[0])
            if not label or gist(host.needs[0]) not in names:
                groups[stem][at] = label
    are_labelled = any(len(group) > 1 for group in groups.values())
    result = {}
    for stem, group in groups.items():
        is_whole = hosts[min(group)].needs[0].endswith(BRACKETS) and not are_labelled
        if len(group) > 1 or (gist(stem) in names and not is_whole):
            result[stem] = group
    return result


def _is_somebody(stem: str, melted: Melted, survey: Survey) -> bool:
    """Oak (Maths) and Oak (Art) may be one teacher. "X-ray, chest" and "X-ray" are two rooms."""
    written = [name for name in melted.hosts.names if name != stem and _split(name)[0] == stem]
    labels = Counter(word for name in written for word in words(_split(name)[1]))
    if labels.keys() & known.SUBJECTS:
        return True
    side = words(melted.reading.sides[1] or "")
    is_a_person = not (known.PARTY - known.PLACE).isdisjoint(side)
    is_a_person |= not known.TITLES.isdisjoint(words(stem)[:1])
    is_a_wish = melted.reading.shape not in ("wide", "long") and known.MACHINE.isdisjoint(side)
    return all(name.endswith(BRACKETS) for name in written) and (is_a_person or is_a_wish)
