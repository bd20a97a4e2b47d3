"""What a valid plan grants and changes, and what it could still take."""

from collections import Counter
from collections.abc import Iterator

from .._base.errors import counted
from .._base.phrases import in_words
from .._model.previous import Previous
from .vacancies import Vacancies
from .visits import Visits


def findings(visits: Visits) -> Iterator[str]:
    answer, present = visits.answer, {stay.visit for stay in visits.all}
    requests = [at for at, visit in enumerate(visits.terms) if visit.rank]
    left_out = [at for at in requests if at not in present]
    if requests:
        yield f"it grants {len(requests) - len(left_out):,} of {counted(len(requests), 'request')}"
    if requests or visits.rules.min_visitors:
        yield f"the shortfall is {_shortfall(visits):,}"
    if answer.previous:
        lost = len(answer.previous.bookings.keys() - present)
        moved = _moved(visits, answer.previous)
        yield f"of the previous visits it loses {lost:,} and moves {moved:,}"
    if left_out:
        addable = [
            f"{visits.name(stay.visit, stay.machines)} at {answer.time(stay.start)}"
            for stay in map(Vacancies(visits).first_for, left_out)
            if stay
        ]
        yield f"{in_words(addable, 10) or 'no other request'} could still be added"


def _shortfall(visits: Visits) -> int:
    rules, asked = visits.rules, Counter(visit.job for visit in visits.terms)
    lacks = [
        min(count, rules.min_visits.get(job, 1)) - len(visits.of_job.get(job, ()))
        for job, count in asked.items()
    ]
    lacks += [least - len(visits.of_machine.get(k, ())) for k, least in rules.min_visitors.items()]
    return sum(count for count in lacks if count > 0)


def _moved(visits: Visits, previous: Previous) -> int:
    """To another time or another machine."""
    moved = 0
    for stay in visits.to_come:
        if booking := previous.bookings.get(stay.visit):
            has_others = booking.machines and set(booking.machines) != set(stay.machines)
            if stay.start != booking.start or has_others:
                moved += 1
    return moved
