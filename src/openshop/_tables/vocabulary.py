"""Words that give a row's or column's role away. Unknown ones are judged by their cells.

Each is written as `words.words` gives it: in lower case, with no accent and no plural s.
"""


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


IDENTIFIER = _set(
    """id no nr num number nummer numero index code key ref mrn номер 编号 序号 番号"""
)
NAME = _set("name nom nombre nome naam namn imie имя фио 姓名 名前 氏名")
NAME_PART = _set(
    """first last given family middle surname forename firstname lastname vorname nachname
    familienname prenom famille apellido cognome sobrenome voornaam achternaam nazwisko
    фамилия 姓 名"""
)
JOB = NAME | _set(
    """job task order id no nr number index item product part child kid patient person
    device class student customer sample who auftrag aufgabe kind tache enfant tarea trabajo
    pedido paciente nino lavoro zadanie работа задача 任务 工件 作业 ジョブ pupil parent candidate
    visitor guest client people participant schuler eleve alumno paziente pacjent пациент
    患者"""
)
MACHINE = _set(
    """machine resource station room game bench workstation equipment maschine raum
    ressource poste salle maquina puesto sala recurso macchina maszyna станок машина 机器 设备
    機械"""
)
# These head names, but don't say whether of jobs or of machines.
PARTY = _set(
    """teacher doctor interviewer examiner tutor team group lehrer lehrerin klasse arzt
    host staff professor faculty employer company mentor advisor adviser counsellor coach
    docenten lehrkraft leraar prof judge therapist recruiter insegnante professore medecin medico
    eltern professeur enseignant classe profesor clase grupo docente nauczyciel klasa
    учитель класс 教师 班级"""
)
DURATION = _set(
    """duration time minute min hour second length dauer zeit minuten duree temp duracion
    duracao tiempo minuto segundo durata tempo cza время минуты 时间 时长 時間 分钟 lesson period
    slot stunden stunde heure hora minuti ore duur minuty уроки часы"""
)
FILLER = IDENTIFIER | NAME | _set("processing in h hr sec mm ss hh of de en the full") | {""}
REMARK = _set(
    """note comment remark description notiz notizen bemerkung kommentar remarque
    commentaire nota comentario uwagi примечание 备注 備考"""
)
# Details of a person or an order, by the cells that they can have.
LONG_NUMBER = _set(
    """phone telephone tel mobile fax zip postcode postal telefon plz telefono telefone telefoon
    телефон 电话 電話"""
)
TEXT_ONLY = _set("email mail address")
CODE = _set("sex gender")
AGE = _set("age alter edad eta idade leeftijd wiek возраст 年龄 年齢")
YEAR = _set("year born birth jahr jahrgang geburtsjahr annee ano")
DATE = _set("birthday dob geburtsdatum date datum fecha data дата 日期")
RANK = _set(
    """priority prio rank prioritat priorite prioridad priorita prioridade prioriteit priorytet
    приоритет 优先级 優先度"""
)
ANY_NUMBER = _set(
    """day due deadline price cost fee quantity qty count score prei kosten menge anzahl prix cout
    quantite precio coste cantidad prezzo цена"""
)
NOT_WORK = LONG_NUMBER | TEXT_ONLY | CODE | AGE | YEAR | DATE | RANK | ANY_NUMBER
PLACE = _set(  # Beside several machines, these say where a job belongs.
    """room class group team ward bed floor grade dept department zimmer raum klasse gruppe chambre
    salle classe groupe sala grupo clase класс палата 班级"""
)
PRICE = _set(
    """price cost fee rate prei kosten miete prix cout tarif precio coste costo prezzo preco
    prij cena цена стоимость 价格 费用 価格 料金"""
)
COPIES = _set(
    """copie copy owned count quantity qty capacity staff anzahl raume personal kapazitat
    exemplaire cantidad количество 数量 台数"""
)
RENTABLE = _set("rentable rent hire extra additional spare mietbar")
AFTER = _set("after nach apre despue")
HOURS = _set("""hour availability available open opening zeiten offnungszeiten horaire horario""")
FROM = _set(
    """from arrival arrive open opening start begin earliest von ab ankunft beginn arrivee debut
    vanaf dalle llegada desde inicio arrivo chegada aankomst приход прибытие 到达 到着"""
)
UNTIL = _set(
    """until till to departure depart leave close closing end finish latest bi ende abfahrt fin
    tot alle jusqu salida hasta partenza vertrek уход 离开"""
)
TOTAL = _set(
    """total subtotal sum average avg mean median totale totaal totaux subtotale summe
    gesamt gesamtsumme zwischensumme gesamtergebni ergebni insgesamt mittelwert durchschnitt
    somme moyenne suma soma somma promedio gemiddelde razem srednia summa totalt celkem
    toplam yhteensa osszesen итого итог всего сумма среднее
    合计 总计 小计 平均 合計 小計 総計 합계"""
)
MEAN = _set(
    """average avg mean median mittelwert durchschnitt moyenne promedio gemiddelde srednia
    среднее 平均"""
)
# Beside one of TOTAL, these still make a total. With other words, as in "Total hip", it takes
# numbers that agree.
TOTAL_FILLER = _set("grand sub general overall per all sou load work row column")
PERHAPS_TOTAL = TOTAL | _set("all load")
TICKS = _set("x ✓ ✔ ✔️ ☑ ☒ ✗ ✘ ✅ √ × ○ ● • * y yes true ja oui si sí sì sim tak да 是")
TICKS |= _set("ok checked selected wahr vrai verdadero vero ano igen kyllä evet так はい 예 ☑️ 👍")
TICKS |= {"yes please", "yes, please"}
NO_TICKS = _set("n no false nein non não nie нет 否 ☐")
NO_TICKS |= _set("unchecked falsch faux falso nee nej nei ne nem ei hayır ні いいえ 아니요 ❌")
NO_TICKS |= {"no thanks", "no, thanks", "no thank you", "not selected", "unknown"}
MAYBE = _set(
    "maybe perhaps possibly (ok) (yes) ifneedbe vielleicht peut-être quizás forse misschien"
)
MAYBE |= {"if need be", "if possible", "not sure", "tal vez"}
TIME = _set("time zeit heure hora время 时间 時間")  # Each may mean a duration, or a time of day.
AWAY = _set(
    """not unavailable unavailability cannot except busy away absent break lunch pause blocked
    closed nicht abwesend indisponible"""
)
# A form's own columns, and its questions.
SUBMITTED = _set(
    """timestamp submitted submission completion completed modified created recorded zeitstempel
    fertigstellungszeit horodateur horodatage marca carimbo tijdstempel отметка"""
)
CONSENT = _set(
    """consent agree accept confirm privacy gdpr permission einwilligung einverstanden datenschutz
    consentement accepte acepto consentimiento"""
)
CHOICE = _set(
    """choice preference pref pick option wish rank priority wunsch wahl erstwunsch zweitwunsch
    drittwunsch choix voeu vœu opcion preferencia eleccion scelta keuze escolha opcao выбор 志愿
    希望 志望"""
)
ORDINALS = [
    _set("first top erste erster erstwunsch premier primera primeira prima eerste"),
    _set("second zweite zweiter zweitwunsch deuxieme segunda seconda tweede"),
    _set("third dritte dritter drittwunsch troisieme tercera terceira terza derde"),
    _set("fourth vierte vierter quatrieme cuarta quarta vierde"),
    *map(_set, ["fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]),
]
FIXED = _set("at fixed appointment booked pinned um fest termin")
ROOM = _set("room table desk office location venue raum zimmer ort salle bureau sala aula lokaal")
DAY = _set("day date weekday tag datum jour dia fecha")
# What may stand beside a duration's word without changing its sense.
VISIT = _set(
    """visit appointment meeting session interview consultation exam test scan treatment service
    talk conference per each a default usual standard typical average needed"""
)
NO_KIND = _set("who what where which with people source destination target email")
YOU = _set("you your sie ihr ihre vou votre usted")
NONE = _set("no none nobody kein keine keiner niemand aucun ninguno nadie")
WHEN = _set("when available availability wann quand cuando")
NAMES = JOB | MACHINE | PARTY
ASKING = _set("see meet visit book speak talk attend select choose")
PARENT = _set(
    """parent guardian carer caregiver family mother father mum mom dad eltern elternteil familie
    erziehungsberechtigte mutter vater famille responsable padre madre familia ouder genitore
    родитель 家长 保護者"""
)
CHILD = _set(
    """child children kid son daughter pupil student learner kind kinde schuler schulerin enfant
    eleve nino nina hijo hija alumno alumna leerling bambino figlio ребенок 孩子 学生 生徒"""
)
# Two people of one name are told apart by these.
CLASS = _set(
    """class form grade year homeroom section school klasse jahrgang schule classe ecole clase curso
    escuela klas classroom registration класс 班级 クラス 組 学年"""
)
AVOIDED = _set("conflict avoid exclude excluded recuse befangen")
ABOUT = _set("about subject topic regarding thema fach matiere sujet asignatura tema")
TOPIC = _set("about discuss topic concern anything why describe explain reason question")
SUBJECTS = _set(  # Of a school. After a name and a comma, one of them is no second host.
    """math mathematic english science physic chemistry biology history geography art music drama
    french german spanish latin pe sport computing ict re economic business technology deutsch
    englisch mathe mathematik physik chemie biologie geschichte kunst musik"""
)
TITLES = _set("mr m ms miss mx dr prof professor sir herr frau mme mlle sr sra")
# Headings of details that are surnames too, and those that no host has even above ticks.
SURNAMES = _set("price ward day fee close till key mean alter zimmer sala salle prix ende")
NO_HOST = LONG_NUMBER | TEXT_ONLY | CODE | RANK | REMARK | _set("total subtotal")
