"""The sample study as OpenClinica's exports, its visits and users, and its audit workbook."""

import contextlib
import re
import sys
import tempfile
from datetime import datetime
from pathlib import Path

import same_findings
import tap
import xls
from edc_study import class_accounts, rekey_tables
from openclinica_export import Export, get_oid
from tap import assert_equal
from workstation import Workstation

CANNOT_HOLD = """
    change-after-completion change-after-edit-check clock-change data-before-consent
    data-without-valid-consent duration-outlier integration-failure multiple-devices outdated-version
    override-undocumented shared-device unapproved-design unblinded-access
""".split()

# Subjects cannot be merged, and the users table, which is judged, has no history of roles.
MAY_BE_CLEAR = ["subject-merged", "role-changed"]

# A login has no site, and nobody is on record as having set a visit's first date.
UNNAMED = {("login-failures", "site"), ("missing-visit", "user"), ("visit-out-of-window", "user")}

ENTRIES = ["Audit Event", "Date/Time of Server", "User", "Value Type", "Old", "New"]
FORM = ["Name", "Version", "Date Interviewed", "Interviewer Name", "Owner"]


@contextlib.contextmanager
def new_station():
    with tempfile.TemporaryDirectory() as folder:
        yield Workstation(sys.argv[1], Path(folder))


def list_lines(station, command, columns):
    return ["|".join(row[column] for column in columns.split()) for row in station.list(command)]


def translate_plan(plan, users):
    """It names no visit date, so the checks on visits rest on StartDate."""
    plan = re.sub(r"(?m)^visit_date = .*\n", "", plan)
    plan = re.sub(r"\b([A-Z]{2})\.(?=[A-Z*])", r"F_\1_V1.", plan)
    plan = re.sub(r"(?<=[ ;])(PF|QS|RE|VS)(?=[;\n])", r"F_\1_V1", plan)
    plan = re.sub(r"(?m)^(\w+ = \d+;\d+)$", r"SE_\1", plan)
    return plan.replace("temp.205", users["temp.205"])


def test_same_findings():
    names = {}

    def write(events, folder):
        export, plan = Export(events, folder.parent / "ours"), folder / "plan.ini"
        export.write(folder)
        plan.write_text(class_accounts(translate_plan(plan.read_text(), export.users), events, export.users.get))
        rekey_tables(folder, get_oid)
        names.update({("user", key): user for user, key in export.users.items()})
        for column in "site", "subject", "visit", "form", "item":
            names.update({(column, get_oid(column, event)): event[column] for event in events})

    def rename(column, text):
        return names.get((column, text), text)

    same_findings.compare(write, CANNOT_HOLD, rename, "--timezone UTC", MAY_BE_CLEAR, UNNAMED)


def write_workbook(path, subject):
    """As ExportExcelStudySubjectAuditLogServlet lays it out, with its wrong word for "stopped"."""
    information = [
        ["Study Subject ID", "Secondary Subject ID", "Date of Birth", "Person ID", "Created By", "Status"],
        [subject, "", "02-Aug-1980", "", "nurse1", "available"],
        [],
        ENTRIES,
        ["Study subject created", "01-Mar-2024 09:00:00", "nurse1", "", "", ""],
        ["Subject Group Assignment", "01-Mar-2024 09:01:00", "nurse1", "Status", "", "Arm A"],
        [],
        ["Study Events", "Location", "Date", "Occurrence Number"],
        ["Week 1", "", "14-Feb-2024", "2"],
        ["Week 2", "", "21-Feb-2024 08:00:00", "1"],
    ]
    visit = [
        *(["Name", "Week 1"], ["Location", ""], ["Start Date", "14-Feb-2024"], ["Status", "locked"]),
        ["Occurrence Number", "2"],
        [],
        ["Name", "Version", "Deleted By", "Delete Date"],
        ["ECG", "v1", "dm", "17-Mar-2024"],
        ["Labs", "v2", "dm", "16-Mar-2024"],
        [],
        ENTRIES,
        ["Study Event stopped", "15-Mar-2024 09:00:00", "nurse1", "Status(0)", "Data Entry Started", "Removed"],
        ["Study Event locked", "18-Mar-2024 09:00:00", "dm", "Status(0)", "Stopped", "Locked"],
        ["Study Event signed", "19-Mar-2024 09:00:00", "pi", "Status(0)", "Locked", "signed"],
        [],
        FORM,
        ["Vitals", "v1", "14-Feb-2024", "", "nurse1"],
        [],
        ENTRIES,
        ["Item data value updated", "14-Mar-2024 10:00:00", "nurse1", "WT(1)", "", "070"],
        ["Item data value updated", "14-Mar-2024 10:01:00", "nurse1", "WT(2)", "", "Zoë ≥ 😀"],
        ["Event CRF marked complete", "14-Mar-2024 10:02:00", "nurse1", "Status", "Available", "Unavailable"],
        ["Item data value updated", "15-Mar-2024 10:00:00", "nurse1", "WT(1)", "070", "71"],
        [],
        FORM,
        ["Labs", "v2", "", "", "nurse1"],
        [],
        ENTRIES,
        ["event_crf_deleted", "16-Mar-2024 11:00:00", "dm", "Status", "Unavailable", "11"],
    ]
    xls.write(path, {"Subject Information": information, "Week 1_2": visit})


