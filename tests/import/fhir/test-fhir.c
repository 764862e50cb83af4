/* AuditEvents of each release, syntax and container. Fixtures write ` for a JSON quotation mark. */
#include "core/tg-error.h"
#include "import/fhir/tg-fhir-readers.h"
#include "import/import-support.h"

/* clang-format off */

#define EVENT(day, members) \
  "{`resourceType`:`AuditEvent`,`recorded`:`2024-03-" day "T10:00:00+01:00`," members "}"
#define R4(type, subtype, outcome) \
  "`type`:{`code`:`" type "`},`subtype`:[{`code`:`" subtype "`}],`outcome`:`" outcome "`"
#define R5(category, code, outcome) \
  "`category`:[{`coding`:[{`code`:`" category "`}]}],`code`:{`coding`:[{`code`:`" code "`}]}," \
  "`outcome`:{`code`:{`code`:`" outcome "`}}"
#define WHAT(reference) "{`what`:{`reference`:`" reference "`}}"
#define LOGIN(day) EVENT (day, R4 ("110114", "110122", "0"))
#define XML_LOGIN(day) \
  "<AuditEvent xmlns='http://hl7.org/fhir'><text><div xmlns='http://www.w3.org/1999/xhtml'>Hi</div></text>" \
  "<type><code value='110114'/></type><subtype><code value='110122'/></subtype>" \
  "<recorded value='2024-03-" day "T10:00:00+01:00'/><outcome value='0'/></AuditEvent>"

static char *
dup_text (const char *fixture)
{
  return g_strdelimit (g_strdup (fixture), "`", '"');
}

static TgTrail *
add_fixture (const TgTrail *base, const char *fixture)
{
  g_autofree char *text = dup_text (fixture);

  return import_add_text (base, "audit.txt", text);
}

