"""Labels that were corrected after the plan went out, such as a child's name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from .._base.errors import quoted
from .._base.notes import note
from .._model.instance import Instance
from .._model.previous import Issued
from .terms import gist, nearest

CORRECTED = 0.8  # The least likeness of a name to the one that it corrects.
MAX_COMPARISONS = 200_000
SHORTEST_STEM = 2  # Letters, as in Jo for Joanna.

Hosts = dict[str, set[str]]  # By label.


def with_present_labels(issued: Issued, instance: Instance) -> Issued:
    """Its jobs and machines have their present names already."""
    assert issued.record
    meant = {(job, old): new for job, old, new in _corrections(issued, instance)}
    if not meant:
        return issued

    def present(job: str | None, about: str | None) -> str | None:
        return meant.get((job or "", about or ""), about)

    told = [k._replace(about=present(k.job, k.about)) for k in issued.record.entries]
    return issued._replace(
        entries=[k._replace(about=present(k.job, k.about)) for k in issued.entries],
        record=issued.record._replace(entries=told),
    )


def marks(name: str) -> list[str]:
    """Its numbers and single letters. Round 2 is no correction of Round 1."""
    return re.findall(r"\d+|\b\w\b", name)


def _corrections(issued: Issued, instance: Instance) -> Iterator[tuple[str, str, str]]:
    """Each as the job, the label that is gone and the one that is new."""
    assert issued.record
    had, asks = (defaultdict[str, Hosts](dict) for _ in range(2))
    for told in issued.record.visits():
        if told.about:
            had[told.job or ""].setdefault(told.about, set()).update(told.machines)
    for visit in instance.visits() if had else ():
        if visit.about:
            hosts = asks[instance.jobs[visit.job]].setdefault(visit.about, set())
            hosts.update(instance.machines[k] for n in visit.needs for k in instance.members(n))
    for job, before in had.items():
        gone = {label: hosts for label, hosts in before.items() if label not in asks[job]}
        added = {label: hosts for label, hosts in asks[job].items() if label not in before}
        if len(gone) * len(added) > MAX_COMPARISONS:
            continue
        meant = _paired(gone, added)
        for old, new in meant.items():
            note(
                f"took {quoted(new)} to be the same as {quoted(old)} in the previous plan, "
                f"for the visits of {quoted(job)}"
            )
            yield job, old, new
        if instance.listed is None:
            _note_replaced(job, {k: gone[k] for k in gone if k not in meant}, added)


def _paired(gone: Mapping[str, set[str]], added: Mapping[str, set[str]]) -> dict[str, str]:
    """With nearly one name, and asking for the same. Neither may have a second such partner."""
    pairs = [
        (old, new)
        for old in gone
        for new in added
        if gone[old] <= added[new] and _is_corrected(old, new)
    ]
    uses = Counter(label for pair in pairs for label in pair)
    return {old: new for old, new in pairs if uses[old] == uses[new] == 1}


def _is_corrected(old: str, new: str) -> bool:
    """By the words that differ, since a surname makes any two siblings look alike."""
    before, after = (re.findall(r"[^\s,()]+", label.casefold()) for label in (old, new))
    lost = gist("".join(word for word in before if word not in after))
    gained = gist("".join(word for word in after if word not in before))
    if not (lost and gained):  # Cal is now Cal Costa.
        return True
    if marks(old.casefold()) != marks(new.casefold()):
        return False
    short, long = sorted((lost, gained), key=len)
    is_shortened = len(short) >= SHORTEST_STEM and long.startswith(short)
    return is_shortened or nearest(lost, [gained], CORRECTED) is not None


def _note_replaced(job: str, gone: Mapping[str, set[str]], added: Mapping[str, set[str]]) -> None:
    """In a matrix a visit is known by its job and its machine, whatever its label."""
    for old, hosts in gone.items():
        for new in (label for label in added if hosts & added[label]):
            note(
                f"visits of {quoted(job)} that were about {quoted(old)} are now about "
                f"{quoted(new)}, which counts as no change",
                "tell their hosts if they need to know",
            )
