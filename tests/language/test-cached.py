"""Each listing says from the cache what it says afresh, to every reader and in either language."""

import os
import sys
import tempfile
from pathlib import Path

import tap
from tap import assert_equal
from workstation import Workstation

CLI = os.path.abspath(sys.argv[1])
SHARED = Path(os.environ.get("TG_SHARED", tap.ROOT.parent / "shared"))
GERMAN = {"LANGUAGE": "de", "LC_ALL": "de_DE.UTF-8", "LOCPATH": os.environ["LOCPATH"]}

# Between them they show all that is kept. The first fills most of the cache.
LISTINGS = ["ranking", "ranking --by user", "findings --format json", "info", "checks", "scorecard"]
LATER = "timestamp,site,subject,item,type,old_value,new_value,user\n2030-01-01T10:00Z,{},X,HR,Update,1,2,u\n"


def read(station, reader, **language):
    return [station.say(f"{listing} case --as {reader}", **language) for listing in LISTINGS]


def compare(station, readers):
    """What one language worked out is read in the other."""
    cache = station.folder / "case/cache.db"
    for reader in readers:
        cache.unlink()
        german = read(station, reader, **GERMAN)
        kept = cache.read_bytes()
        english_from_cache = read(station, reader)
        assert cache.read_bytes() == kept, "all was recalled, so nothing is written"
        cache.unlink()
        assert_equal(english_from_cache, read(station, reader))
        assert_equal(read(station, reader, **GERMAN), german)
        assert german != english_from_cache
    station.run("verify case")


def review(package, readers):
    with tempfile.TemporaryDirectory() as folder:
        station = Workstation(CLI, Path(folder))
        if package is None:
            station.run("sample lumen")
        station.run(["import", "case", str(package or "lumen")], statuses=(0, 3))
        for id in ("dm", "mon", "local"):
            station.run(f"identity new {id} --name {id}")
            (station.folder / f"{id}.key").write_text(station.run(f"identity export {id}"))
        station.run("enrol case --as dm --role administrator --role data-manager --verified me")
        station.run("enrol case mon.key --as dm --role monitor --verified card")
        site = station.list("scorecard case --as dm")[0]["site"]
        station.run(f"enrol case local.key --as dm --role monitor --site {site} --verified card")
        (station.folder / "later.csv").write_text(LATER.format(site))
        station.run("import case later.csv --as dm")
        compare(station, readers)


def test_sample():
    review(None, ["dm", "local"])


# These take a minute, so they run only when they are asked for.
if "TG_SLOW" in os.environ:

    def test_study():
        review(SHARED / "study/package", ["dm", "mon", "local"])

    def test_pilot():
        review(SHARED / "samples/pilot", ["dm", "mon", "local"])


tap.run("cached", globals())