def test_workbook_entries_are_placed_by_their_headings():
    with new_station() as station:
        write_workbook(station.folder / "export.xls", "101-001")
        station.run("import case export.xls --timezone UTC")
        assert_equal(
            list_lines(station, "events case", "subject visit visit_repeat form group_repeat item type old_value new_value"),
            [
                "101-001||||||SUBJECT_CREATED||",
                "101-001|||||SubjectGroup|SUBJECT_GROUP_ASSIGNED||Arm A",
                "101-001|Week 1|2|Vitals|1|WT|ITEM_VALUE_ENTERED||070",
                "101-001|Week 1|2|Vitals|2|WT|ITEM_VALUE_ENTERED||Zoë ≥ 😀",
                "101-001|Week 1|2|Vitals|||FORM_SUBMITTED|data entry started|data entry complete",
                "101-001|Week 1|2||||VISIT_STATUS_CHANGED|Data Entry Started|stopped",
                "101-001|Week 1|2|Vitals|1|WT|ITEM_VALUE_MODIFIED|070|71",
                "101-001|Week 1|2|Labs|||RECORD_DELETED|data entry complete|reset",
                "101-001|Week 1|2|ECG|||RECORD_DELETED||",
                "101-001|Week 1|2||||DATA_LOCKED|Stopped|Locked",
                "101-001|Week 1|2||||DATA_SIGNED|Locked|signed",
                "101-001|Week 1|2||||DATA_UNLOCKED|Locked|signed",
            ],
        )
        assert_equal(list_lines(station, "findings case --check late-entry", "subject visit"), ["101-001|Week 1"])
        assert "missing-reason|not-assessable" in list_lines(station, "checks case", "check status")


def test_equal_rows_of_two_subjects_are_two_events():
    with new_station() as station:
        write_workbook(station.folder / "export.xls", "101-001")
        write_workbook(station.folder / "export (1).xls", "101-002")
        station.run(["import", "case", "export.xls", "export (1).xls"])
        assert_equal(list_lines(station, "events case --count-by subject", "subject count"), ["101-001|12", "101-002|12"])


def test_any_table_may_come_as_xls():
    rows = [[datetime(2024, 3, 14, 10, 0, n % 60), f"user {n} " + "é" * 40, "WT", n + 0.5] for n in range(300)]
    rows[0][3] = xls.Formula(72)
    with new_station() as station:
        path = station.folder / "trail.xls"
        xls.write(path, {"Sheet1": [["timestamp", "user", "item", "new_value"], *rows]})
        station.run("import case trail.xls")
        assert_equal(
            set(list_lines(station, "events case", "timestamp user new_value")),
            {f"{time.isoformat()}Z|{user}|{value:g}" for time, user, _, value in rows},
        )
        path.write_bytes(path.read_bytes()[:-600])
        assert "damaged" in station.say("import cut trail.xls", statuses=(1,))


def test_workbook_that_cannot_be_read_stays_an_attachment():
    """As any did in the first release, whose cases must open."""
    with new_station() as station:
        rows = [["timestamp", "user", "item", "new_value"], ["01/02/2024 10:00", "nurse1", "WT", "70"]]
        xls.write(station.folder / "unclear.xls", {"Sheet1": rows})
        write_workbook(station.folder / "export.xls", "101-001")
        assert "date order" in station.say("import alone unclear.xls", statuses=(1,))
        assert "date order" in station.say("import case unclear.xls export.xls")
        assert_equal([source["format"] for source in station.json("info case")["sources"]], ["attachment", "xls"])


def test_group_is_masked_with_the_treatment():
    with new_station() as station:
        write_workbook(station.folder / "export.xls", "101-001")
        (station.folder / "plan.ini").write_text("[items]\nblinded = Vitals.WT\n")
        station.run("import case export.xls plan.ini")
        listed = station.run("events case --format csv")
        assert "SUBJECT_GROUP_ASSIGNED" in listed and "Arm A" not in listed, listed


tap.run("vendors/openclinica", globals())
