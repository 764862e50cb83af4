"""The sample study as Rave's clinical audit records."""

import rave_export
import same_findings
import tap
from edc_study import rekey_tables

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


tap.run("vendors/rave", globals())