static void
test_types (void)
{
  static const char *const cases[][2] = {
    { R4 ("110114", "110122", "0"), "USER_LOGIN|SUCCESS|110122\n" },
    { R5 ("110114", "110122", "error"), "USER_LOGIN|FAILURE|110122\n" },
    { R4 ("110114", "110123", "0"), "USER_LOGOUT|SUCCESS|110123\n" },
    { "`type`:{`code`:`110114`,`display`:`Sign-on`}", "USER_LOGIN|-|Sign-on\n" },
    { R4 ("110114", "password-reset", "0"), "OTHER|SUCCESS|password-reset\n" },
    { R4 ("110106", "ITI-32", "0") ",`action`:`R`", "EXPORT_COMPLETED|SUCCESS|ITI-32\n" },
    { R4 ("110106", "ITI-32", "8"), "EXPORT_FAILED|FAILURE|ITI-32\n" },
    { R4 ("rest", "vread", "0"), "FORM_OPENED|SUCCESS|vread\n" },
    { R5 ("create", "rest", "success"), "FORM_SAVED|SUCCESS|create\n" },
    { R5 ("rest", "update", "0"), "FORM_SAVED|SUCCESS|update\n" },
    { R4 ("rest", "delete", "0"), "RECORD_DELETED|SUCCESS|delete\n" },
    { R4 ("rest", "delete", "4") ",`action`:`D`", "OTHER|FAILURE|delete\n" },
    { R4 ("110113", "110136", "0") ",`action`:`U`", "OTHER|SUCCESS|110136\n" },
    { "`code`:{`text`:`Purge`},`action`:`D`", "RECORD_DELETED|-|Purge\n" },
    { "`action`:`R`,`outcome`:`odd`", "FORM_OPENED|odd|R\n" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *json = g_strdup_printf (EVENT ("01", "%s"), cases[i][0]);
      g_autoptr (TgTrail) trail = add_fixture (NULL, json);

      assert_listing (import_list_events (trail, "type,outcome,source_type"), cases[i][1]);
    }
}

static void
test_agents (void)
{
  g_autoptr (TgTrail) trail = add_fixture (NULL,
    EVENT ("01", "`agent`:[{`requestor`:true,`who`:{`reference`:`Device/app`},`networkString`:`host-1`,"
                 "`type`:{`coding`:[{`code`:`110153`}]}},"
                 "{`requestor`:true,`role`:[{`text`:`Monitor`}],"
                 "`who`:{`reference`:`https://example.org/fhir/Practitioner/7/_history/2`,`display`:`Site Monitor`}}]")
    EVENT ("02", "`agent`:[{`requestor`:true,`who`:{`identifier`:{`value`:`007`}},`network`:{`address`:`host-2`}}]")
    EVENT ("03", "`agent`:[{`requestor`:false,`who`:{`display`:`Bystander`}}]")
    EVENT ("04", "`agent`:[{`requestor`:true,`who`:{`reference`:`Device/feed`}}]")
    EVENT ("05", "`agent`:[{`requestor`:true,`userId`:{`value`:`stu3`}}]"));

  assert_listing (import_list_events (trail, "user,role,actor_type,device"),
                  "Practitioner/7|Monitor|HUMAN|host-1\n007|-|-|host-2\n-|-|-|-\n"
                  "Device/feed|-|SYSTEM|-\nstu3|-|-|-\n");
  assert_listing (tg_trail_dup_cell (trail, 0, TG_COLUMN_USER_LABEL), "Site Monitor");
  assert_listing (tg_trail_dup_detail (trail, 2, "agent who display"), "Bystander");
}

static void
test_entities (void)
{
  g_autoptr (TgTrail) trail = add_fixture (NULL,
    EVENT ("01", "`entity`:[" WHAT ("Patient/1/_history/3") "," WHAT ("Observation/9") "]")
    EVENT ("02", "`action`:`D`,`patient`:{`reference`:`Patient/1`}")
    EVENT ("03", "`entity`:[{`what`:{`identifier`:{`value`:`001`}},`role`:{`code`:`1`,`display`:`Patient`}},"
                 "{`query`:`Y29kZT0x`,`detail`:[{`valueBase64Binary`:`/w==`}]}]")
    EVENT ("04", "`entity`:[" WHAT ("Patient/1") "," WHAT ("Patient/2") "," WHAT ("#x") "]"));
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "subject,form,form_repeat"),
                  "Patient/1|Observation|9\nPatient/1|Resource|-\n001|-|-\nPatient/1|Patient|1\n");
  assert_listing (tg_trail_dup_detail (trail, 2, "entity 1 role"), "Patient (1)");
  assert_listing (tg_trail_dup_detail (trail, 2, "entity 2 query"), "code=1");
  assert_listing (tg_trail_dup_detail (trail, 2, "entity 2 detail valueBase64Binary"), "/w==");
  tg_assert_contains (notes, "several patients");
}

static void
test_times (void)
{
  g_autoptr (TgTrail) trail = add_fixture (NULL,
    "{`resourceType`:`AuditEvent`,`occurredDateTime`:`2024-03-01T10:00:00.250Z`}"
    "{`resourceType`:`auditevent `,`occurredDateTime`:`2024`}"
    "{`resourceType`:`AuditEvent`,`meta`:{`lastUpdated`:`2024-03-01T10:00:00Z`}}");

  assert_listing (import_list_events (trail, "timestamp"), "2024-03-01T10:00:00.250Z\n-\n-\n");
}

#define XML_ENTRY(resource) "<entry><resource>" resource "</resource></entry>"
#define XML_BUNDLE(body) "<Bundle xmlns='http://hl7.org/fhir'>" body "</Bundle>"

static const char *const containers[] = {
  LOGIN ("01") "\r\n\r\n" LOGIN ("02") "\r\n",
  "[" LOGIN ("01") ",\n" LOGIN ("02") "]",
  "{`entry`:[{`resource`:" LOGIN ("01") "},{`resource`:{`resourceType`:`Bundle`,`entry`:[{`resource`:"
  LOGIN ("02") "}]}}],`resourceType`:`Bundle`}",
  "<?xml version='1.0'?><!-- a > b -->"
  XML_BUNDLE ("<type value='batch'/>" XML_ENTRY (XML_LOGIN ("01"))
              XML_ENTRY (XML_BUNDLE (XML_ENTRY (XML_LOGIN ("02"))))),
};

