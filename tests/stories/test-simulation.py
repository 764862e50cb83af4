"""Three copies on three computers, under random work and mishaps. TG_SEEDS="1 2 3" tries others."""

import os
import random
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

import tap
from copies import PLANTED, Copies
from tap import assert_equal

ROUNDS = 3
BLINDED_LISTINGS = ["events", "findings", "decisions", "log", "conflicts"]


@dataclass
class Copy:
    case: str
    home: str
    who: str


OFFICE = Copy("office", "desk", "dm")
BRANCH = Copy("branch", "tower", "dm2")
FIELD = Copy("field", "laptop", "mon")  # She is blinded.
ALL = [OFFICE, BRANCH, FIELD]


class Simulation:
    def __init__(self, folder, seed):
        self.s = s = Copies(folder)
        self.random = random.Random(seed)
        self.signed = set()  # Every signed line that any copy ever held.
        self.comments = []
        s.person(s.computer(BRANCH.home), BRANCH.who, "Second Manager")
        s.open_accounts()
        s.desk.run("enrol office dm2.key --as dm --role data-manager --verified card")
        findings = s.desk.list("findings office --as dm")
        self.blinded = next(row["id"] for row in findings if row["item"] == "IGE")
        for copy in (BRANCH, FIELD):
            s.copy("office", copy.case)
        for copy in ALL:
            self.decide(copy)
            self.back_up(copy)

    def run(self, copy, command, statuses=(0,)):
        verb, _, rest = command.partition(" ")
        said = self.s.computer(copy.home).say(f"{verb} {copy.case} {rest} --as {copy.who}", statuses)
        assert copy is not FIELD or PLANTED not in said, f"{command} shows a blinded value"
        self.signed |= self.read_signed(copy)
        return said

    def read_signed(self, copy):
        lines = (line for file in self.s.chains(copy.case) for line in file.read_text().splitlines())
        return {line for line in lines if line.count("\t") == 2}

    def decide(self, copy):
        finding = self.random.choice(self.s.ids[:3] + [self.blinded] * (copy is not FIELD))
        verdict = self.random.choice(["explained", "issue", "issue"])
        comment = f"note{len(self.comments)}" + PLANTED * (finding == self.blinded)
        action = self.random.choice(["--owner", "--corrective"])
        actions = f"{action} {comment}" if verdict == "issue" else ""
        self.run(copy, f"decide {finding} --decision {verdict} --comment {comment} {actions}")
        self.comments.append(comment)

    def edit_plan(self, copy):
        copy = self.random.choice([OFFICE, BRANCH]) if copy is FIELD else copy
        visit, days = self.random.choice(["WK4", "WK8"]), self.random.randrange(5, 99)
        self.s.edit_plan(
            self.s.computer(copy.home),
            copy.case,
            copy.who,
            lambda text: re.sub(f"{visit} = .*", f"{visit} = 50;{days}", text).replace(
                "critical = ", f"critical = X{days}.*;"
            ),
        )

    def send(self, source, destination):
        if self.random.random() < 0.5:
            self.run(destination, f"merge {source.case}")
            return
        self.run(source, "export-log --output carried.tglog")
        assert source is not FIELD or PLANTED not in (self.s.folder / "carried.tglog").read_text()
        self.run(destination, "merge carried.tglog")

    def hand_on(self, copy):
        self.send(copy, self.random.choice([other for other in ALL if other is not copy]))

    def back_up(self, copy):
        self.s.back_up(copy.case, f"home-{copy.home}")

    def restore_case(self, copy):
        self.s.restore(copy.case)
        self.s.computer(copy.home).run(f"rejoin {copy.case}")

    def restore_home(self, copy):
        self.s.restore(f"home-{copy.home}")
        self.decide(copy)

    def restore_both(self, copy):
        """What a lost computer had not handed on is nowhere, so here it has."""
        self.decide(copy)
        self.hand_on(copy)
        self.s.restore_image(copy.case, f"home-{copy.home}")
        self.decide(copy)
        self.back_up(copy)

    def sync(self, copy):
        """A sync client puts another copy's chains beside this one's."""
        for file in self.s.chains(self.random.choice([OFFICE, BRANCH]).case):
            name = f"{file.name[:32]} (conflicted copy {self.random.getrandbits(32)}).log"
            shutil.copy(file, self.s.folder / copy.case / "log" / name)
        self.run(copy, "info")

    def look(self, copy):
        self.run(FIELD, self.random.choice(BLINDED_LISTINGS) + " --format csv")

    def play(self):
        work = [self.decide, self.decide, self.edit_plan, self.hand_on, self.back_up, self.look]
        mishaps = [self.restore_case, self.restore_home, self.restore_both, self.sync]
        steps = work * ROUNDS + mishaps + self.random.sample(mishaps, 2)
        self.random.shuffle(steps)
        for step in steps:
            step(self.random.choice(ALL))

    def converge(self):
        hub, *others = self.random.sample(ALL, len(ALL))
        for copy in others:
            self.send(copy, hub)
        for copy in others:
            self.send(hub, copy)

    def check(self):
        desk = self.s.desk
        for listing in BLINDED_LISTINGS:
            self.run(FIELD, f"{listing} --format csv")
        for copy in ALL:
            assert_equal(self.read_signed(copy), self.signed)
            self.s.computer(copy.home).run(f"verify {copy.case}")
        assert_equal(self.s.comments(), sorted(self.comments))
        assert PLANTED in desk.run("events office --as dm")

        # One reader, who may see everything, on a computer that has met none of the copies.
        visitor = self.s.computer("visitor")
        shutil.copytree(desk.home / "trailglass/identities", visitor.home / "trailglass/identities")
        for listing in ("decisions {}", "conflicts {}", "plan {} show"):
            seen = [visitor.run(f"{listing.format(copy.case)} --as dm --format csv") for copy in ALL]

            # Each copy goes on noting who opens it, so a branch's last entry may differ.
            seen = [re.sub(r"(entries \d+) to \d+", r"\1", text) for text in seen]
            assert_equal(seen[1:], seen[:-1])


def test_copies_converge():
    for seed in os.environ.get("TG_SEEDS", "1").split():
        with tempfile.TemporaryDirectory() as folder:
            print(f"# Seed {seed}")
            simulation = Simulation(Path(folder), int(seed))
            simulation.play()
            simulation.converge()
            simulation.check()


tap.run("stories/simulation", globals())
