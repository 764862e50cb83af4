"""Runs a program as subprocess.run() would, but through fork-server.c, so that it is loaded once."""

import functools
import os
import subprocess
import tempfile
import threading

SHORTCUTS = os.environ.get("TG_SHORTCUTS", "")
INHERITED = {name: value for name, value in os.environ.items() if "SAN_OPTIONS" in name}


@functools.cache
def start_server(program, thread):
    environment = {**INHERITED, "LD_PRELOAD": SHORTCUTS, "LD_BIND_NOW": "1", "TG_FORK_SERVER": "1"}
    return subprocess.Popen([program], env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def run(argv, cwd, environment, typed):
    """The finished process, with its output as text. It has only the given environment."""
    environment = {**INHERITED, "LD_PRELOAD": SHORTCUTS, **environment}
    if not SHORTCUTS or environment["LD_PRELOAD"] != SHORTCUTS:
        return subprocess.run(argv, cwd=cwd, env=environment, input=typed, capture_output=True,
                              encoding="utf-8", errors="replace")

    server = start_server(argv[0], threading.get_ident())
    stream = functools.partial(tempfile.NamedTemporaryFile, "w+", encoding="utf-8", errors="replace")
    with stream() as stdin, stream() as stdout, stream() as stderr:
        stdin.write(typed)
        stdin.flush()
        settings = [f"{name}={value}" for name, value in environment.items()]
        texts = [os.path.abspath(cwd), stdin.name, stdout.name, stderr.name, *settings, "", *argv[1:]]
        request = b"".join(os.fsencode(text) + b"\0" for text in texts)
        server.stdin.write(b"%d\n%s" % (len(request), request))
        server.stdin.flush()
        status = os.waitstatus_to_exitcode(int(server.stdout.readline()))
        return subprocess.CompletedProcess(argv, status, stdout.read(), stderr.read())
