"""Small events for the page's tests, each brought as a planner would bring it."""

from tests.web.planner import Planner

PEOPLE = ["Annabel Reed", "Bogdan Marsh", "Cynthia Vale", "Dimitri Holt", "Eleanor Finch"]
PEOPLE += ["Farid Stone", "Gudrun Pike"]
SIGN_UPS = [
    "Parent,Email,Teachers",
    'Annabel Reed,reed@example.org,"Oak, Elm, Ash"',
    'Bogdan Marsh,marsh@example.org,"Oak, Elm"',
    'Cynthia Vale,vale@example.org,"Oak, Ash"',
    "Dimitri Holt,holt@example.org,Oak",
    'Eleanor Finch,finch@example.org,"Elm, Oak"',
    'Farid Stone,stone@example.org,"Oak, Ash"',
]
TEACHERS = "Teacher,Room,Hours\nOak,R1,17:00-17:50\nElm,R2,\nAsh,R3,\n"
FAMILIES = [
    "Parent,Child,Teacher,Times",
    "Annabel Reed,Mia,Oak,1",
    "Annabel Reed,Leo,Oak,1",
    "Annabel Reed,Leo,Advisers,1",
    "Bogdan Marsh,Ivy,Oak,2",
    "Bogdan Marsh,Ivy,Elm,1",
    "Cynthia Vale,Max,Advisers,2",
    "Dimitri Holt,Una,Advisers,1",
    "Dimitri Holt,Una,Elm,1",
]
STAFF = """Teacher,Room,Pool,Break,Break between
Oak,R1,,10,17:10-17:40
Elm,R2,,,
Ash,R3,Advisers,,
Fir,R4,Advisers,,
Yew,R5,Advisers,,
"""


def evening(folder=None):
    """Oak has time for five of six requests."""
    times = {"date": "2027-03-09", "start": "17:00", "end": "18:10", "duration": "10"}
    planner = Planner.pasting("\n".join(SIGN_UPS), folder, optional="yes", **times)
    planner.do("table", kind="machines", cells=TEACHERS)
    planner.do("plan")
    return planner


def two_days(folder=None):
    """With siblings, a pool, visits that are alike, and a rest."""
    times = {"date": "2027-03-09", "start": "17:00", "end": "17:50", "duration": "10"}
    times |= {"day-date": "2027-03-10", "day-start": "", "day-end": ""}
    planner = Planner.pasting("\n".join(FAMILIES), folder, **times)
    planner.do("table", kind="machines", cells=STAFF)
    planner.do("plan")
    return planner
