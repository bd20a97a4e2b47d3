"""What the writers of plans and their readers agree on."""

import re

PLAN_FORMAT = "openshop-plan/1"
PLAN_FORMAT_2 = "openshop-plan/2"  # With listed visits, rests or listed days.
REST = "rest"  # Stands in place of a visit's number in the rows of a CSV file.
FIELDS = ["job", "machine", "copy", "start", "duration"]

# A spreadsheet would run these as formulas, so they get an apostrophe in front. So does a name
# that looks guarded already, and then taking one apostrophe off is always right.
NEEDS_GUARD = re.compile(r"'*(\s*[-=+@＝＋－＠]|[\t\r\n])")
