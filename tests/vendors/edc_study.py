"""What the sample study's design and plan must say when one EDC holds all of its data."""

import csv
import re
from xml.etree import ElementTree

VALUE_TYPES = ("ITEM_VALUE_ENTERED", "ITEM_VALUE_MODIFIED", "ITEM_VALUE_DELETED")


def add(parent, tag, attributes=None, text=None):
    """Attributes without a value are left out."""
    element = ElementTree.SubElement(parent, tag, {k: v for k, v in (attributes or {}).items() if v})
    element.text = text
    return element


def new_odm(file_type, prefix, namespace):
    attributes = {"xmlns": "http://www.cdisc.org/ns/odm/v1.3", f"xmlns:{prefix}": namespace}
    return ElementTree.Element("ODM", {**attributes, "ODMVersion": "1.3", "FileType": file_type})


def save(odm, path):
    ElementTree.ElementTree(odm).write(path, encoding="UTF-8", xml_declaration=True)


def add_study(odm, oid, name, protocol):
    study = add(odm, "Study", {"OID": oid})
    names = add(study, "GlobalVariables")
    add(names, "StudyName", text=name)
    add(names, "ProtocolName", text=protocol)
    return study


def add_design(version, events, ours, oid):
    """`oid(column, event)` gives the vendor's key for the visit, form, group or item."""
    design = ElementTree.parse(ours / "edc-audit.xml")
    required = {ref.get("ItemOID") for ref in design.findall(".//{*}ItemRef[@Mandatory='Yes']")}
    values = [event for event in events if event["type"] in VALUE_TYPES]
    for visit, event in {oid("visit", event): event for event in values}.items():
        add(version, "StudyEventDef", {"OID": visit, "Name": visit.removeprefix("SE_")})
    for form, first in {oid("form", event): event for event in values}.items():
        definition = add(version, "FormDef", {"OID": form, "Name": first["form_label"]})
        add(definition, "ItemGroupRef", {"ItemGroupOID": oid("group", first), "Mandatory": "Yes"})
        group = add(version, "ItemGroupDef", {"OID": oid("group", first), "Name": first["form"]})
        items = {oid("item", event): event for event in values if event["form"] == first["form"]}
        for item, event in items.items():
            mandatory = "Yes" if event["item"] in required else "No"
            add(group, "ItemRef", {"ItemOID": item, "Mandatory": mandatory})
            add(version, "ItemDef", {"OID": item, "Name": event["item"]})


def class_accounts(plan, events, key):
    """Neither export says which accounts are participants' or interfaces'."""
    lines = ""
    for role, role_class in ("Participant", "patient"), ("Interface", "system"):
        users = sorted({key(event["user"]) for event in events if event["role"] == role})
        lines += f"{role_class} = {';'.join(users)}\n"
    return re.sub(r"(?m)^\[users\]\n", lambda heading: heading[0] + lines, plan)


def write_csv(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)


def rekey_tables(folder, oid):
    """The study's lists name forms and items as its EDC does."""
    for path in folder / "change-requests.csv", folder / "edit-checks.csv":
        rows = list(csv.DictReader(path.read_text().splitlines()))
        keyed = [[oid(name, row) if name in ("visit", "form", "item") else row[name] for name in row] for row in rows]
        write_csv(path, [list(rows[0]), *keyed])