static void
test_containers (void)
{
  g_autoptr (TgTrail) first = add_fixture (NULL, XML_LOGIN ("01"));

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (containers); i++)
    {
      g_autofree char *text = dup_text (containers[i / 2]);
      g_autofree char *second = dup_text (text[0] == '<' ? XML_LOGIN ("02") : LOGIN ("02"));
      g_autoptr (GBytes) bytes = import_encode (text, i % 2 == 0 ? "UTF-8" : "UTF-16");
      g_autoptr (TgTrail) trail = import_try_read ("more.dat", first, bytes, NULL, NULL);

      assert_listing (import_list_events (trail, "timestamp,type"),
                      "2024-03-01T09:00:00Z|USER_LOGIN\n2024-03-02T09:00:00Z|USER_LOGIN\n");
      g_assert_cmpuint (tg_trail_get_source (trail, 1)->duplicates, ==, 1);
      assert_listing (import_quote (trail, 1, bytes), second);
    }
}

static void
test_other_entries (void)
{
  static const char *const bundles[] = {
    "{`resourceType`:`Bundle`,`link`:[{`relation`:`next`}],`entry`:["
    "{`resource`:{`resourceType`:`Patient`,`id`:`1`}},{`request`:{`method`:`DELETE`,`url`:`AuditEvent/2`}},"
    "{`resource`:{`resourceType`:`AuditEvent`,`event`:{}}},7,{`resource`:" LOGIN ("01") "}]}",
    XML_BUNDLE ("<link><relation value='next'/></link>" XML_ENTRY ("<Patient><id value='1'/></Patient>")
                "<entry><request><method value='DELETE'/><url value='AuditEvent/2'/></request></entry>"
                XML_ENTRY ("<AuditEvent><event/></AuditEvent>") "<entry/>" XML_ENTRY (XML_LOGIN ("01"))),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (bundles); i++)
    {
      g_autoptr (TgTrail) trail = add_fixture (NULL, bundles[i]);
      g_autofree char *notes = import_list_notes (trail);

      g_assert_cmpuint (tg_trail_get_n_rows (trail), ==, 1);
      g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 2);
      assert_listing (import_list_rows (trail, "audit-resources", "resource_type,id,request"),
                      "Patient|1|-\n-|AuditEvent/2|DELETE\n");
      tg_assert_contains (notes, "one page");
    }
}

static void
test_cut_anywhere (void)
{
  for (gsize i = 1; i < G_N_ELEMENTS (containers); i++)
    {
      g_autofree char *text = dup_text (containers[i]);

      for (gsize length = strlen (text) / 2; length < strlen (text); length++)
        {
          g_autoptr (GBytes) bytes = g_bytes_new (text, length);
          g_autoptr (GError) error = NULL;

          g_assert_null (import_try_read ("audit.txt", NULL, bytes, NULL, &error));
          g_assert_error (error, TG_ERROR, TG_ERROR_MALFORMED);
          tg_assert_contains (error->message, "audit.txt, line ");
        }
    }
}

static void
test_recognition (void)
{
  static const char *const others[] = {
    "{`resourceType`:`CapabilityStatement`,`type`:`AuditEvent`}", "<AuditEvent id='1'/>",
    XML_BUNDLE (XML_ENTRY ("<Patient/>")), "<html><pre>" XML_LOGIN ("01") "</pre></html>",
  };
  g_autofree char *late = g_strdup_printf ("{`resourceType`:`Patient`}%*s" LOGIN ("01"), 300000, "");
  g_autoptr (TgTrail) trail = add_fixture (NULL, late);

  assert_listing (import_list_events (trail, "type"), "USER_LOGIN\n");
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    {
      g_autoptr (GBytes) bytes = g_bytes_new_take (dup_text (others[i]), strlen (others[i]));
      const TgInput input = { .path = "audit.txt", .bytes = bytes };

      g_assert_false (tg_fhir_json_reader.recognize (&input) || tg_fhir_xml_reader.recognize (&input));
    }
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/fhir/types", test_types);
  g_test_add_func ("/import/fhir/agents", test_agents);
  g_test_add_func ("/import/fhir/entities", test_entities);
  g_test_add_func ("/import/fhir/times", test_times);
  g_test_add_func ("/import/fhir/containers", test_containers);
  g_test_add_func ("/import/fhir/other-entries", test_other_entries);
  g_test_add_func ("/import/fhir/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/import/fhir/recognition", test_recognition);
  return g_test_run ();
}
