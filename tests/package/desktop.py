"""A private desktop on the present display: real keys go in, and AT-SPI tells what has the focus.

Nothing waits for a length of time. Each step waits for the state that the next one needs.
"""

import os
import subprocess
import sys
import time
from contextlib import ExitStack

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib  # noqa: E402

from installation import ENVIRONMENT, HOME, run, start  # noqa: E402

# Only ever reached by a failure.
PATIENCE_SECONDS = 120


class Desktop(ExitStack):
    def __enter__(self):
        self.heard = []  # The name of everything that had the focus.
        self._window = None
        self._focus = None
        self._n_moves = 0
        self._program = None
        return super().__enter__()

    def _start(self, *argv, **streams):
        process = start(*argv, **{"stdout": sys.stderr} | streams)
        self.callback(process.wait)
        self.callback(process.terminate)
        return process

    def open(self, program):
        # With no services on the bus, nothing of this computer's own desktop is started.
        configuration = HOME / "bus.conf"
        configuration.write_text(
            f"<busconfig><type>session</type><listen>unix:dir={HOME}</listen>"
            '<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/>'
            '<allow own="*"/></policy></busconfig>'
        )
        bus = self._start(
            "dbus-daemon", f"--config-file={configuration}", "--print-address", stdout=subprocess.PIPE
        )
        address = bus.stdout.readline().strip()
        private = {"DBUS_SESSION_BUS_ADDRESS": address, "AT_SPI_BUS_ADDRESS": address}
        os.environ.update(private)
        ENVIRONMENT.update(private, GTK_A11Y="atspi", GSETTINGS_BACKEND="memory", GDK_BACKEND="x11")

        self._start("/usr/libexec/at-spi2-registryd")
        run("gdbus", "wait", "--session", "org.a11y.atspi.Registry")
        manager = self._start("openbox", "--startup", "echo ready", stdout=subprocess.PIPE)
        assert "ready\n" in manager.stdout, "The window manager did not start."

        Atspi.init()
        Atspi.set_timeout(PATIENCE_SECONDS * 1000, PATIENCE_SECONDS * 1000)
        self._listener = Atspi.EventListener.new(self._on_event)
        for event in ("window:activate", "window:deactivate", "object:state-changed:focused"):
            self._listener.register(event)
        GLib.timeout_add(20, lambda: GLib.SOURCE_CONTINUE)
        self._program = self._start(program)

    def _on_event(self, event):
        if event.type == "window:activate":
            self._window = event.source
        elif event.type == "window:deactivate":
            self._window = None if event.source == self._window else self._window
        elif event.detail1:
            self._focus = event.source
            self._n_moves += 1

    @staticmethod
    def _read_name(accessible):
        """Empty for one that has gone meanwhile."""
        try:
            accessible.clear_cache()
            return accessible.get_name() or ""
        except (AttributeError, GLib.Error):
            return ""

    def wait(self, what, has_happened):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not has_happened():
            assert self._program.poll() is None, f"The program ended before {what}."
            assert time.monotonic() < deadline, (
                f"Waited for {what} in “{self._read_name(self._window)}”, "
                f"at “{self._read_name(self._focus)}”, after {self.heard}"
            )
            GLib.MainContext.default().iteration(True)

    def _has_focus(self, text):
        name = self._read_name(self._focus)
        if name and name not in self.heard[-1:]:
            self.heard.append(name)
        return text in name

    def expect_window(self, title):
        self.wait(f"the window “{title}”", lambda: self._read_name(self._window) == title)

    def expect_focus(self, text):
        """Returns the whole name."""
        self.wait(f"the focus on “{text}”", lambda: self._has_focus(text))
        return self.heard[-1]

    def press(self, keys):
        run("xdotool", "key", keys)

    def type(self, text):
        run("xdotool", "type", text)

    def move(self, keys):
        """Presses keys that move the focus, and returns the name of what has it then."""
        before = self._n_moves
        self.press(keys)
        self.wait(f"{keys} to move the focus", lambda: self._n_moves > before)
        return self._read_name(self._focus)

    def tab_to(self, text):
        """Goes round again for a control that is not yet enabled."""

        def has_arrived():
            if self._has_focus(text):
                return True
            self.move("Tab")
            return False

        self.wait(f"Tab to reach “{text}”", has_arrived)

    def wait_for_exit(self):
        return self._program.wait(PATIENCE_SECONDS)
