"""A decision stays with its finding when the finding's events gain forms and sites.

The first release made format-1-redcap from a REDCap log and its data dictionary, whose forms and
groups it did not read, and every finding was decided. The two listings are its own. Never edit it.
"""

import contextlib
import csv
import shutil
import sys
import tempfile
from pathlib import Path

import tap
from tap import assert_equal
from workstation import Workstation

FROZEN = Path(__file__).resolve().parent / "format-1-redcap"
LOG = "Time / Date,Username,Action,List of Data Changes OR Fields Exported,Record,Reason for Data Change(s)\n"
DECIDE = "--as monitor --decision explained --comment Seen"


@contextlib.contextmanager
def copy_of_frozen():
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(FROZEN, scratch, dirs_exist_ok=True)
        yield Workstation(sys.argv[1], Path(scratch))


def read_listing(name):
    with open(FROZEN / name, newline="") as file:
        return list(csv.DictReader(file))


def find(station, case="case"):
    return {row["id"]: row for row in station.list(f"findings {case}")}


def get_signed_id(check):
    rows = read_listing("findings.csv")
    return next(r["id"] for r in rows if (r["check"], r["subject"], r["item"]) == (check, "7", "wt"))


def deliver(station, case, name, text):
    (station.folder / name).write_text(text)
    station.run(f"import {case} {name}")


def test_decisions_stay():
    with copy_of_frozen() as station:
        station.run("verify case")
        found = find(station)
        signed = read_listing("findings.csv")
        assert_equal([{name: found[row["id"]][name] for name in row} for row in signed], signed)
        late = found[get_signed_id("late-change")]
        assert_equal((late["form"], late["site"]), ("vitals", "north"))

        # Only what the first release could not see is left to decide.
        assert_equal([row["check"] for row in found.values() if row["status"] != "decided"], ["change-after-lock"])


def test_event_ids_stay():
    with copy_of_frozen() as station:
        events, before = station.list("events case"), read_listing("events.csv")
        assert_equal(len(events), len(before))

        # A masked event has a stand-in for its id.
        shown = {row["id"] for row in events if not row["id"].startswith("e100000000")}
        assert_equal((len(shown), shown - {row["id"] for row in before}), (11, set()))


def test_review_goes_on():
    with copy_of_frozen() as station:
        late, critical = get_signed_id("late-change"), get_signed_id("critical-change")
        station.run(f"action case {late} --as monitor --root-cause Backlog --comment Agreed")
        deliver(station, "case", "later.csv", LOG + "2024-09-01 10:00,crc,Update record 7 (Baseline),wt = '76',7,Again\n")
        found = find(station)
        assert_equal((found[critical]["status"], found[critical]["events"], found[critical]["new"]), ("changed", "2", "no"))
        assert "lapsed" not in [row["status"] for row in found.values()]

        station.run(f"decide case {critical} {DECIDE}")
        assert_equal(find(station)[critical]["status"], "decided")
        station.run("verify case")


def test_decisions_are_cited_in_a_new_case():
    with copy_of_frozen() as station:
        for file in (FROZEN / "case/evidence").iterdir():
            shutil.copy(file, station.folder / (file.name + (".ini" if file.read_text()[0] == "[" else ".csv")))
        station.run(["import", "other", *(file.name for file in station.folder.glob("?" * 64 + ".*"))])
        station.run("cite other case --as monitor")
        late = find(station, "other")[get_signed_id("late-change")]
        assert_equal((late["status"], late["decision"], late["form"]), ("decided", "issue", "vitals"))


def test_design_that_comes_later():
    with copy_of_frozen() as station:
        rows = "2024-03-02 10:00,crc,Update record 7,wt = '71',7,\n2024-03-01 10:00,crc,Create record 7,wt = '70',7,\n"
        deliver(station, "other", "log.csv", LOG + rows)
        (before,) = find(station, "other")
        station.run(f"decide other {before} {DECIDE}")
        deliver(station, "other", "design.csv", "Variable / Field Name,Form Name\nid,vitals\nwt,vitals\n")
        found = find(station, "other")
        assert_equal([(id, row["status"], row["form"]) for id, row in found.items()], [(before, "decided", "vitals")])


def test_another_finding_on_the_same_event_is_not_decided():
    header = "timestamp,subject,visit,item,new_value,user\n"
    with copy_of_frozen() as station:
        deliver(station, "other", "events.csv", header + "2024-01-01 10:00,1,V1,DATE,2024-01-01,crc\n2024-06-01 10:00,2,V1,DATE,2024-06-01,crc\n")
        for visit in "V2", "V3":
            (station.folder / "plan.ini").write_text(f"[items]\nvisit_date = DATE\n[schedule]\nV1 = 0;3\n{visit} = 30;3\n")
            station.run("plan other set plan.ini")
            if visit == "V2":
                (missing,) = station.list("findings other --check missing-visit")
                station.run(f"decide other {missing['id']} {DECIDE}")
        rows = station.list("findings other --check missing-visit")
        assert_equal({row["visit"]: row["status"] for row in rows}, {"V2": "lapsed", "V3": "open"})


tap.run("stored/signed-ids", globals())
