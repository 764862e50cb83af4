"""Writes a study's events as REDCap's Logging page and data dictionary would have them."""

import csv
import re

SURVEY_USER = "[survey respondent]"
LOG_HEADER = ["Time / Date", "Username", "Action", "List of Data Changes OR Fields Exported"]
LOG_HEADER += ["Record", "Reason for Data Change(s)"]
DICTIONARY_HEADER = [
    *("Variable / Field Name", "Form Name", "Section Header", "Field Type", "Field Label"),
    *("Choices, Calculations, OR Slider Labels", "Field Note"),
    *("Text Validation Type OR Show Slider Number", "Text Validation Min", "Text Validation Max"),
    *("Identifier?", "Branching Logic (Show field only if...)", "Required Field?"),
    *("Custom Alignment", "Question Number (surveys only)", "Matrix Group Name"),
    *("Matrix Ranking?", "Field Annotation"),
]
MARKS = {
    "DATA_LOCKED": ("Lock/Unlock Record", "Lock instrument"),
    "DATA_UNLOCKED": ("Lock/Unlock Record", "Unlock instrument"),
    "DATA_SIGNED": ("E-signature", "Save e-signature"),
    "SIGNATURE_BROKEN": ("E-signature", "Negate e-signature"),
}
THREADS = {
    "QUERY_CREATED": "Open data query",
    "QUERY_RESPONDED": "Respond to data query",
    "QUERY_CLOSED": "Close data query",
    "DATA_VERIFIED": "Verified data value",
}
ACCOUNTS = {
    "ROLE_ASSIGNED": "User assigned to role",
    "ROLE_REVOKED": "User removed from user role",
    "USER_DEACTIVATED": "Delete user",
}
DESIGN = {
    "METADATA_VERSION_CREATED": "Enter draft mode",
    "METADATA_VERSION_PUBLISHED": "Approve production project modifications",
    "FORM_UPDATED": "Edit project field",
}


def make_name(label):
    return "_".join(re.sub(r"[^a-z0-9_ ]", "", label.lower()).split())


