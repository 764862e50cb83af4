"""One computer, as a user of trailglass-cli meets it."""

import csv
import io
import json
import os
import shlex

import fork_server

PASSPHRASE = "seven lamps on a quay"


class Workstation:
    """Runs trailglass-cli in a folder, which is also the user's home unless another is given."""

    def __init__(self, cli, folder, home=None):
        self.cli, self.folder, self.home = os.path.abspath(cli), folder, home or folder

    def attempt(self, command, typed=(PASSPHRASE + "\n") * 4, **environment):
        """The finished process. The command is a line, or a list of its words."""
        words = shlex.split(command) if isinstance(command, str) else command
        usual = {"HOME": str(self.home), "XDG_DATA_HOME": str(self.home), "LC_ALL": "C.UTF-8"}
        return fork_server.run([self.cli, *words], self.folder, {**usual, **environment}, typed)

    def _expect(self, command, statuses, **options):
        result = self.attempt(command, **options)
        assert result.returncode in statuses, f"{command}: exit {result.returncode}: {result.stderr}"
        return result

    def run(self, command, statuses=(0,), **options):
        """Its standard output."""
        return self._expect(command, statuses, **options).stdout

    def say(self, command, statuses=(0,), **options):
        """All that it tells the user, warnings and errors included."""
        result = self._expect(command, statuses, **options)
        return result.stdout + result.stderr

    def list(self, command):
        return list(csv.DictReader(io.StringIO(self.run(command + " --format csv --raw"))))

    def json(self, command):
        return json.loads(self.run(command + " --format json"))
