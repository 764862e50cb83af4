"""The sample study as Rave's clinical audit records."""

import sys
import tempfile
from pathlib import Path

import rave_export
import same_findings
import tap
from edc_study import rekey_tables
from workstation import Workstation

CANNOT_HOLD = """
    broken-history clock-change data-before-consent data-without-valid-consent duration-outlier
    integration-failure login-failures multiple-devices never-logged-in outdated-version
    override-undocumented shared-device unapproved-design unblinded-access
""".split()

# Subjects cannot be merged, and the users table, which is judged, has no history of roles.
MAY_BE_CLEAR = ["subject-merged", "role-changed"]


def test_same_findings():
    names = {("user", "systemuser"): "system"}

    def write(events, folder):
        rave_export.Export(events, folder.parent / "ours").write(folder)
        rekey_tables(folder, rave_export.get_oid)
        for column in "subject", "item":
            names.update({(column, rave_export.get_oid(column, event)): event[column] for event in events})

    def rename(column, text):
        return names.get((column, text), text)

    same_findings.compare(write, CANNOT_HOLD, rename, "--timezone UTC", MAY_BE_CLEAR)


def test_unknown_action_is_listed_by_its_own_word():
    with tempfile.TemporaryDirectory() as folder:
        station = Workstation(sys.argv[1], Path(folder))
        (station.folder / "report.csv").write_text(
            "Subject,Folder,Field,Audit Action,Audit User,Audit ActionType,Audit Time (GMT)\n"
            "1,V1,HR,Sticky note placed.,nurse1,StickyPlace,14 Mar 2024 10:00:00\n"
        )
        station.run("import case report.csv")
        assert "StickyPlace" in station.run("events case")


tap.run("vendors/rave", globals())
