"""The one path from a table's cells to visits, whichever file or frame they came from.

Start at reader.py. visit_roles.py says why a column gets its role.
"""
