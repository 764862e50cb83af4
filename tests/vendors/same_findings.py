"""Holds the sample study, written out as a vendor would, to its findings in our own layout."""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from tap import assert_equal
from workstation import Workstation

TRAIL_FILES = ("events.csv", "edc-audit.xml", "lab-audit.xpt", "governance.csv", "peak-flow.csv")
KEY = ("check", "site", "subject", "visit", "form", "item", "user")


def list_findings(station, case, rename, unnamed):
    listed = station.list(f"findings {case}")
    return {
        tuple("" if (row["check"], column) in unnamed else rename(column, row[column]) for column in KEY)
        for row in listed
    }


def list_unmasked_events(station):
    shutil.copytree(station.folder / "ours", station.folder / "open")
    plan = station.folder / "open/plan.ini"
    plan.write_text(re.sub(r"(?m)^blinded = .*\n", "", plan.read_text()))
    station.run("import open.case open")
    return station.list("events open.case")


def compare(write, cannot_hold, rename=lambda column, text: text, flags="", never_happens=(), unnamed=()):
    """`write(events, folder)` exports the events, which are rows of the `events` listing. The
    folder has the sample's plan and tables, and the sample itself is beside it in `ours`.
    `cannot_hold` names each check whose facts the vendor's export lacks: it must say that it is not
    assessable, or find only what is true. `never_happens` names those whose facts cannot occur in
    that system, which may be clear. `unnamed` has pairs of a check and a column that the export
    leaves empty in its findings."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        station = Workstation(sys.argv[1], folder)
        station.run("sample ours")
        station.run("import ours.case ours")
        shutil.copytree(folder / "ours", folder / "theirs", ignore=lambda _, names: TRAIL_FILES)
        write(list_unmasked_events(station), folder / "theirs")
        station.run(f"import theirs.case theirs {flags}")

        ours = list_findings(station, "ours.case", rename, unnamed)
        theirs = list_findings(station, "theirs.case", rename, unnamed)
        assert_equal(theirs - ours, set())
        assert_equal({finding[0] for finding in ours - theirs}, {*cannot_hold, *never_happens})
        checks = station.list("checks theirs.case")
        assert_equal({row["check"] for row in checks if row["status"] == "clear"} & set(cannot_hold), set())

        counts = station.list("events theirs.case --count-by type")
        other = sum(int(row["count"]) for row in counts if row["type"] == "OTHER")
        assert other < 0.02 * sum(int(row["count"]) for row in counts), counts
