"""What freezing a case and testing it share: the commands, and what is asked of the case."""

import csv
import io
import os
import shlex
import subprocess

PASSPHRASE = "seven lamps on a quay"

# The columns that stored decisions depend on. Wording and later columns may change.
LISTINGS = {
    "events": ("events case", "id timestamp type subject item old_value new_value user"),
    "findings": ("findings case --status decided", "id check status decision"),
    "decisions": ("decisions case", ""),
    "accounts": ("accounts case", ""),
    "plan": ("plan case show", "section key value"),
}


class Workstation:
    """Runs trailglass-cli in a folder that is also the user's home."""

    def __init__(self, cli, folder):
        self.cli, self.folder = os.path.abspath(cli), folder

    def run(self, command, statuses=(0,)):
        result = subprocess.run(
            [self.cli, *shlex.split(command)],
            cwd=self.folder,
            env={
                **{name: value for name, value in os.environ.items() if "SAN_OPTIONS" in name},
                "HOME": str(self.folder),
                "XDG_DATA_HOME": str(self.folder),
                "LC_ALL": "C.UTF-8",
            },
            input=PASSPHRASE + "\n",
            capture_output=True,
            text=True,
        )
        assert result.returncode in statuses, f"{command}: {result.stderr}"
        return result.stdout

    def list(self, command):
        return list(csv.DictReader(io.StringIO(self.run(command + " --format csv --raw"))))
