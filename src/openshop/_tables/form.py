"""Guesses for what a sign-up form adds to the questions that matter."""

import re

from . import vocabulary as known
from .clues import holds_timestamps
from .details import beside_the_names
from .fit import part_of_hours
from .grid import text
from .notation import looks_numeric
from .profile import Profile
from .survey import Survey
from .words import is_identifier, is_question, means, ordinal_in, words

_QUIZ = re.compile(r"(?i)(points|feedback) - .*|total (points|score)|quiz feedback|score|language")
_QUALTRICS = re.compile(
    r"(?i)(start|end|recorded) ?date|status|response ?(type|id)|ip ?address|progress|finished"
    r"|duration \(in seconds\)|external ?(data )?reference|location ?l(at|ong)itude|q_\w+"
    r"|distribution ?channel|user ?language"
)


def timestamp(survey: Survey) -> list[Profile]:
    """Of a start, a completion and a last change, the completion."""
    stamps = _stamps(survey)
    return stamps[-1:] if len(stamps) < 3 else stamps[1:2]


def _stamps(survey: Survey) -> list[Profile]:
    """A time of arrival may have a date too, but it has no seconds and no time of completion."""
    free = [*survey.having("timestamp"), *survey.free()]
    said = [k for k in free if k.says(known.SUBMITTED) and _could_be_stamps(k)]
    starts = [k for k in free if said and k.says_only({"start", "startzeit"}, known.TIME)]
    stamps = [
        k for k in free if k in said or (k in starts and _could_be_stamps(k)) or _has_stamps(k)
    ]
    others = [k for k in survey.columns[:50] if k not in stamps]
    has_names = any(k.has_names or k.says(known.NAMES) for k in others)
    return stamps if len(others) > 1 and has_names else []


def _could_be_stamps(column: Profile) -> bool:
    pattern = r"\d:\d\d|\d[-/.]\d+[-/.]\d|^\d{5,}"
    return bool(column.texts) and all(re.search(pattern, cell) for cell in column.texts)


def _has_stamps(column: Profile) -> bool:
    if not holds_timestamps(column.column) or column.says_only(known.FIXED, known.TIME):
        return False
    is_of_the_event = part_of_hours(column.column) or column.says_only(known.TIME | known.WHEN)
    time = r"\d:\d\d:(?!00)\d\d" if is_of_the_event else r"\d:\d\d"
    return any(re.search(time, cell) for cell in column.texts)


def own_columns(survey: Survey) -> list[Profile]:
    """Further timestamps, the points of a quiz, and what Qualtrics records of each answer."""
    recorded = [k for k in survey.free() if _QUALTRICS.fullmatch(k.heading)]
    is_qualtrics = len(recorded) > 3 or any("seconds" in k.heading for k in recorded)
    if not survey.is_form:
        return recorded if len(recorded) > 3 else []
    stamps = _stamps(survey)
    return [
        k
        for k in survey.free()
        if k in stamps
        or (is_qualtrics and k in recorded)
        or (_QUIZ.fullmatch(k.heading) and not k.has_ticks)
        or _is_unfilled(k)
    ]


def _is_unfilled(column: Profile) -> bool:
    """A form has a name and an address even where it doesn't know them."""
    cells = {cell.lower()[:5] for cell in column.texts}
    return cells <= {"anony", "anoni", "anóni"} and column.says(known.NAME | known.TEXT_ONLY)


def links(survey: Survey) -> list[Profile]:
    """Unless nothing else is left for the two sides: the jobs may well be files."""
    found = [
        k
        for k in _but_the_first(survey)
        if (k.has_links and not k.has_known_hosts and not k.says_only(known.NAMES))
        or ("upload" in k.words and k.is_question)
    ]
    others = [k for k in survey.free() if k not in found and not k.says(known.DURATION)]
    return found if len(others) > 1 else []


def consent(survey: Survey) -> list[Profile]:
    """In a clinic's own table, "Consent" is a station."""
    found = []
    for column in _but_the_first(survey):
        if any(looks_numeric(cell) and text(cell) not in ("0", "1") for cell in column.sample):
            continue
        said, is_ticked = words(column.heading), column.has_ticks or column.has_counts
        is_sentence = len(said) > 2 and said[0] in ("i", "we", "ich") and is_ticked
        is_asked = column.says(known.CONSENT) and (survey.is_form or column.is_question)
        is_given = bool(column.texts) and all(means(k, known.CONSENT) for k in column.texts)
        if is_sentence or is_asked or (is_given and survey.is_form):
            found.append(column)
    return found


def free_text(survey: Survey) -> list[Profile]:
    """Such as "Notes", or "What would you like to talk about?"."""
    found = []
    for column in beside_the_names(survey):
        is_text = column.has_names or not column.sample
        is_open = survey.is_form or column.is_question
        if not is_text or (column.has_known_hosts and not column.says(known.REMARK)):
            continue
        names_hosts = column.says({"who", "whom", "which", "workshop", "session"})
        if (
            column.says_only(known.REMARK)
            or (survey.is_form and column.says(known.REMARK))
            or (is_open and len(column.words) > 1 and column.says(known.TOPIC) and not names_hosts)
            or (is_open and column.has_sentences and not names_hosts and _is_unnamed(column))
        ):
            found.append(column)
    return found


def _is_unnamed(column: Profile) -> bool:
    return not (ordinal_in(column.heading) or column.says(known.NAMES | known.CHOICE))


def other_questions(survey: Survey) -> list[Profile]:
    """Among ticks under plain names: ticks under a question, and a column of counts."""
    ticked = [k for k in _but_the_first(survey) if k.has_ticks] + survey.having("work")
    has_plain_ticks = any(not is_question(k.heading) for k in ticked)
    found = []
    for column in _but_the_first(survey) if ticked else ():
        if column.has_ticks:
            is_aside = survey.is_form or column.says(known.YOU)
            if has_plain_ticks and column.is_question and is_aside:
                found.append(column)
        elif _answers_with_a_count(column, survey) and any(k.has_ticks for k in ticked):
            found.append(column)
    return found


def _answers_with_a_count(column: Profile, survey: Survey) -> bool:
    is_asked = survey.is_form or "?" in column.heading
    if not is_asked or survey.choices.has_ranks or column.unit or is_identifier(column.heading):
        return False
    return column.has_counts and bool((column.column.numbers > 1).any())


def _but_the_first(survey: Survey) -> list[Profile]:
    return [column for column in survey.free() if column is not survey.columns[0]]