def write_csv(path, header, rows):
    with open(path, "w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file).writerows([header, *rows])


class Project:
    """What REDCap does not log is left out: logins, devices, edit checks, and old values."""

    def __init__(self, events):
        self.forms = {e["form"]: e["form_label"] for e in events if e["form"]}
        self.visits = {e["visit"]: e["visit_label"] for e in events if e["visit"]}
        self.fields = {}  # By form and item: the label and the choices.
        self.rows = []
        self.records = set()
        self.filled = {}  # By record, event and form: the fields with a value.
        self.locked = set()
        self.save = None  # The last row, and what one more field must share with it.
        for event in events:
            self.add(event)

    def get_form_name(self, form):
        return make_name(self.forms[form])

    def get_event_name(self, visit):
        return make_name(self.visits[visit]) + "_arm_1"

    def log(self, event, action, details, record="", reason=""):
        is_patient = event["role"] in ("Participant", "Patient")
        time = event["timestamp"][:16].replace("T", " ")
        self.rows.append([time, SURVEY_USER if is_patient else event["user"], action, details, record, reason])
        self.save = None

    def add_mark(self, event, kind):
        action, words = MARKS[kind]
        record = event["subject"]
        details = f"Action: {words} entire record Record: {record}".replace(" instrument", "")
        if event["form"]:
            details = f"Action: {words} Record: {record} Form: {event['form_label']} Event: {event['visit_label']}"
        self.log(event, f"{action} {record}", details, record)

    def add_save(self, event, assignments):
        record, place = event["subject"], (event["subject"], event["visit"], event["form"])
        shared = (place, event["timestamp"][:16], event["user"], event["reason"])
        if place in self.locked:
            self.locked.remove(place)
            self.add_mark(event, "DATA_UNLOCKED")
        if self.save is not None and self.save[1] == shared and not self.save[2] & set(assignments):
            self.save[0][3] += "".join(f", {name} = '{value}'" for name, value in assignments.items())
            self.save[2].update(assignments)
            return

        is_new = record not in self.records
        self.records.add(record)
        if place not in self.filled:
            assignments[self.get_form_name(event["form"]) + "_complete"] = "2"
        if is_new:
            assignments["record_id"] = record
        noun = "Response" if event["role"] in ("Participant", "Patient") else "record"
        noun += " (import)" if event["role"] in ("Interface", "System") else ""
        details = ", ".join(f"{name} = '{value}'" for name, value in assignments.items())
        if event["form_repeat"] not in ("", "1"):
            details = f"[instance = {event['form_repeat']}], {details}"
        action = f"{'Create' if is_new else 'Update'} {noun} {record} ({event['visit_label']})"
        self.log(event, action, details, record, event["reason"])
        if is_new:
            group = f"(redcap_data_access_group = '{event['site']}')"
            self.log(event, f"Update record {record}", f"Assign record to Data Access Group {group}", record)
        else:
            self.save = (self.rows[-1], shared, set(assignments))

    def add_value(self, event):
        name, value = event["item"].lower(), event["new_value"]
        _, choices = self.fields.setdefault((event["form"], event["item"]), (event["item_label"], {}))
        if event["new_value_label"] != value:
            choices[value] = event["new_value_label"]
        self.add_save(event, {name: value})
        self.filled.setdefault((event["subject"], event["visit"], event["form"]), {})[name] = value

    def add(self, event):
        kind, record = event["type"], event["subject"]
        place = (record, event["visit"], event["form"])
        if kind.startswith("ITEM_VALUE_"):
            self.add_value(event)
        elif kind == "RECORD_DELETED":
            names = [self.get_form_name(event["form"]) + "_complete", *self.filled[place]]
            self.add_save(event, dict.fromkeys(names, ""))
        elif kind in MARKS and record:
            self.add_mark(event, kind)
            if kind == "DATA_LOCKED":
                self.locked.add(place)
            elif kind == "DATA_UNLOCKED":
                self.locked.discard(place)
        elif kind in THREADS and event["item"]:
            comment = f', Comment: "{event["reason"]}"' if event["reason"] else ""
            where = f"Record: {record}, Event: {event['visit_label']}, Field: {event['item'].lower()}"
            self.log(event, "Manage/Design", f"{THREADS[kind]} ({where}{comment})")
        elif kind == "CONSENT_SIGNED":
            details = f'e-Consent Certification record = "{record}" instrument = "consent"'
            self.log(event, f"e-Consent Certification {record}", details, record)
        elif kind == "FORM_OPENED":
            page = f"DataEntry/index.php?pid=7&id={record}&page={self.get_form_name(event['form'])}&event_id=41"
            self.log(event, "Page View", f"View page https://redcap.example.org/redcap_v14.0.0/{page}")
        elif kind in ACCOUNTS:
            role = f", role = '{event['new_value']}'" if event["new_value"] else ""
            self.log(event, f"{ACCOUNTS[kind]} {event['item']}", f"user = '{event['item']}'{role}", event["item"])
            if kind == "ROLE_ASSIGNED" and event["site"]:
                assignment = f"user = '{event['item']}', group = '{event['site']}'"
                self.log(event, "Manage/Design", f"Assign user to data access group {assignment}")
        elif kind in DESIGN:
            self.log(event, "Manage/Design", DESIGN[kind])

    def write_log(self, path):
        write_csv(path, LOG_HEADER, reversed(self.rows))

    def write_dictionary(self, path, required=()):
        rows = [["record_id", "consent", "", "text", "Record ID", *[""] * 7, "y", *[""] * 5]]
        for (form, item), (label, choices) in sorted(self.fields.items(), key=lambda field: field[0][0]):
            codes = " | ".join(f"{code}, {text}" for code, text in choices.items())
            kind = "radio" if choices else "text"
            is_required = "y" if item in required else ""
            rows.append([item.lower(), self.get_form_name(form), "", kind, label, codes, *[""] * 6, is_required])
            rows[-1] += [""] * 5
        write_csv(path, DICTIONARY_HEADER, rows)

    def translate_plan(self, text):
        """With the project's own names for forms, fields and events."""
        for form in self.forms:
            name = self.get_form_name(form)
            text = re.sub(rf"(?<=[ ;]){form}(\.[\w*]+)?(?=;|\n)", lambda m: name + (m[1] or "").lower(), text)
        for visit in self.visits:
            text = re.sub(rf"(?m)^{visit} =", self.get_event_name(visit) + " =", text)
        return text
