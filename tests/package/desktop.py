"""A private desktop on the present display: real keys go in, and AT-SPI tells what has the focus.

Nothing waits for a length of time. Each step waits for the state that the next one needs.
"""

import os
import sys
import time
from contextlib import ExitStack
from subprocess import DEVNULL, PIPE

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib  # noqa: E402

from installation import ENVIRONMENT, HOME, run, start  # noqa: E402

# Only ever reached by a failure.
PATIENCE_SECONDS = 120


class Desktop(ExitStack):
    def __enter__(self):
        self.heard = []  # The name of everything that had the focus.
        self._focus = None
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
            "dbus-daemon", f"--config-file={configuration}", "--print-address", stdout=PIPE
        )
        address = bus.stdout.readline().strip()
        private = {"DBUS_SESSION_BUS_ADDRESS": address, "AT_SPI_BUS_ADDRESS": address}
        os.environ.update(private)
        ENVIRONMENT.update(private, GTK_A11Y="atspi", GSETTINGS_BACKEND="memory", GDK_BACKEND="x11")
        ENVIRONMENT.update(G_DEBUG="fatal-criticals")

        self._start("/usr/libexec/at-spi2-registryd")
        run("gdbus", "wait", "--session", "org.a11y.atspi.Registry")
        manager = self._start("openbox", "--startup", "echo ready", stdout=PIPE)
        assert "ready\n" in manager.stdout, "The window manager did not start."

        Atspi.init()
        Atspi.set_timeout(PATIENCE_SECONDS * 1000, PATIENCE_SECONDS * 1000)
        self._listener = Atspi.EventListener.new(self._on_focused)
        self._listener.register("object:state-changed:focused")
        GLib.timeout_add(50, lambda: GLib.SOURCE_CONTINUE)
        self._program = self._start(program)
        self.expect_focus("")

    def _on_focused(self, event):
        if event.detail1:
            self._focus = event.source

    @staticmethod
    def _read_title():
        """From the window manager: GTK 4.8 never tells AT-SPI that a file chooser is active."""
        asked = start("xdotool", "getactivewindow", "getwindowname", stdout=PIPE, stderr=DEVNULL)
        return asked.communicate()[0].strip()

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
                f"Waited for {what} in “{self._read_title()}”, "
                f"at “{self._read_name(self._focus)}”, after {self.heard}"
            )
            GLib.MainContext.default().iteration(True)

    def _read_focus(self):
        """One key can move the focus twice. The answer to a question comes after both events."""
        context = GLib.MainContext.default()
        while True:
            asked = self._focus
            name = self._read_name(asked)
            while context.pending():
                context.iteration(False)
            if self._focus == asked:
                break
        if name and name not in self.heard[-1:]:
            self.heard.append(name)
        return name

    def expect_window(self, title):
        self.wait(f"the window “{title}”", lambda: self._read_title() == title)

    def expect_focus(self, text, other_than=()):
        """Returns the whole name."""

        def has_arrived():
            name = self._read_focus()
            return text in name and name not in ("", *other_than)

        self.wait(f"the focus on “{text}”", has_arrived)
        return self.heard[-1]

    def press(self, keys):
        run("xdotool", "key", keys)

    def type(self, text):
        run("xdotool", "type", text)

    def tab_to(self, text):
        """Call it once the focus is known. It goes round again for a control not yet enabled."""

        def has_arrived():
            if text in self._read_focus():
                return True
            before = self._focus
            self.press("Tab")
            self.wait("Tab to move the focus", lambda: self._focus != before)
            return False

        self.wait(f"Tab to reach “{text}”", has_arrived)

    def wait_for_exit(self):
        return self._program.wait(PATIENCE_SECONDS)
