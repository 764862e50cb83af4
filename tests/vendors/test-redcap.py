"""The sample study as REDCap's log and data dictionary, and REDCap's files in any order."""

import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import same_findings
import tap
from redcap_export import SURVEY_USER, Project
from tap import assert_equal
from workstation import Workstation

CANNOT_HOLD = """
    broken-history change-after-completion change-after-edit-check clock-change duration-outlier
    edit-check-mismatch integration-failure login-failures multiple-devices never-logged-in
    outdated-version override-undocumented shared-device unapproved-design
""".split()

# REDCap neither merges subjects nor calls for a new consent.
NEVER_HAPPENS = ["subject-merged", "data-without-valid-consent"]


def test_same_findings():
    names = {}

    def write(events, folder):
        project = Project(events)
        design = ElementTree.parse(folder.parent / "ours/edc-audit.xml")
        required = {ref.get("ItemOID") for ref in design.findall(".//{*}ItemRef[@Mandatory='Yes']")}
        project.write_log(folder / "Lumen_Logging.csv")
        project.write_dictionary(folder / "Lumen_DataDictionary.csv", required)
        (folder / "plan.ini").write_text(project.translate_plan((folder / "plan.ini").read_text()))
        for table in folder / "change-requests.csv", folder / "edit-checks.csv":
            text = table.read_text()
            for key, label in {**project.visits, **project.forms}.items():
                text = text.replace(f",{key},", f",{label},")
            table.write_text(text)

        names.update({("form", project.get_form_name(key)): key for key in project.forms})
        names.update({("visit", label): key for key, label in project.visits.items()})
        names.update({("item", item.lower()): item for _, item in project.fields})
        names.update({("user", e["user"]): SURVEY_USER for e in events if e["role"] == "Participant"})

    def rename(column, text):
        return names.get((column, text), text)

    same_findings.compare(write, CANNOT_HOLD, rename, "--timezone UTC", NEVER_HAPPENS)


def test_files_come_in_any_order():
    """Whichever delivery brings a file, the events are the same and the index is a true one."""
    folder = tap.ROOT / "tests/cases/redcap-project"
    columns = "id type site subject visit visit_repeat form form_repeat item old_value new_value".split()
    listings = []
    for deliveries in (
        ["log.csv project.xml dashboard.csv"],
        ["log.csv", "dashboard.csv", "project.xml"],
        ["project.xml", "log.csv", "dashboard.csv"],
    ):
        with tempfile.TemporaryDirectory() as home:
            station, case = Workstation(sys.argv[1], folder, home), Path(home) / "case"
            for files in deliveries:
                station.run(f"import {case} {files}")
            station.run(f"verify {case}")
            listings.append([[row[name] for name in columns] for row in station.list(f"events {case}")])
    assert_equal(listings[1], listings[0])
    assert_equal(listings[2], listings[0])


tap.run("vendors/redcap", globals())
