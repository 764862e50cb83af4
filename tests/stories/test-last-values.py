"""An export of last values is no history, and nothing that looks for changes calls it clear."""

import tap
from story import bare_story

ON_CHANGES = ["unexplained-deletion", "record-deleted", "mass-change", "frequent-deletion",
              "excessive-changes", "late-change", "missing-reason", "empty-reason"]
HEADER = "timestamp,site,subject,form,item,new_value,user,reason\n"
HEIGHT = "2024-03-14T10:00:00Z,1,101,VS,HT,170,ann,Initial data entry\n"
FIRST_WEIGHT = "2024-03-14T10:00:00Z,1,101,VS,WT,70,ann,\n"
WEIGHT = "2024-03-20T10:00:00Z,1,101,VS,WT,71,ann,Transcription error\n"
SNAPSHOT = """<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" FileType="Snapshot" FileOID="1">
<ClinicalData StudyOID="S" MetaDataVersionOID="1"><SubjectData SubjectKey="101">
<SiteRef LocationOID="1"/><StudyEventData StudyEventOID="V"><FormData FormOID="VS">
<ItemGroupData ItemGroupOID="G"><ItemData ItemOID="WT" Value="71"><AuditRecord>
<UserRef UserOID="ann"/><LocationRef LocationOID="1"/>
<DateTimeStamp>2024-03-20T10:00:00Z</DateTimeStamp></AuditRecord></ItemData></ItemGroupData>
</FormData></StudyEventData></SubjectData></ClinicalData></ODM>"""


def deliver(s, name, text, options=""):
    (s.folder / name).write_text(text)
    s.desk.run(f"import case {name} {options}")
    return {check["check"]: check for check in s.desk.list("checks case")}


def rates(s):
    return {cell["kri"]: cell["value"] for cell in s.desk.list("scorecard case")}


def assert_lacks_history(s, checks, name):
    for id in ON_CHANGES:
        assert checks[id]["status"] == "not-assessable", checks[id]
        assert f"{name} holds only each field's last value" in checks[id]["why"], checks[id]
    assert checks["unattributed"]["status"] == "clear"
    assert not {"change-rate", "deletion-rate", "change-lag"} & rates(s).keys()


def assert_has_history(s, checks):
    assert [checks[id]["status"] for id in ON_CHANGES] == ["clear"] * len(ON_CHANGES), checks
    assert float(rates(s)["deletion-rate"]) == 0


@bare_story
def test_table_until_its_history_comes(s):
    assert_lacks_history(s, deliver(s, "last.csv", HEADER + HEIGHT + WEIGHT), "last.csv")
    assert [event["type"] for event in s.desk.list("events case")] == [
        "ITEM_VALUE_ENTERED", "ITEM_VALUE_MODIFIED"]
    assert_has_history(s, deliver(s, "full.csv", HEADER + HEIGHT + FIRST_WEIGHT + WEIGHT))


@bare_story
def test_snapshot(s):
    assert_lacks_history(s, deliver(s, "snapshot.xml", SNAPSHOT), "snapshot.xml")


@bare_story
def test_nothing_was_changed(s):
    (s.folder / "complete.ini").write_text("[table]\nhistory = complete\n")
    assert_has_history(s, deliver(s, "log.csv", HEADER + HEIGHT, "--mapping complete.ini"))


tap.run("last-values", globals())
