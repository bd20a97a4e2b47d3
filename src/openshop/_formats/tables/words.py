"""Headings that give a column's role away. Unknown ones work too, wherever the shape is clear."""

import re
import unicodedata

from .grid import text
from .notation import Cell

JOB = set(
    """job task order name id no nr number index item product part child kid patient person device
    class student customer sample who auftrag aufgabe kind tache enfant nom tarea trabajo pedido
    nombre paciente nino lavoro nome zadanie имя работа задача 任务 工件 作业 姓名 ジョブ""".split()  # noqa: SIM905
)
MACHINE = set(
    """machine resource station room game bench workstation equipment maschine raum ressource poste
    salle maquina puesto sala recurso macchina maszyna станок машина 机器 设备 機械""".split()  # noqa: SIM905
)
DURATION = set(
    """duration time minute min hour second length dauer zeit minuten duree temps duracion duracao
    tiempo minuto segundo durata tempo czas время минуты 时间 时长 時間""".split()  # noqa: SIM905
)
REMARK = set(
    """note comment remark description notiz bemerkung kommentar remarque commentaire nota
    comentario 备注""".split()  # noqa: SIM905
)
FILLERS = {"id", "no", "nr", "number", "name", "index", "processing", "in", "h", "sec", ""}
# These always mean a total. A name such as "Sum" or "Total hip" does only if the numbers agree.
TOTAL = {"total", "grand total", "subtotal", "sub total", "total time", "totale", "totaal"}
TOTAL |= {
    "total general",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "итого",
    "合计",
    "总计",
    "合計",
    "average",
}
PERHAPS_TOTAL = {"total", "sum", "all", "suma", "soma", "somme", "load", "insgesamt", "razem"}
TERMS = {"price": "prices", "copie": "copies", "rentable": "rentable"}


def words(cell: Cell) -> list[str]:
    """The words of a heading, without case, accents, digits or a plural s."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text(cell)[:200])
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced.casefold()))
    found = re.findall(r"[^\W\d_]+", unicodedata.normalize("NFC", bare))
    return [word if word.endswith("ss") else word.removesuffix("s") for word in found]


def means(cell: Cell, role: set[str]) -> bool:
    """With a digit, as in "Job 1", it names one of a kind and not the kind."""
    return not re.search(r"\d", text(cell)) and not role.isdisjoint(words(cell))


def means_only(cell: Cell, role: set[str]) -> bool:
    """Such as "Machine no." or "Time (min)", where "Story time" might be a machine."""
    return means(cell, role) and set(words(cell)) <= role | FILLERS


def is_total(name: str) -> bool:
    heading = re.sub(r"\(.*", "", name[:200])
    return " ".join(words(heading)) in TOTAL and not re.search(r"\d", heading)


def same_series(one: Cell, other: Cell) -> bool:
    """Whether two names are such as M1 and M2, or A and B."""
    first, second = text(one), text(other)
    if len(first) == len(second) == 1:
        return first.isalpha() and ord(second) == ord(first) + 1
    return first[-1:].isdigit() and second[-1:].isdigit() and words(one) == words(other) != []
