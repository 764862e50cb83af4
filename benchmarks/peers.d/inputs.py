"""The benchmark's files, made in the current folder from the enlarged sample study.
A second study is derived from it, with many sites and with every field verified."""
import collections
import csv
import functools
import itertools
import os
import shutil
import subprocess
import zipfile

# The first subjects' events are partly in other files, so ask for more and cut to size.
SPARE_EVENTS = 20_000
TRANSACTIONS = {
    "ITEM_VALUE_ENTERED": "Insert",
    "ITEM_VALUE_MODIFIED": "Update",
    "ITEM_VALUE_DELETED": "Remove",
}
RAVE_ACTIONS = {
    "ITEM_VALUE_ENTERED": "Entered",
    "ITEM_VALUE_MODIFIED": "EnteredWithChangeCode",
    "DATA_VERIFIED": "Verify",
    "DATA_SIGNED": "ValidESigCredential",
    "DATA_LOCKED": "Lock",
}
STUDIES = {"sample": "the sample study", "sites": "the study of 500 sites"}
N_SITES = 500
# Verifying every field makes the sample's trail longer by more than this.
LEAST_GROWTH = 1.2
# The sample's first columns. The rest of a row is left in one piece.
FIRST_COLUMNS = b"timestamp,system,study,site,subject,visit,form,group,item,type,"
TIME, SYSTEM, SITE, SUBJECT, TYPE, REST = 0, 1, 3, 4, 9, 10
FORM, FIELD = slice(SUBJECT, 7), slice(SUBJECT, TYPE)


def split_by_subject(lines):
    """Each subject's rows, with those among them that name no subject, such as sign-ins."""
    rows, subject = [], b""
    for line in lines:
        row = line.split(b",", REST)
        if row[SUBJECT] and row[SUBJECT] != subject:
            if subject:
                yield rows
                rows = []
            subject = row[SUBJECT]
        rows.append(row)
    yield rows


