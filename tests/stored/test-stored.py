"""What users stored with any release must open whole. Each folder here holds one release's."""

import csv
import shutil
import sys
import tempfile
from pathlib import Path

import stored
import tap
from workstation import Workstation

FROZEN = sorted(path.parent for path in Path(__file__).resolve().parent.glob("*/answers"))

# The first release called every account blinded, also where nothing is.
CORRECTED = {"accounts": {"blinded": "no"}}


def each_copy():
    assert FROZEN
    for frozen in FROZEN:
        with tempfile.TemporaryDirectory() as scratch:
            shutil.copytree(frozen, scratch, dirs_exist_ok=True)
            yield Workstation(sys.argv[1], Path(scratch))


def assert_answers(station):
    station.run("verify case")
    for name, (command, _) in stored.LISTINGS.items():
        with open(station.folder / "answers" / f"{name}.csv", newline="") as file:
            expected = [{**row, **CORRECTED.get(name, {})} for row in csv.DictReader(file)]
        actual = [{column: row[column] for column in expected[0]} for row in station.list(command)]
        tap.assert_equal(actual, expected)


def read_chains(station):
    return {path.name: path.read_bytes() for path in station.folder.glob("case/log/*")}


def test_case_opens():
    for station in each_copy():
        before = read_chains(station)
        assert_answers(station)
        after = read_chains(station)
        assert all(after[name].startswith(entries) for name, entries in before.items())


def test_evidence_gives_the_same_ids():
    for station in each_copy():
        (station.folder / "case/index.db").unlink()
        assert_answers(station)


def test_seal_restores():
    for station in each_copy():
        station.run("verify case --against seal.zip")
        shutil.rmtree(station.folder / "case")
        station.run("restore case seal.zip")
        assert_answers(station)


def test_review_goes_on():
    for station in each_copy():
        station.run("merge case case.tglog --as manager")
        station.run("plan case set plan.ini --dry-run --as manager")
        finding = station.list("findings case --status open")[0]["id"]
        station.run(f"decide case {finding} --as monitor --decision no-issue --comment Later")
        station.run("verify case")
        assert finding in [row["id"] for row in station.list("findings case --status decided")]


def test_mapping_and_key_serve_another_case():
    for station in each_copy():
        station.run("import other polish.csv --mapping polish.ini")
        tap.assert_equal(station.list("events other")[0]["timestamp"], "2024-03-01T09:00:00Z")
        station.run("enrol other --as manager --role administrator --verified Myself")
        station.run("enrol other monitor.key --as manager --role monitor --verified Card")


def test_a_changed_entry_is_noticed():
    for station in each_copy():
        for chain in station.folder.glob("case/log/*"):
            chain.write_bytes(chain.read_bytes().replace(b"Retrained", b"Dismissed"))
        station.run("verify case", statuses=(1,))


def test_a_sign_off_says_that_a_check_is_new():
    """The first release found nothing in a change whose reason is "n/a", and it was signed off."""
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(Path(__file__).resolve().parent / "format-1-signed-off", scratch, dirs_exist_ok=True)
        station = Workstation(sys.argv[1], Path(scratch))
        station.run("verify case")
        tap.assert_equal([row["check"] for row in station.list("findings case")], ["empty-reason"])
        [signed] = station.list("sign-offs case")
        tap.assert_equal(signed["changes"], "Findings of checks that Trailglass did not have then, which wait for a decision: 1.")


tap.run("stored", globals())
