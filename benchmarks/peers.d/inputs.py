"""The benchmark's files, made in the current folder from the enlarged sample study."""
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


@functools.cache
def write_trail(cli, n_events):
    """Gives a CSV of n_events, a CSV of the next 1%, and the plan."""
    trail, delivery = f"trail-{n_events}.csv", f"delivery-{n_events}.csv"
    wanted = n_events + n_events // 100 + SPARE_EVENTS
    subprocess.run([cli, "sample", "study", "--events", str(wanted)], check=True, capture_output=True)
    os.rename("study/events.csv", trail)
    os.replace("study/plan.ini", "plan.ini")
    shutil.rmtree("study")
    with open(trail, "rb+") as rows, open(delivery, "wb") as out:
        header = next(rows)
        size = len(header) + sum(map(len, itertools.islice(rows, n_events)))
        out.writelines(itertools.chain([header], itertools.islice(rows, n_events // 100)))
        rows.truncate(size)
    os.sync()
    return trail, delivery, "plan.ini"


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


def write_odm(trail, path, size):
    """The trail's entries and changes as transactional ODM of at least size bytes."""
    with open(trail, newline="") as file, open(path, "w") as out:
        rows = (row for row in csv.DictReader(file) if row["type"] in TRANSACTIONS)
        size -= out.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" ODMVersion="1.3.2" FileType="Transactional"'
            ' FileOID="1" CreationDateTime="2025-06-02T08:00:00Z">\n'
            '<ClinicalData StudyOID="LUMEN-3" MetaDataVersionOID="1">\n'
        )
        for place, group in itertools.groupby(
            rows, lambda row: (row["subject"], row["site"], row["visit"], row["form"])
        ):
            size -= out.write(format_form(place, group))
            if size <= 0:
                break
        out.write("</ClinicalData>\n</ODM>\n")
    os.sync()


def write_small_files(trail, path, n_files, rows_each):
    with open(trail) as rows, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        header = next(rows)
        for i in range(n_files):
            archive.writestr(f"audit-{i:05}.csv", header + "".join(itertools.islice(rows, rows_each)))