def verify_fields(rows, monitor):
    """A verification of each field entered in the EDC that has none, on the morning of its lock."""
    locks = {tuple(row[FORM]): row[TIME] for row in rows if row[TYPE] == b"DATA_LOCKED"}
    verified = {tuple(row[FIELD]) for row in rows if row[TYPE] == b"DATA_VERIFIED"}
    rest = b",,,%s,Monitor,,,\n" % monitor
    second = 8 * 3600
    for row in rows:
        if row[TYPE] == b"ITEM_VALUE_ENTERED" and row[SYSTEM] == b"EDC":
            if tuple(row[FIELD]) not in verified and (lock := locks.get(tuple(row[FORM]))):
                second += 20 + second % 47
                time = b"%s%02d:%02d:%02dZ" % (lock[:11], second // 3600, second // 60 % 60, second % 60)
                yield [time, *row[SYSTEM:TYPE], b"DATA_VERIFIED", rest]


def spread_over_sites(lines):
    """Deals the subjects out to N_SITES sites, each with its own staff, and verifies every field.
    The sample signs and locks every form already."""
    sites = {}
    for rows in split_by_subject(lines):
        subject, old = next((row[SUBJECT], row[SITE]) for row in rows if row[SUBJECT])
        number = sites.setdefault(subject, len(sites) % N_SITES)
        new = b"%d" % (1001 + number)
        rows += list(verify_fields(rows, b"monitor.%d" % (10 + number // 10)))
        for row in rows:
            if row[SITE] == old:
                row[SITE] = new
                row[REST] = row[REST].replace(b".%s," % old, b".%s," % new)
            yield b",".join(row)


@functools.cache
def write_trail(cli, study, n_events):
    """Gives a CSV of n_events, a CSV of the next 1%, and the plan."""
    trail, delivery = f"{study}-{n_events}.csv", f"{study}-{n_events}-delivery.csv"
    wanted = int(n_events * 1.01 / (LEAST_GROWTH if study == "sites" else 1)) + SPARE_EVENTS
    subprocess.run([cli, "sample", "study", "--events", str(wanted)], check=True, capture_output=True)
    os.replace("study/plan.ini", "plan.ini")
    with open("study/events.csv", "rb") as lines:
        header = next(lines)
        if not header.startswith(FIRST_COLUMNS):
            raise RuntimeError("The sample's columns have changed.")
        rows = spread_over_sites(lines) if study == "sites" else lines
        for path, n_rows in (trail, n_events), (delivery, n_events // 100):
            with open(path, "wb") as out:
                out.writelines(itertools.chain([header], itertools.islice(rows, n_rows)))
        if next(rows, None) is None:
            raise RuntimeError(f"The sample is too short for {n_events} events.")
    shutil.rmtree("study")
    os.sync()
    return trail, delivery, "plan.ini"


def split_by_time(trail):
    """Gives a CSV of the trail's first 99% in time, and one of the rest."""
    paths = trail.replace(".csv", "-earlier.csv"), trail.replace(".csv", "-later.csv")
    with open(trail, "rb") as lines:
        times = sorted(line.split(b",", 1)[TIME] for line in itertools.islice(lines, 1, None, 101))
    cut = times[len(times) * 99 // 100]
    with open(trail, "rb") as lines, open(paths[0], "wb") as earlier, open(paths[1], "wb") as later:
        header = next(lines)
        earlier.write(header)
        later.write(header)
        for line in lines:
            (earlier if line < cut else later).write(line)
    os.sync()
    return paths


def write_blinded_plan(plan):
    """Under this plan, a reader who has not signed in is blinded to one item of every visit."""
    with open(plan) as plain, open("blinded.ini", "w") as out:
        out.write(plain.read().replace("[items]\n", "[items]\nblinded = RE.FEV1\n"))
    return "blinded.ini"


def measure_unique_shares(trail):
    """Of the new values and of the reasons that are given, the share that occurs only once."""
    values, reasons = collections.Counter(), collections.Counter()
    with open(trail, newline="") as file:
        rows = csv.reader(file)
        header = next(rows)
        value, reason = header.index("new_value"), header.index("reason")
        for row in rows:
            values[row[value]] += 1
            reasons[row[reason]] += 1
    del values[""], reasons[""]
    return [list(texts.values()).count(1) / texts.total() for texts in (values, reasons)]


def format_item(row):
    value = f' Value="{row["new_value"]}"' if row["new_value"] else ""
    reason = f"<ReasonForChange>{row['reason']}</ReasonForChange>" if row["reason"] else ""
    return (
        f'<ItemData ItemOID="{row["item"]}" TransactionType="{TRANSACTIONS[row["type"]]}"{value}>\n'
        f' <AuditRecord><UserRef UserOID="{row["user"]}"/><LocationRef LocationOID="{row["site"]}"/>\n'
        f'  <DateTimeStamp>{row["timestamp"]}</DateTimeStamp>{reason}</AuditRecord>\n'
        "</ItemData>\n"
    )


def format_form(place, rows):
    subject, site, visit, form = place
    return (
        f'<SubjectData SubjectKey="{subject}" TransactionType="Upsert"><SiteRef LocationOID="{site}"/>\n'
        f'<StudyEventData StudyEventOID="{visit}"><FormData FormOID="{form}">'
        f'<ItemGroupData ItemGroupOID="{form}">\n'
        + "".join(map(format_item, rows))
        + "</ItemGroupData></FormData></StudyEventData></SubjectData>\n"
    )


def format_standard(rows):
    """The entries and changes, a form at a time."""
    yield '<ClinicalData StudyOID="LUMEN-3" MetaDataVersionOID="1">\n'
    for place, group in itertools.groupby(
        (row for row in rows if row["type"] in TRANSACTIONS),
        lambda row: (row["subject"], row["site"], row["visit"], row["form"]),
    ):
        yield format_form(place, group)


def format_rave(rows):
    """Standard ODM has no verification or lock. Rave has, and gives each record its whole path."""
    for number, row in enumerate((row for row in rows if row["type"] in RAVE_ACTIONS), 1):
        record = (
            f'<AuditRecord><UserRef UserOID="{row["user"]}"/><LocationRef LocationOID="{row["site"]}"/>'
            f'<DateTimeStamp>{row["timestamp"]}</DateTimeStamp><ReasonForChange>{row["reason"]}'
            f"</ReasonForChange><SourceID>{number}</SourceID></AuditRecord>"
        )
        if row["item"]:
            value = f' Value="{row["new_value"]}"' if row["new_value"] else ""
            record = (
                f'<ItemGroupData ItemGroupOID="{row["form"]}"><ItemData ItemOID="{row["item"]}"'
                f' TransactionType="Upsert"{value}>\n {record}\n</ItemData></ItemGroupData>'
            )
        yield (
            '<ClinicalData StudyOID="LUMEN-3" MetaDataVersionOID="1"'
            f' mdsol:AuditSubCategoryName="{RAVE_ACTIONS[row["type"]]}">\n'
            f'<SubjectData SubjectKey="{row["subject"]}"><SiteRef LocationOID="{row["site"]}"/>\n'
            f'<StudyEventData StudyEventOID="{row["visit"]}"><FormData FormOID="{row["form"]}">\n'
            f"{record}</FormData></StudyEventData></SubjectData></ClinicalData>\n"
        )


def write_odm(cli, study, path, size):
    """The study as transactional ODM of at least size bytes. Gives the plan."""
    is_rave = study == "sites"
    trail, _, plan = write_trail(cli, study, size // (400 if is_rave else 100))
    namespace = ' xmlns:mdsol="http://www.mdsol.com/ns/odm/metadata"' if is_rave else ""
    with open(trail, newline="") as file, open(path, "w") as out:
        size -= out.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3"{namespace} ODMVersion="1.3.2"'
            ' FileType="Transactional" FileOID="1" CreationDateTime="2025-06-02T08:00:00Z">\n'
        )
        for part in (format_rave if is_rave else format_standard)(csv.DictReader(file)):
            size -= out.write(part)
            if size <= 0:
                break
        out.write("</ODM>\n" if is_rave else "</ClinicalData>\n</ODM>\n")
    os.sync()
    return plan


def write_small_files(trail, path, n_files, rows_each):
    with open(trail) as rows, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        header = next(rows)
        for i in range(n_files):
            archive.writestr(f"audit-{i:05}.csv", header + "".join(itertools.islice(rows, rows_each)))
