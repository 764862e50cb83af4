#!/usr/bin/env python3
"""write-man-page.py PROGRAM TEMPLATE: fills in a man page from the program's own help."""

import sys

sys.dont_write_bytecode = True
from commandhelp import read_command, read_commands


def escape(text):
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = "".join(c if c.isascii() else f"\\[u{ord(c):04X}]" for c in text)
    return r"\&" + text if text.startswith(".") else text


def describe_options(command):
    for option in command.options:
        letter = rf"\fB\-{option.letter}\fR, " if option.letter else ""
        value = rf" \fI{escape(option.value)}\fR" if option.value else ""
        yield from (".TP", rf"{letter}\fB\-\-{escape(option.name)}\fR{value}")
        yield escape(option.meaning)


def describe_examples(command):
    yield from (".EX", *map(escape, command.examples), ".EE")


def describe_commands(program):
    for command in read_commands(program):
        yield f'.SS "{escape(command.name)}"'
        yield rf"\fBtrailglass\-cli {escape(command.name)}\fR {escape(command.synopsis)}".strip()
        yield from (".PP", escape(command.summary) + ".")
        yield from describe_options(command)
        yield ".PP"
        yield from describe_examples(command)


program, template = sys.argv[1:]
parts = {
    "@COMMANDS@": lambda: describe_commands(program),
    "@OPTIONS@": lambda: describe_options(read_command(program)),
    "@EXAMPLES@": lambda: describe_examples(read_command(program)),
}
with open(template, encoding="utf-8") as lines:
    for line in lines.read().splitlines():
        print("\n".join(parts[line]()) if line in parts else line)
