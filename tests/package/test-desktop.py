"""What an installation gives the desktop and the shells, judged by their own tools."""

import configparser
import shlex

import tap
from installation import HOME, SHARE, run
from tap import assert_equal

APP_ID = "org.trailglass.Trailglass"
DESKTOP_FILE = SHARE / f"applications/{APP_ID}.desktop"
COMMANDS = [line.split()[0] for line in run("trailglass-cli", "-h").split("\n\n")[1].splitlines()]


def read_desktop_entry():
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(DESKTOP_FILE, encoding="utf-8")
    return parser["Desktop Entry"]


def test_desktop_file():
    assert_equal(run("desktop-file-validate", DESKTOP_FILE), "")
    assert run(read_desktop_entry()["Exec"].split()[0], "--version").startswith("trailglass ")


def test_metainfo():
    """AppStream 1.0 warns that there is no home page, and the project has none to name."""
    path = SHARE / f"metainfo/{APP_ID}.metainfo.xml"
    said = run("sh", "-c", 'appstreamcli validate --no-net "$0" || true', path)
    faults = [line.split()[-1] for line in said.splitlines() if line.startswith(("E:", "W:"))]
    assert faults == ["url-homepage-missing"] or "Validation was successful" in said, said


def test_icons():
    name = read_desktop_entry()["Icon"]
    for icon in f"scalable/apps/{name}.svg", f"symbolic/apps/{name}-symbolic.svg":
        run("xmllint", "--noout", SHARE / "icons/hicolor" / icon)


def test_settings_schema():
    run("glib-compile-schemas", "--strict", SHARE / "glib-2.0/schemas")
    assert run("gsettings", "list-keys", APP_ID)


def test_file_types():
    def type_of(name):
        return run("gio", "info", "--attributes=standard::content-type", name).split()[-1]

    run("update-mime-database", SHARE / "mime")
    run("trailglass-cli", "sample", "sample", "--events", "500")
    (HOME / "sample/edc-audit.xml").rename(HOME / "export")
    (HOME / "visit").write_text('{"trailglass_log":1}\n')
    (HOME / "other.xml").write_text('<?xml version="1.0"?><other/>\n')
    opened = read_desktop_entry()["MimeType"].split(";")
    assert type_of("export") in opened and type_of("sample/dm.xpt") in opened
    assert_equal(type_of("visit"), "application/x-trailglass-log")
    assert_equal(type_of("other.xml"), "application/xml")


def test_man_pages():
    pages = [SHARE / "man/man1/trailglass.1", SHARE / "man/man1/trailglass-cli.1"]
    run("mandoc", "-Tlint", "-Wwarning", *pages)
    window, cli = (run("mandoc", "-Thtml", page) for page in pages)
    assert "--version" in window and "--subjects-per-site" in cli
    assert_equal([name for name in COMMANDS if f"<b>trailglass-cli {name}</b>" not in cli], [])


def complete_in_bash(line):
    words = f"trailglass-cli {line}".split(" ")
    return run(
        "bash",
        "-c",
        f""". /usr/share/bash-completion/bash_completion
        . {SHARE}/bash-completion/completions/trailglass-cli
        COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1} COMP_LINE='{" ".join(words)}'
        COMP_POINT=${{#COMP_LINE}}
        _trailglass_cli; echo "${{COMPREPLY[@]}}" """,
    ).split()


def complete_in_fish(line):
    script = f"source {SHARE}/fish/vendor_completions.d/trailglass-cli.fish"
    offers = run("fish", "--no-config", "-c", f"{script}; complete -C 'trailglass-cli {line}'")
    return [offer.split("\t")[0] for offer in offers.splitlines()]


def test_completion():
    (HOME / "delivery.zip").touch()
    for complete in complete_in_bash, complete_in_fish:
        assert_equal(set(COMMANDS) - set(complete("")), set())
        assert_equal(complete("import case --timez"), ["--timezone"])
        assert_equal(complete("import case --date-order "), ["dmy", "mdy", "ymd"])
        assert_equal(complete("import case deliv"), ["delivery.zip"])
        assert_equal(complete("report --site 204 case narr"), ["narrative"])
    (zsh,) = SHARE.glob("zsh/*/_trailglass-cli")
    run("zsh", "-n", zsh)


tap.run("desktop", globals())
