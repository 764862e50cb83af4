"""Prints those of TSan's reports in which our own code made an access, and fails if there are any.

TSan cannot see the locks of GTK, GIO, Cairo or fontconfig, so it also reports races that lie wholly
within those. Its own suppressions would hide ours as well, wherever such a library calls us.
"""

import re
import sys
from pathlib import Path


def is_own(report):
    stacks = [part for part in report.split("\n\n") if "#0 " in part][:2]
    callers = [re.search(r"(?m)^ +#\d+ (?!.*libtsan).*", stack) for stack in stacks]
    is_crash = "WARNING: ThreadSanitizer" not in report
    return is_crash or any(caller and re.search(r" \.\./(src|tests)/", caller[0]) for caller in callers)


texts = [path.read_text(errors="replace") for path in Path(sys.argv[1]).iterdir()]
reports = [report for text in texts for report in text.split("=" * 18) if "#0 " in report]
own = [report for report in reports if is_own(report)]
print(*own, f"{len(own)} of {len(reports)} reports concern Trailglass.", sep="\n")
sys.exit(len(own) > 0)
