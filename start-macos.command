#!/bin/sh
# Double-click this file to open openshop's page. The first time, it sets openshop up.
PATH="$PATH:/usr/local/bin:/opt/homebrew/bin"

# OR-Tools comes late for the newest Python, so that is tried last.
for name in python3.14 python3.13 python3.12 python3.11 python3; do
    python=$(command -v "$name") || continue
    # Apple's own is too old, and asking it may open a dialog.
    [ "$python" = /usr/bin/python3 ] && [ "$(uname)" = Darwin ] && continue
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$(dirname "$0")/start.py" "$@"
    fi
done
echo "openshop needs Python 3.11 or later. Install it from python.org, and start this file again."
exit 1
