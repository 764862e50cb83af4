"""Reads a built program's --help, which comes straight from the registry of commands."""

import os
import re
import subprocess
from dataclasses import dataclass, field


@dataclass
class Option:
    name: str
    letter: str | None
    value: str | None  # What the help calls its argument, such as FILE or dmy|mdy.
    meaning: str

    @property
    def choices(self):
        return self.value.split("|") if self.value and "|" in self.value else []

    @property
    def takes_path(self):
        return re.match("FILE|CASE|SEAL", self.value or "") is not None


@dataclass
class Command:
    name: str
    synopsis: str
    summary: str
    options: list[Option]
    examples: list[str]
    words: dict[int, list[str]] = field(default_factory=dict)  # By argument, counted from 1.


def output_of(*argv):
    english = dict(os.environ, LC_ALL="C.UTF-8", LANGUAGE="")
    return subprocess.check_output(argv, env=english, encoding="utf-8")


def section(text, title):
    """The lines from a title to the next blank one."""
    return text.split(f"\n{title}:\n")[1].split("\n\n")[0].splitlines()


def read_option(line):
    match = re.fullmatch(r"  (?:-(\w), )?--([\w-]+)(?:=(\S+))? +(\S.*)", line)
    if match is None:
        raise ValueError(f"This line of --help is not an option with a description: {line}")
    letter, name, value, meaning = match.groups()
    return Option(name, letter, value, meaning)


def read_words(synopsis):
    """{2: [show, set]} for "CASE [show | set FILE]"."""
    arguments = synopsis.split("--")[0]
    match = re.search(r"(?<![\w.])[a-z]+( ?\| ?[a-z]+( FILE)?)+", arguments)
    if match is None:
        return {}
    position = len(arguments[: match.start()].strip("[ ").split()) + 1
    return {position: re.findall("[a-z]+", match.group())}


def read_command(program, name=""):
    text = output_of(program, *name.split(), "--help")
    usage, summary = text.split("\n\n")[:2]
    synopsis = usage.split("] ", 1)[1].removeprefix(name).strip()
    options = [read_option(line) for line in section(text, "Application Options")]
    examples = [line[2:] for line in section(text, "Examples")]
    return Command(name, synopsis, summary.rstrip("."), options, examples, read_words(synopsis))


def read_names(cli):
    return [line.split()[0] for line in output_of(cli, "--help").split("\n\n")[1].splitlines()]


def read_commands(cli):
    commands = {name: read_command(cli, name) for name in read_names(cli)}
    reports = output_of(cli, "reports", "--format", "csv").splitlines()[1:]
    commands["report"].words[2] = [line.split(",")[0] for line in reports]
    return list(commands.values())
