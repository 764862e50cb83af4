"""Writes events of the sample study as Rave Web Services gives them: audit records in pages, with
the design, the users and the sites apart."""

import uuid

from edc_study import VALUE_TYPES, add, add_design, add_study, new_odm, save

STUDY = "LUMEN-3(Prod)"
PAGE_RECORDS = 5000
QUERY_STEPS = {
    "QUERY_CREATED": ("QueryOpen", "Open"),
    "EDIT_CHECK_FIRED": ("QueryOpen", "Open"),
    "QUERY_RESPONDED": ("QueryAnswer", "Answered"),
    "QUERY_CLOSED": ("QueryClose", "Closed"),
}


def get_oid(column, event):
    if column == "subject":
        return str(uuid.uuid5(uuid.NAMESPACE_OID, event["subject"]))
    return f"{event['form']}.{event['item']}" if column == "item" else event["form" if column == "group" else column]


def get_login(user):
    return "systemuser" if user == "system" else user


def new_document(file_type):
    return new_odm(file_type, "mdsol", "http://www.mdsol.com/ns/odm/metadata")


class Export:
    def __init__(self, events, ours):
        self.events, self.ours = events, ours
        self.pages, self.n_records = [], 0
        self.subjects, self.items, self.signed, self.queries = set(), {}, set(), {}
        for event in events:
            self.record(event)

    def audit(self, event, subcategory, last, attributes=None, reason=None):
        """Returns the element that the record is on: the subject, the form or the item."""
        if self.n_records % PAGE_RECORDS == 0:
            self.pages.append(new_document("Transactional"))
        self.n_records += 1
        head = {"StudyOID": STUDY, "MetaDataVersionOID": "1", "mdsol:AuditSubCategoryName": subcategory}
        keys = {"SubjectKey": get_oid("subject", event), "mdsol:SubjectName": event["subject"]}
        node = add(add(self.pages[-1], "ClinicalData", head), "SubjectData", keys)
        add(node, "SiteRef", {"LocationOID": event["site"]})
        if last != "subject":
            keys = {"StudyEventOID": event["visit"], "StudyEventRepeatKey": f"{event['visit']}[1]"}
            form = {"FormOID": event["form"], "FormRepeatKey": event["form_repeat"] or "1"}
            node = add(add(node, "StudyEventData", keys), "FormData", form)
        if last == "item":
            node = add(node, "ItemGroupData", {"ItemGroupOID": event["form"]})
            node = add(node, "ItemData", {"ItemOID": get_oid("item", event)})
        node.attrib |= {"TransactionType": "Upsert", **(attributes or {})}
        record = add(node, "AuditRecord")
        add(record, "UserRef", {"UserOID": get_login(event["user"])})
        add(record, "LocationRef", {"LocationOID": event["site"]})
        add(record, "DateTimeStamp", text=event["timestamp"][:19])
        add(record, "ReasonForChange", text=reason)
        add(record, "SourceID", text=str(self.n_records * 3))
        return node

    def write_value(self, event, form):
        if event["subject"] not in self.subjects:
            self.subjects.add(event["subject"])
            self.audit(event, "SubjectCreated", "subject")
        attributes = {"Value": event["new_value"]}
        if form in self.signed:
            self.signed.remove(form)
            attributes["mdsol:SignatureBroken"] = "Yes"
        subcategory = "Entered" + "Empty" * (not event["new_value"]) + "WithChangeCode" * bool(event["reason"])
        self.audit(event, subcategory, "item", attributes, event["reason"])
        self.items.setdefault(form, {})[event["item"]] = None

    def audit_items(self, event, form, subcategory, attributes):
        for item in self.items.get(form, ()):
            self.audit({**event, "item": item}, subcategory, "item", attributes)

    def record(self, event):
        """Passes over what the clinical audit records do not have."""
        kind, form = event["type"], (event["subject"], event["visit"], event["form"])
        if kind in VALUE_TYPES:
            self.write_value(event, form)
        elif kind in QUERY_STEPS:
            subcategory, status = QUERY_STEPS[kind]
            if status == "Open":
                self.queries[form, event["item"]] = {"QueryRepeatKey": str(self.n_records), "Value": event["reason"]}
            response = {"Response": event["reason"]} if status == "Answered" else {}
            query = {**self.queries[form, event["item"]], "Status": status, **response}
            add(self.audit(event, subcategory, "item"), "mdsol:Query", query)
        elif kind == "DATA_VERIFIED":
            self.audit(event, "Verify", "item", {"mdsol:Verify": "Yes"})
        elif kind == "DATA_LOCKED":
            self.audit_items(event, form, "Lock", {"mdsol:Lock": "Yes"})
        elif kind == "DATA_SIGNED":
            self.signed.add(form)
            self.audit(event, "ValidESigCredential", "form")
        elif kind == "RECORD_DELETED":
            self.audit(event, "InactivatedWithReasonCode", "form", {"TransactionType": "Remove"}, event["reason"])
            self.audit_items(event, form, "Inactivated", {"TransactionType": "Remove"})
        elif kind == "SUBJECT_COMPLETED":
            self.audit(event, "SubjectStatusChanged", "subject", {"mdsol:Status": "Completed"}, "Completed")

    def write(self, folder):
        for number, page in enumerate(self.pages, 1):
            save(page, folder / f"ClinicalAuditRecords-{number}.xml")
        design = new_document("Snapshot")
        version = add(add_study(design, "LUMEN-3", "LUMEN-3", "LUMEN-3"), "MetaDataVersion", {"OID": "1"})
        add_design(version, self.events, self.ours, get_oid)
        save(design, folder / "Metadata.xml")

        users = new_document("Snapshot")
        admin = add(users, "AdminData")
        for user, role in sorted({(get_login(e["user"]), e["role"]) for e in self.events if e["role"]}):
            add(add(admin, "User", {"OID": user, "UserType": "Other", "mdsol:UserRole": role}), "LoginName", text=user)
        save(users, folder / "Users.xml")
