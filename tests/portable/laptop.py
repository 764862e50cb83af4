"""A Debian root as a locked-down laptop, with the portable archive on a stick."""

import atexit
import contextlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tap

SYSTEM, ARCHIVE = map(Path, sys.argv[1:3])
GUEST = 1000
PASSPHRASE = "quiet harbour lantern\n"

_folder = tempfile.TemporaryDirectory(prefix="trailglass-portable-")
SCRATCH = Path(_folder.name)


class Stick:
    """An exFAT image, which has no links, no owners and no case in its names."""

    def __init__(self):
        image = SCRATCH / "stick.img"
        self.folder = SCRATCH / "stick"
        self.folder.mkdir()
        subprocess.check_call(["truncate", "-s", "600M", image])
        subprocess.check_call(["mkfs.exfat", "-c", "4K", image], stdout=subprocess.DEVNULL)
        found = subprocess.check_output(["losetup", "--find", "--show", image], text=True)
        self.device = found.strip()
        atexit.register(subprocess.call, ["losetup", "--detach", self.device])
        self.plug_in()
        atexit.register(self.pull_out)
        subprocess.check_call(["tar", "-xmf", ARCHIVE, "--no-same-owner", "--no-same-permissions"], cwd=self.folder)

    def plug_in(self):
        options = f"uid={GUEST},gid={GUEST},umask=022"
        self.driver = subprocess.Popen(
            ["mount.exfat-fuse", "-d", "-o", options, self.device, self.folder],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        wait_for(self.folder.is_mount, self.driver)

    def pull_out(self):
        subprocess.check_call(["umount", self.folder])
        self.driver.wait()


class Laptop:
    """It has a home and a machine id of its own, and mounts the stick at its own path."""

    def __init__(self, stick, mount_point, read_only=False):
        self.home = Path(tempfile.mkdtemp(dir=SCRATCH))
        os.chown(self.home, GUEST, GUEST)
        self.machine_id = os.urandom(16).hex()
        self.mount_point = mount_point
        self.mounts = [
            *("--read-only" if read_only else "--bind", stick.folder, mount_point),
            *("--bind", self.home, "/home/guest"),
        ]

    def start(self, program, line, variables=(), before=(), mounts=(), **streams):
        (SYSTEM / "etc/machine-id").write_text(self.machine_id + "\n")
        command = [
            *(tap.ROOT / "scripts/debian-root", "run", SYSTEM, *self.mounts, *mounts, "--guest"),
            *("env", "LANG=en_NZ.UTF-8", *variables, *before),
            *("sh", f"{self.mount_point}/Trailglass/{program}", *shlex.split(line)),
        ]
        return subprocess.Popen(command, encoding="utf-8", **streams)

    def cli(self, line, *variables, status=0):
        """Its output, or what it says if it is to fail."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = self.start("trailglass-cli", line, variables, **pipes)
        output, errors = process.communicate(PASSPHRASE)
        assert process.returncode == status and "WARNING" not in errors, f"{line}: {errors}"
        return output if status == 0 else errors

    @contextlib.contextmanager
    def window(self, line, **options):
        """It must have nothing to complain of."""
        with tempfile.TemporaryFile("w+") as errors:
            process = self.start("trailglass", line, stderr=errors, **options)
            try:
                yield process
            finally:
                process.terminate()
                process.wait()
                errors.seek(0)
                print(said := errors.read(), end="", file=sys.stderr)
            tap.assert_equal(said, "")

    def window_on_x11(self, line):
        shutil.copyfile(os.environ["XAUTHORITY"], self.home / ".Xauthority")
        return self.window(
            line,
            variables=[f"DISPLAY={os.environ['DISPLAY']}"],
            mounts=["--bind", "/tmp/.X11-unix", "/tmp/.X11-unix"],
        )


def wait_for(condition, process):
    deadline = time.monotonic() + 180
    while not (outcome := condition()):
        assert process.poll() is None, f"{process.args[0]} ended too soon."
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return outcome
