"""docs/commands.md is what the program's help gives. With TG_UPDATE_MANUAL set, this rewrites it."""

import csv
import os
import sys

import tap
from tap import ROOT

sys.path.append(str(ROOT / "data/commands"))
from commandhelp import output_of, read_commands

CLI = sys.argv[1]
PAGE = ROOT / "docs/commands.md"
HEAD = """\
# Commands

<!-- Generated: TG_UPDATE_MANUAL=1 meson test -C build command-reference -->

Each command follows `trailglass-cli`, and gives examples with `--help`.
[Command-line output](command-line.md) describes the exit statuses and columns."""

# What many commands take is described once, as the first command that takes it all has it.
SHARED = {
    "Signing in": "as",
    "Listing options": "format raw output",
    "Filters": "site subject visit form item user type data-status from to search",
    "Reading options": "timezone date-order encoding missing mapping subjects-per-site",
    "Action options": "root-cause corrective preventive owner due escalation effectiveness",
}


def table(headings, rows):
    def line(cells):
        return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(headings), "|---" * len(headings) + "|", *map(line, rows)])


def describe_options(options):
    rows = [(f"`--{o.name}{' ' + o.value if o.value else ''}`", o.meaning) for o in options]
    return table(["Option", "Meaning"], rows)


def find_shared(commands, names):
    choices = ([o for o in command.options if o.name in names] for command in commands)
    return next(options for options in choices if len(options) == len(names))


def describe_command(command, shared):
    own, links = command.options, []
    for title, options in shared.items():
        if all(option in own for option in options):
            own = [option for option in own if option not in options]
            if title != "Signing in":
                links.append(f"[{title.lower()}](#{title.lower().replace(' ', '-')})")
    yield f"### `{command.name}`"
    yield f"`{command.name} {command.synopsis}".strip() + "`"
    yield f"{command.summary}." + (f" It takes the {' and the '.join(links)}." if links else "")
    if own:
        yield describe_options(own)


def write_page(commands):
    shared = {title: find_shared(commands, names.split()) for title, names in SHARED.items()}
    reports = csv.DictReader(output_of(CLI, "reports", "--format", "csv").splitlines())
    parts = [HEAD, "## Shared options"]
    for title, options in shared.items():
        parts += [f"### {title}", describe_options(options)]
    parts.append("## The commands")
    for command in commands:
        parts += describe_command(command, shared)
    rows = [(f"`{kind['kind']}`", kind["formats"], kind["purpose"]) for kind in reports]
    parts += ["## Kinds of report", table(["Kind", "Formats", "Holds"], rows)]
    return "\n\n".join(parts) + "\n"


def test_page_is_current():
    text = write_page(read_commands(CLI))
    if "TG_UPDATE_MANUAL" in os.environ:
        PAGE.write_text(text, encoding="utf-8")
    assert PAGE.read_text(encoding="utf-8") == text, (
        f"{PAGE} is out of date. Run this test with TG_UPDATE_MANUAL=1."
    )


tap.run("command-reference", globals())
