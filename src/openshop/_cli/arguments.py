"""The command line."""

import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from functools import partial
from typing import Any, NoReturn

from .. import __version__
from .._base.errors import printable
from .._parse.rules import OPTIONS
from .._read.options import FORMATS, HOURS_AS
from .._solvers.options import IS_COMPILED
from .._solvers.or_tools import HAS_OR_TOOLS
from .exits import BAD_INPUT, FAILED

EXAMPLES = """examples:
  openshop serve
  openshop solve < contest.in
  openshop solve party.csv --machines prices.csv --budget 60 -o plan.html
  openshop curve party.csv --machines prices.csv
  openshop check contest.in contest.out"""
CHECK_CODES = """exit codes, as in testlib:
  0 accepted, 1 wrong answer, 2 the answer can't be read,
  3 the problem can't be read or the jury's answer is wrong"""


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A fixed width spares an import. An abbreviation would break when an option is added.
        layout = partial(RawDescriptionHelpFormatter, width=80, max_help_position=26)
        super().__init__(formatter_class=layout, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        # To a judge, 2 would blame the answer.
        code = FAILED if self.prog.endswith("check") else BAD_INPUT
        self.exit(code, f"{self.prog}: {printable(message)}\nSee `{self.prog} --help`.\n")


def parse(words: list[str]) -> Namespace:
    commands = {
        "solve": ("find the shortest plan, and the cheapest rental for it", _add_solve),
        "curve": ("list every point where more money buys an earlier finish", _add_curve),
        "check": ("verify an answer, independently of the solver", _add_check),
        "read": ("show how each row and column of the tables is read", _add_read),
        "serve": ("open the page for planners in a browser", _add_serve),
        "bundle": ("print one Python file to submit to a contest judge", lambda _: None),
    }
    if words and words[0] in commands:  # Only a parser of its own lets options stand anywhere.
        summary, add_arguments = commands[words[0]]
        parser = _Parser(prog=f"openshop {words[0]}", description=f"{summary.capitalize()}.")
        add_arguments(parser)
        parse_words = (
            parser.parse_known_args if "--" in words else parser.parse_known_intermixed_args
        )
        arguments, unknown = parse_words(words[1:], Namespace(command=words[0]))
        if unknown:
            parser.error(f"unknown arguments: {' '.join(unknown)}")
        return arguments
    description = "The shortest timetable for jobs on shared machines, and what to rent for it."
    parser = _Parser(prog="openshop", description=description, epilog=EXAMPLES)
    engine = "compiled" if IS_COMPILED else "interpreted"
    engine += "" if HAS_OR_TOOLS else ", without OR-Tools"
    parser.add_argument("--version", action="version", version=f"openshop {__version__} ({engine})")
    listing = parser.add_subparsers(metavar="COMMAND")
    for name, (summary, _) in commands.items():
        listing.add_parser(name, help=summary)
    parser.parse_args(words)
    parser.print_help(sys.stderr)
    raise SystemExit(BAD_INPUT)


def _add_solve(parser: ArgumentParser) -> None:
    _add_file(parser)
    _add_goal(parser)
    _add_search(parser)
    parser.add_argument(
        "--rounds", action="store_true", help="change pairings all at once, and as seldom as can be"
    )
    add = parser.add_argument_group("the result").add_argument
    add("--to", choices=["text", "contest", "json", "csv"], help="the format of standard output")
    _add_output(add, ".html, .xlsx, .json, .csv, .png, .svg, .pdf, .txt, .ics, .zip or .ans")
    add("--chart", choices=["machines", "jobs", "both"], default="both", help="what an image shows")
    _add_reading(parser)


def _add_curve(parser: ArgumentParser) -> None:
    _add_file(parser)
    parser.add_argument(
        "--budget", metavar="B", help="has no effect: the curve covers every budget"
    )
    _add_search(parser)
    add = parser.add_argument_group("the result").add_argument
    add(
        "--to",
        choices=["text", "json", "csv"],
        default="text",
        help="the format of standard output",
    )
    _add_output(add, ".json, .csv, .png, .svg, .pdf or .txt")
    _add_reading(parser)


def _add_check(parser: ArgumentParser) -> None:
    parser.epilog = CHECK_CODES
    parser.add_argument("file", metavar="FILE", help="the problem")
    parser.add_argument(
        "answer", metavar="ANSWER", help="in the contest format, JSON, CSV or a workbook"
    )
    parser.add_argument("jury", metavar="JURY", nargs="?", help="the jury's answer, also checked")
    parser.add_argument("report", metavar="REPORT", nargs="?", help="a file for the verdict")
    _add_goal(parser)
    _add_reading(parser)


def _add_read(parser: ArgumentParser) -> None:
    _add_file(parser)
    parser.add_argument("--budget", metavar="B", help="has no effect on the reading")
    _add_reading(parser)


def _add_serve(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", help="a table or a saved workbook to begin with")
    add("--port", metavar="N", type=int, help="0 picks a free one (default: 8737, if it is free)")
    add("--data", metavar="DIR", help="where the events are kept (default: your data folder)")
    add("--no-browser", action="store_true", help="only print the address")


def _add_file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", default="-", help="the problem (default: standard input)"
    )


def _add_goal(parser: ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--budget", metavar="B", help="the most to spend on rentals (default: the file's, or 0)")
    add("--deadline", metavar="T", help="spend the least that finishes by then")
    add = parser.add_argument_group("planning again").add_argument
    add(
        "--previous",
        metavar="FILE",
        help="the plan that has gone out, to change as little as can be",
    )
    add(
        "--now",
        metavar="TIME",
        help="visits that began before this stay, and none starts before it",
    )
    add(
        "--missed",
        metavar="NAME",
        action="append",
        help='their visits before --now didn\'t take place; or "JOB,MACHINE" for one; repeatable',
    )


def _add_search(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--effort", metavar="N", help="scales every search; the default is 1, and 0 turns them off")
    add("--seed", metavar="N", type=int, default=0, help="another seed gives another plan")
    add("--time-limit", metavar="SECONDS", help="search until then, or until all is proven")
    add("--workers", metavar="N", help="the most cores to use (default: all)")


def _add_rules(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the day and its rules").add_argument
    add("--start", metavar="TIME", help="when the day begins; durations are then minutes")
    add(
        "--break",
        metavar="FROM-TO",
        dest="breaks",
        action="append",
        help="a daily pause for everyone, such as 12:00-13:00; repeatable",
    )
    add(
        "--no-interruptions",
        dest="interruptible",
        action="store_false",
        default=None,
        help="keep each visit whole; any rule implies this",
    )
    add("--date", metavar="DATE", help="the day of the start, such as 2027-03-09, for calendars")
    add(
        "--day",
        metavar="DAY",
        dest="days",
        action="append",
        help='such as "2027-03-09 16:00-19:30", in place of --start, --end and --date; repeatable',
    )
    add("--time-zone", metavar="ZONE", help="such as Europe/London, for calendars")
    add("--title", metavar="NAME", help="the event's name (default: the file's name)")
    add("--optional", action="store_true", help="plan what fits, and leave out the rest")
    add(
        "--never-the-same",
        metavar="COLUMN",
        action="append",
        help="no pool gives a job a member with the same value in this column; repeatable",
    )
    add(
        "--same-member",
        metavar="POOL",
        action="append",
        help="a job gets the same member of this pool each time; repeatable",
    )
    for rule in OPTIONS:
        action = "append" if rule.each else "store"
        add(rule.option, metavar=rule.metavar, help=rule.help, action=action, type=rule.each or str)


def _add_output(add: Any, extensions: str) -> None:
    add(
        "-o",
        "--output",
        metavar="PATH",
        action="append",
        default=[],
        help=f"also save it as {extensions}; repeatable",
    )


def _add_reading(parser: ArgumentParser) -> None:
    _add_rules(parser)
    add = parser.add_argument_group("reading the problem").add_argument
    add(
        "--machines",
        metavar="FILE",
        help="a table of each machine's price, copies, pools and rules",
    )
    add("--jobs", metavar="FILE", help="a table of each job's hours, rules and details")
    add("--duration", metavar="T", help="the time of a tick, or of a pair with none")
    add(
        "--ranks", action="store_true", help="the table's numbers are ranks, with 1 the most wanted"
    )
    add(
        "--role",
        metavar="HEADING=ROLE",
        dest="roles",
        action="append",
        help="say what a column is, in any table; `openshop read` lists the roles; repeatable",
    )
    add("--ignore", metavar="NAME", action="append", help="leave out a row or column; repeatable")
    add("--keep", metavar="NAME", action="append", help="take a row or column as work; repeatable")
    add(
        "--alias",
        metavar="NAME=MACHINE",
        dest="aliases",
        action="append",
        help="say which machine a name in the visits means; repeatable",
    )
    add("--hours-as", choices=HOURS_AS, help="how to read a table's hours such as 5-6")
    add("--transpose", action="store_true", help="the machines are down the side")
    add("--from", metavar="FORMAT", dest="format", choices=FORMATS, help=", ".join(FORMATS))
    add("--select", metavar="K", help="which instance or sheet, by number or name")
    add("--step", metavar="S", help="round durations up to multiples of this")
    add("--columns", metavar="J,M,D", help="the job, machine and duration columns of a long table")
    add("--decimal", metavar="MARK", help="point or comma, where 1,234 could be read both ways")
    add("--encoding", metavar="NAME", help="such as cp1250, where the file is not Unicode")
