#!/usr/bin/env python3
"""write-completion.py PROGRAM bash|zsh|fish: prints the completion of trailglass-cli."""

import re
import sys
from shlex import quote

sys.dont_write_bytecode = True
from commandhelp import read_commands

BASH = r"""# Completion of trailglass-cli. Generated from its --help.
_trailglass_cli ()
{
  local cur prev words cword split options valued paths choices word position=1 is_value=
  _init_completion -s || return
  if ((cword == 1)); then
    mapfile -t COMPREPLY < <(compgen -W '@NAMES@ --help --version' -- "$cur")
    return
  fi

  case ${words[1]} in
@OPTIONS@
  esac
  for word in "${words[@]:2:cword-2}"; do
    if [[ $is_value ]]; then is_value=
    elif [[ " $valued " == *" $word "* ]]; then is_value=yes
    elif [[ $word != -* ]]; then ((position++))
    fi
  done
  [[ " $valued " == *" $prev "* ]] && position=$prev

  case "${words[1]} $position" in
@CHOICES@
  esac
  [[ $position != -* && $cur == -* ]] && choices="$options --help"
  if [[ $choices ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$cur")
  elif [[ $position != -* || " $paths " == *" $prev "* ]]; then
    _filedir
  fi
}
complete -F _trailglass_cli trailglass-cli"""


def spell(options):
    names = [f"--{option.name}" for option in options]
    return quote(" ".join(names + [f"-{option.letter}" for option in options if option.letter]))


def write_bash(commands):
    options, choices = [], []
    for command in commands:
        valued = [option for option in command.options if option.value]
        paths = [option for option in valued if option.takes_path]
        options.append(
            f"    {command.name}) options={spell(command.options)}"
            f" valued={spell(valued)} paths={spell(paths)} ;;"
        )
        places = command.words | {f"--{option.name}": option.choices for option in valued}
        for place, words in places.items():
            if words:
                choices.append(f"    '{command.name} {place}') choices='{' '.join(words)}' ;;")
    yield (
        BASH.replace("@NAMES@", " ".join(command.name for command in commands))
        .replace("@OPTIONS@", "\n".join(options))
        .replace("@CHOICES@", "\n".join(choices))
    )


def zsh_text(text):
    return re.sub(r"[][:\\]", r"\\\g<0>", text)


def zsh_arguments(command):
    for option in command.options:
        action = "_files" if option.takes_path else f"({' '.join(option.choices)})"
        value = f":{zsh_text(option.value)}:{action}" if option.value else ""
        yield f"*--{option.name}{'=' if value else ''}[{zsh_text(option.meaning)}]{value}"
    for position in range(1, max(command.words, default=0) + 1):
        words = command.words.get(position)
        yield f"{position}:word:({' '.join(words)})" if words else f"{position}:file:_files"
    yield "*:file:_files"


def write_zsh(commands):
    yield from ("#compdef trailglass-cli", "# Generated from its --help.", "local -a commands=(")
    yield from (f"  {quote(f'{command.name}:{command.summary}')}" for command in commands)
    yield from (")", "if ((CURRENT == 2)); then", "  _describe command commands", "  return", "fi")
    yield from ("shift words", "((CURRENT--))", "case $words[1] in")
    for command in commands:
        yield f"  {command.name}) _arguments {' '.join(map(quote, zsh_arguments(command)))} ;;"
    yield "esac"


def write_fish(commands):
    complete = "complete -c trailglass-cli -n"
    yield "# Completion of trailglass-cli. Generated from its --help."
    for command in commands:
        within = f"{complete} '__fish_trailglass_runs {command.name}'"
        yield f"{complete} __fish_use_subcommand -f -a {command.name} -d {quote(command.summary)}"
        for words in command.words.values():
            yield f"{within} -a '{' '.join(words)}'"
        for option in command.options:
            value = " -r" if option.takes_path else " -x" if option.value else ""
            choices = f" -a '{' '.join(option.choices)}'" if option.choices else ""
            yield f"{within} -l {option.name}{value}{choices} -d {quote(option.meaning)}"
    yield "function __fish_trailglass_runs"
    yield "    set -l words (commandline -opc)"
    yield '    test "$words[2]" = $argv[1]'
    yield "end"


program, shell = sys.argv[1:]
write = {"bash": write_bash, "zsh": write_zsh, "fish": write_fish}[shell]
print("\n".join(write(read_commands(program))))
