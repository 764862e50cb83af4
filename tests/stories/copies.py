"""A story on a trail of a few events, for mishaps that take many commands."""

import functools
import re
import shutil
import tempfile
from pathlib import Path

from story import Story

PLANTED = "PLANTED4711"
PLAN = """[items]
critical = VS.PULSE
blinded = LB.IGE

[blinding]
roles = Monitor

[schedule]
WK4 = 42;4
WK8 = 70;4
"""


def make_trail():
    """Each field is changed with no reason, which is one finding."""
    rows = ["timestamp,subject,form,item,type,old_value,new_value,reason,user"]
    fields = [(subject, "VS,PULSE", 60, 70) for subject in range(1, 5)]
    for day, (subject, item, old, new) in enumerate([*fields, (1, "LB,IGE", 5, PLANTED)], 1):
        rows.append(f"2024-03-0{day} 09:00:00,00{subject},{item},ITEM_VALUE_ENTERED,,{old},,crc1")
        rows.append(f"2024-03-1{day} 09:00:00,00{subject},{item},ITEM_VALUE_MODIFIED,{old},{new},,crc1")
    return "\n".join(rows) + "\n"


class Copies(Story):
    """As a Story, but the case `office` holds the small package `trail`."""

    def __init__(self, folder):
        self.folder = folder
        self.desk, self.laptop = self.computer("desk"), self.computer("laptop")
        (folder / "trail").mkdir()
        (folder / "trail/audit.csv").write_text(make_trail())
        (folder / "trail/plan.ini").write_text(PLAN)
        self.desk.run("import office trail")
        self.person(self.desk, "dm", "Data Manager")
        self.person(self.laptop, "mon", "Site Monitor")

    @functools.cached_property
    def ids(self):
        """Of the findings that everyone sees."""
        listed = self.desk.list("findings office --as dm")
        return sorted(finding["id"] for finding in listed if finding["item"] == "PULSE")

    def decide(self, computer, case, who, number, comment, more="--decision explained"):
        return computer.say(f"decide {case} {self.ids[number]} --as {who} --comment {comment} {more}")

    def comments(self, case="office", computer=None, who="dm"):
        listed = (computer or self.desk).list(f"decisions {case} --as {who}")
        return sorted(decision["comment"] for decision in listed)

    def conflicts(self, case="office", computer=None, who="dm"):
        listed = (computer or self.desk).list(f"conflicts {case} --as {who}")
        return [(conflict["kind"], conflict["subject"], conflict["state"]) for conflict in listed]

    def chains(self, case):
        return sorted((self.folder / case / "log").glob("*.log"))

    def back_up(self, *names):
        for name in names:
            shutil.rmtree(self.folder / f"backup-{name}", ignore_errors=True)
            self.copy(name, f"backup-{name}")

    def restore(self, *names):
        for name in names:
            shutil.rmtree(self.folder / name)
            self.copy(f"backup-{name}", name)

    def restore_image(self, case, home):
        """As from an image of the disk, which the program cannot tell from the original."""
        self.restore(case, home)
        for memory in (self.folder / home).rglob("*.ini"):
            memory.write_text(re.sub(r"(?m)^marker=.*\n", "", memory.read_text()))

    def edit_plan(self, computer, case, who, edit):
        (self.folder / "edited.ini").write_text(edit(computer.run(f"plan {case} export --as {who}")))
        return computer.say(f"plan {case} set edited.ini --as {who}")


def copies(test):
    """Gives a test a Copies of its own."""

    @functools.wraps(test)
    def run():
        with tempfile.TemporaryDirectory() as folder:
            test(Copies(Path(folder)))

    return run
