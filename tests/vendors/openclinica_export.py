"""Writes events of the sample study as LibreClinica's ODM export and login export have them."""

from edc_study import VALUE_TYPES, add, add_design, add_study, new_odm, save, write_csv

STUDY = "S_LUMEN3"
NOTE_STATUSES = {"QUERY_CREATED": "New", "QUERY_RESPONDED": "Resolution Proposed", "QUERY_CLOSED": "Closed"}


def get_oid(column, event):
    """Forms do not repeat, so a daily diary is a repeating event of its own."""
    form = event.get("form")
    return {
        "site": f"S_{event.get('site')}",
        "subject": f"SS_{event.get('subject', '').replace('-', '')}",
        "visit": f"SE_{form if event.get('form_repeat') else event.get('visit')}",
        "form": f"F_{form}_V1",
        "group": f"IG_{form}_UNGROUPED",
        "item": f"I_{form}_{event.get('item')}",
    }[column]


class Export:
    def __init__(self, events, ours):
        self.odm = new_odm("Snapshot", "OpenClinica", "http://www.openclinica.org/ns/odm_ext_v130/v3.1")
        self.users = {user: f"USR_{n}" for n, user in enumerate(sorted({e["user"] for e in events}), 1)}
        self.logins, self.nodes, self.threads, self.statuses = [], {}, {}, {}
        self.last_id, self.writers = 0, {}
        study = add_study(self.odm, STUDY, "LUMEN-3", "LUMEN-3")
        add_design(add(study, "MetaDataVersion", {"OID": "v1.0.0"}), events, ours, get_oid)
        for site, label in sorted({(e["site"], e["site_label"]) for e in events if e["site"]}):
            study = add_study(self.odm, f"S_{site}", f"LUMEN-3 - {label}", f"LUMEN-3 - {site}")
            version = add(study, "MetaDataVersion", {"OID": f"v1.0.0-S_{site}"})
            add(version, "Include", {"StudyOID": STUDY, "MetaDataVersionOID": "v1.0.0"})
        for event in events:
            self.record(event)

    def next_id(self, prefix):
        self.last_id += 1
        return f"{prefix}_{self.last_id}"

    def find(self, event, last):
        """The element of the event's subject, visit, form or item. Making one is audited too."""
        parent, path = self.odm, ()
        for column, tag, attribute, made in (
            ("site", "ClinicalData", "StudyOID", None),
            ("subject", "SubjectData", "SubjectKey", ("Study Subject Created", "", "")),
            ("visit", "StudyEventData", "StudyEventOID", ("Study Event scheduled", "invalid", "scheduled")),
            ("form", "FormData", "FormOID", ("event_crf_started", "2", "1")),
            ("group", "ItemGroupData", "ItemGroupOID", None),
            ("item", "ItemData", "ItemOID", None),
        ):
            repeat = event["form_repeat"] if column == "visit" else ""
            path += (repeat, get_oid(column, event))
            if path not in self.nodes:
                self.nodes[path] = node = add(parent, tag, {attribute: path[-1], "StudyEventRepeatKey": repeat})
                if column == "subject":
                    node.set("OpenClinica:StudySubjectID", event["subject"])
                if made:
                    self.log(node, event, *made)
            parent = self.nodes[path]
            if column == last:
                return parent

    def get_list(self, node, tag):
        return next((child for child in node if child.tag == tag), None) or add(node, tag)

    def log(self, node, event, action, old, new, reason=""):
        entry = {"ID": self.next_id("AL"), "UserID": self.users[event["user"]], "UserName": event["user"]}
        entry |= {"Name": event["user"].title(), "DateTimeStamp": event["timestamp"][:19], "AuditType": action}
        entry |= {"ReasonForChange": reason, "OldValue": old, "NewValue": new}
        add(self.get_list(node, "OpenClinica:AuditLogs"), "OpenClinica:AuditLog", entry)

    def open_thread(self, item, note_type):
        notes = self.get_list(item, "OpenClinica:DiscrepancyNotes")
        return add(notes, "OpenClinica:DiscrepancyNote", {"ID": self.next_id("DN"), "NoteType": note_type})

    def add_note(self, thread, event, status, user=None):
        attributes = {"ID": self.next_id("CDN"), "Status": status, "DateCreated": event["timestamp"][:10]}
        note = add(thread, "OpenClinica:ChildNote", attributes)
        add(note, "OpenClinica:Description", text=event["reason"])
        add(note, "UserRef", {"UserOID": self.users[user or event["user"]] + " "})

    def set_status(self, event, action, status):
        visit = self.find(event, "visit")
        old = visit.get("OpenClinica:Status", "scheduled")
        if old != status and old != "locked":
            self.log(visit, event, action, old, status)
            visit.set("OpenClinica:Status", status)

    def write_value(self, event):
        item, visit = self.find(event, "item"), self.find(event, "visit")
        if "OpenClinica:Status" not in visit.attrib:
            self.set_status(event, "Study Event data entry started", "data entry started")
        mark = "" if "Value" in item.attrib else "initial value"
        self.log(item, event, "Item data value updated", event["old_value"], event["new_value"], mark)
        item.set("Value", event["new_value"])
        self.writers[item] = event["user"]
        if event["reason"]:
            self.add_note(self.open_thread(item, "Reason For Change"), event, "Not Applicable")
        if event["item"] == "SVDAT":
            if "OpenClinica:StartDate" in visit.attrib:
                dates = (f"{event[name]} 00:00:00+00" for name in ("old_value", "new_value"))
                self.log(visit, event, "Study Event start date changed", *dates)
            visit.set("OpenClinica:StartDate", event["new_value"])

    def delete_form(self, event):
        form = self.find(event, "form")
        self.log(form, event, "event_crf_deleted", "2", "11")
        for item in form.iter("ItemData"):
            self.log(item, event, "Item data deleted", item.get("Value"), "")
            item.set("Value", "")

    def record(self, event):
        """Passes over what OpenClinica does not audit."""
        kind = event["type"]
        if kind == "USER_LOGIN":
            status = "Failed Login" if event["outcome"] == "FAILURE" else "Successful Login"
            self.logins.append([event["user"], event["timestamp"][:19].replace("T", " "), status])
        elif kind in VALUE_TYPES:
            self.write_value(event)
        elif kind in NOTE_STATUSES:
            item = self.find(event, "item")
            if kind == "QUERY_CREATED":
                self.threads[item] = self.open_thread(item, "Query")
            self.add_note(self.threads[item], event, NOTE_STATUSES[kind])
        elif kind == "EDIT_CHECK_FIRED":
            item = self.find(event, "item")
            self.add_note(self.open_thread(item, "Failed Validation Check"), event, "New", self.writers[item])
        elif kind == "RECORD_DELETED":
            self.delete_form(event)
        elif kind == "DATA_VERIFIED" and self.statuses.setdefault((self.find(event, "form"), kind), event) is event:
            self.log(self.find(event, "form"), event, "EventCRF SDV Status", "FALSE", "TRUE")
        elif kind == "DATA_SIGNED":
            self.log(self.find(event, "form"), event, "Event CRF complete with password", "available", "unavailable")
        elif kind == "DATA_LOCKED":
            self.set_status(event, "Study Event locked", "locked")

    def write(self, folder):
        save(self.odm, folder / "odm1.3_fullLumen.xml")
        write_csv(folder / "login.csv", [["User Name", "Login Attempt Date", "Login Status"], *self.logins[::-1]])
