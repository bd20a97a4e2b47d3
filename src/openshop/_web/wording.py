"""Errors and notes in the page's terms, with a button or a field for each remedy."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import quote

from .._base.errors import printable
from .._base.messages import Message
from .._base.remedies import Dialect, Option
from .._read.edits import Edit
from .._read.sheets import source_of
from .._wording.sentences import SEARCH_LONGER
from .._write.letters import Letter
from .fields import FIELDS, TABLE_TITLES, Field, role_label

QUESTIONS = {  # By kind of message. What a table can't say is asked, and is nobody's fault.
    "no-duration": "How many minutes does a visit take?",
    "no-start": "When does the event begin?",
}
ELSEWHERE = {
    "machines": "the table of hosts or rooms",
    "jobs": "the table of people",
    "columns": "the menus above the columns",
    "role": "the menu above the column",
    "ignore": "“Not used”",
    "keep": "“Keep it” under its table",
    "alias": "a button below",
    "hours-as": "a button below",
    "now": "“Time now”",
    "day": "“Another day”",
    "missed": "the person's own page",
    "previous": "a first plan",
    "encoding": "a spreadsheet, by saving it as UTF-8",
}
HOURS_AS = {"clock": "They are times of day", "minutes": "They are minutes after the start"}
UNSEEN_SHEETS = set(map(source_of, ["Visits", "Settings", "Edits"]))  # The page's own names.
TITLES = {
    source_of("Machines"): TABLE_TITLES["machines"],
    source_of("People"): TABLE_TITLES["jobs"],
}

# The facts that call for action, the most urgent first. The others are folded away.
URGENT = [
    "Please check",
    "Minimum",
    "Rent",
    "Longer hours",
    "One more copy",
    "More money",
    "Left out",
    "Days",
]
MAX_URGENT = 3
Fact = tuple[str, str]


class Answer(NamedTuple):
    """A remedy as a setting. With a field, the planner gives the value."""

    name: str
    value: str
    label: str
    field: Field | None = None


def _words_for(setting: Option) -> str:
    field = FIELDS.get(setting.name)
    if setting.name in ("alias", "hours-as") and setting.values:  # Each answer has its own button.
        return " or ".join(f"the button “{printable(k.label)}”" for k in _answers(setting))
    if field is None:
        return ELSEWHERE.get(setting.name, f"the setting {setting.name}")
    if len(setting.values) != 1:
        return f"“{field.label}”"
    [value] = setting.values
    return f"“{field.label}: {(field.menu or {}).get(value, value)}”"


PAGE = Dialect(_words_for, {SEARCH_LONGER: "“Search longer” may find one."})


def question_for(message: Message) -> str | None:
    return QUESTIONS.get(message.kind)


def sentence(message: Message, is_under_its_table: bool = False) -> str:
    sources = () if is_under_its_table else message.sources
    said = str(
        message._replace(sources=tuple(TITLES.get(k, k) for k in sources if k not in UNSEEN_SHEETS))
    )
    return said[:1].upper() + said[1:] + ("" if said.endswith((".", "?")) else ".")


def answers_to(message: Message) -> list[Answer]:
    """A setting with several values to choose from gets one field."""
    answers: dict[object, Answer] = {}
    for way in message.remedies:
        for setting in way.options:
            for answer in _answers(setting):
                answers.setdefault(answer.field.name if answer.field else answer, answer)
    if question_for(message):  # It hides the sentence that would explain any other remedy.
        return [answer for answer in answers.values() if answer.field]
    return list(answers.values())


def _answers(setting: Option) -> Iterator[Answer]:
    name, field = setting.name, FIELDS.get(setting.name)
    if name == "role":
        for value in setting.values:
            yield Answer(name, value, f"It is: {role_label(value.rpartition('=')[2])}")
    elif name in ("ignore", "keep"):
        for value in setting.values:
            yield Answer(name, value, "Leave it out" if name == "ignore" else "Keep it")
    elif name == "hours-as":
        for value in setting.values:
            yield Answer(name, value, HOURS_AS[value])
    elif name == "alias":
        for value in setting.values:
            meant = value.rpartition("=")[2]
            yes = f"It is {meant}" if value.count("=") == 1 else "Yes, they are"
            yield Answer(name, value, yes if "=" in value else "They are different")
    elif field and setting.is_unwanted:
        yield Answer(name, "", f"Clear “{field.label}”")
    elif field and field.is_switch:
        yield Answer(name, "yes", field.label)
    elif field:
        yield Answer(name, setting.values[0] if setting.values else "", field.label, field)


def split_facts(facts: Sequence[Fact]) -> tuple[list[Fact], list[Fact]]:
    """The changes have a place of their own on the page."""
    urgent = [fact for heading in URGENT for fact in facts if fact[0] == heading][:MAX_URGENT]
    return urgent, [fact for fact in facts if fact not in urgent and fact[0] != "Changes"]


def edit_in_words(edit: Edit) -> str:
    who = printable(" with ".join(filter(None, [edit.job, edit.machine])))
    said = {"fix": f"fixed at {edit.value}", "drop": "dropped", "absent": "absent"}
    return f"{who}: {printable(said.get(edit.action, edit.value or 'any time'))}"


def mailto(letter: Letter) -> str:
    """Every part is quoted, so no name or address can add a field of its own."""
    parts = letter.subject(), letter.body().replace("\n", "\r\n")
    subject, body = (quote(part, safe="", errors="replace") for part in parts)
    return f"mailto:{quote(letter.email, safe='@', errors='replace')}?subject={subject}&body={body}"
