/* Every way to refer to a resource, and who the user is. Fixtures write ` for a quotation mark. */
#include "import/import-support.h"

/* clang-format off */

#define EVENT(members) "{`resourceType`:`AuditEvent`,`action`:`U`,`recorded`:`2024-03-01T10:00:00Z`," members "}"
#define ENTRY(url, resource) "{`resource`:" resource ",`fullUrl`:`" url "`}"
#define BUNDLE(entries) "{`resourceType`:`Bundle`,`entry`:[" entries "]}"
#define TO(text) "{`reference`:`" text "`}"
#define BY(system, value) "{`system`:`" system "`,`value`:`" value "`}"
#define ACT(who, what) "`agent`:[{`who`:" who ",`requestor`:true}],`entity`:[{`what`:" what "}]"
#define COLUMNS "user,user_label,actor_type,subject,form,form_repeat"

static TgTrail *
read_fixture (const char *fixture)
{
  g_autofree char *text = g_strdelimit (g_strdup (fixture), "`", '"');

  return import_read_text ("audit.json", text);
}

static void
test_bundle (void)
{
  g_autoptr (TgTrail) trail = read_fixture (BUNDLE (
    ENTRY ("urn:uuid:e1", EVENT (ACT (TO ("urn:uuid:a"), TO ("urn:uuid:o")))) ","
    ENTRY ("urn:uuid:e2", EVENT (ACT ("{`identifier`:" BY ("staff", "9") "}", TO ("Patient?identifier=mrn%7C5")))) ","
    ENTRY ("http://h/AuditEvent/3", EVENT (ACT (TO ("Practitioner/1/_history/2"), TO ("Patient/7")))) ","
    ENTRY ("urn:uuid:e4", EVENT (ACT (TO ("urn:uuid:lost"), "{`type`:`Patient`,`identifier`:" BY ("mrn", "6") "}"))) ","
    ENTRY ("urn:uuid:a", "{`resourceType`:`Practitioner`,`id`:`1`,`identifier`:[" BY ("staff", "9") "],"
                         "`name`:[{`family`:`Nurse`,`given`:[`Site`]}]}") ","
    ENTRY ("urn:uuid:o", "{`resourceType`:`Observation`,`subject`:" TO ("http://h/Patient/7") "}") ","
    ENTRY ("http://h/Patient/7", "{`resourceType`:`Patient`,`id`:`7`,`identifier`:[" BY ("mrn", "5") "]}")));

  assert_listing (import_list_events (trail, COLUMNS),
                  "Practitioner/1|Site Nurse|HUMAN|Patient/7|Observation|o\n"
                  "Practitioner/1|Site Nurse|HUMAN|Patient/7|Patient|7\n"
                  "Practitioner/1|Site Nurse|HUMAN|Patient/7|Patient|7\n"
                  "urn:uuid:lost|urn:uuid:lost|-|6|Patient|6\n");
}

static void
test_bundle_spelling (void)
{
  g_autoptr (TgTrail) trail = read_fixture (
    "{`resourceType`:` BUNDLE`,`entry`:[" ENTRY ("urn:uuid:e", EVENT ("`patient`:" TO ("Patient/7"))) "]}");

  assert_listing (import_list_events (trail, "subject"), "Patient/7\n");
}

static void
test_xml (void)
{
  g_autoptr (TgTrail) trail = import_read_text ("audit.xml",
    "<Bundle xmlns='http://hl7.org/fhir'><entry><resource><AuditEvent>"
    "<patient><reference value='urn:oid:1.2'/></patient></AuditEvent></resource></entry>"
    "<entry><fullUrl value='urn:oid:1.2'/><resource><Patient><id value='7'/></Patient></resource></entry></Bundle>");

  assert_listing (import_list_events (trail, "subject"), "Patient/7\n");
}

static void
test_contained (void)
{
#define HOLDING(mrn) \
  EVENT ("`contained`:[{`resourceType`:`Device`,`id`:`d`,`displayName`:`Pump`}," \
         "{`resourceType`:`Patient`,`id`:`p`,`identifier`:[" BY ("mrn", mrn) "]}]," ACT (TO ("#d"), TO ("#p")))
  g_autoptr (TgTrail) trail = read_fixture (HOLDING ("5") "\n" HOLDING ("6"));

  assert_listing (import_list_events (trail, "user,actor_type,subject"), "Pump|SYSTEM|5\nPump|SYSTEM|6\n");
}

static void
test_two_servers (void)
{
  g_autoptr (TgTrail) trail = read_fixture (BUNDLE (
    ENTRY ("http://a/AuditEvent/1", EVENT (ACT ("{`identifier`:" BY ("x", "9") "}", TO ("Patient/7")))) ","
    ENTRY ("http://a/AuditEvent/2", EVENT (ACT ("{`identifier`:" BY ("y", "9") "}", TO ("http://b/Patient/7")))) ","
    ENTRY ("http://a/AuditEvent/3", EVENT (ACT ("{`identifier`:" BY ("y", "8") "}", TO ("Patient/8"))))));
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "user,subject"),
                  "x|9|http://a/Patient/7\ny|9|http://b/Patient/7\n8|Patient/8\n");
  tg_assert_contains (notes, "several servers");
}

static void
test_no_requestor (void)
{
#define AGENT(who, rest) "{`who`:" TO (who) rest "}"
#define AGENTS(list) EVENT ("`agent`:[" list "]") "\n"
  g_autoptr (TgTrail) trail = read_fixture (
    AGENTS (AGENT ("Device/1", ""))
    AGENTS (AGENT ("Device/1", "") "," AGENT ("Practitioner/2", ""))
    AGENTS (AGENT ("Practitioner/2", ",`requestor`:false") "," AGENT ("Practitioner/3", ""))
    AGENTS (AGENT ("Patient/7", "") "," AGENT ("Practitioner/4", ",`type`:{`coding`:[{`code`:`author`}]}"))
    AGENTS (AGENT ("Practitioner/2", "") "," AGENT ("Practitioner/3", ""))
    AGENTS (AGENT ("Practitioner/2", ",`requestor`:false")));
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "user"),
                  "Device/1\nPractitioner/2\nPractitioner/3\nPractitioner/4\n-\n-\n");
  tg_assert_contains (notes, "several agents");
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/fhir/references/bundle", test_bundle);
  g_test_add_func ("/import/fhir/references/bundle-spelling", test_bundle_spelling);
  g_test_add_func ("/import/fhir/references/xml", test_xml);
  g_test_add_func ("/import/fhir/references/contained", test_contained);
  g_test_add_func ("/import/fhir/references/two-servers", test_two_servers);
  g_test_add_func ("/import/fhir/references/no-requestor", test_no_requestor);
  return g_test_run ();
}
