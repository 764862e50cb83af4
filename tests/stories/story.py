"""Several people on several computers, who share one folder as they would a stick."""

import functools
import os
import shutil
import sys
import tempfile
from pathlib import Path

from workstation import Workstation

CLI, WRONG_CLOCK = map(os.path.abspath, sys.argv[1:3])
DAY = 86400


def clock(skew_seconds):
    """Options for a command that runs while the computer's clock is wrong."""
    return {"LD_PRELOAD": f"{WRONG_CLOCK} {os.environ['TG_SHORTCUTS']}", "TG_CLOCK_SKEW": str(skew_seconds)}


class Story:
    """It begins with the sample study in `lumen`, imported into the case `office` at `desk`.

    There `dm` has an identity, and so has `mon` on `laptop`. The sample's plan blinds monitors.
    """

    def __init__(self, folder, has_sample=True):
        self.folder = folder
        self.desk, self.laptop = self.computer("desk"), self.computer("laptop")
        if has_sample:
            self.desk.run("sample lumen")
            self.desk.run("import office lumen")
        self.person(self.desk, "dm", "Data Manager")
        self.person(self.laptop, "mon", "Site Monitor")

    def computer(self, name):
        home = self.folder / f"home-{name}"
        home.mkdir(exist_ok=True)
        return Workstation(CLI, self.folder, home)

    def person(self, computer, id, name):
        """Makes an identity on that computer, and exports its public key as ID.key."""
        computer.run(["identity", "new", id, "--name", name])
        (self.folder / f"{id}.key").write_text(computer.run(f"identity export {id}"))

    def open_accounts(self):
        """`dm` administers the case and is its data manager, and `mon` is a monitor."""
        self.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
        self.desk.run("enrol office mon.key --as dm --role monitor --verified card")

    @functools.cached_property
    def findings(self):
        """The id of each check's first finding."""
        listed = self.desk.list("findings office --as dm")
        return {finding["check"]: finding["id"] for finding in reversed(listed)}

    def copy(self, source, destination):
        shutil.copytree(self.folder / source, self.folder / destination)

    def hand_in(self, case="field"):
        """Carries the monitor's log to the office, and returns what the merge says."""
        self.laptop.run(f"export-log {case} --as mon --output visit.tglog")
        return self.desk.say("merge office visit.tglog --as dm")


def story(test, has_sample=True):
    """Gives a test a Story of its own."""

    @functools.wraps(test)
    def run():
        with tempfile.TemporaryDirectory() as folder:
            test(Story(Path(folder), has_sample))

    return run


def bare_story(test):
    """For a test that brings its own files, and so need not wait for the sample."""
    return story(test, has_sample=False)
