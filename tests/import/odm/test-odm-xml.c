/* Encodings, quotations, and files that must be refused. */
#include "import/odm/odm-support.h"

#include "core/tg-error.h"

#define ONE_ITEM(value) ITEM ("ItemOID='A' Value='" value "'", AUDIT ("u", "01"))
#define ONE_VALUE(value) TRANSACTIONS (SUBJECT (FORM (GROUP ("\r\n" ONE_ITEM (value)))))
#define DECLARATION(encoding) "<?xml version='1.0' encoding='" encoding "'?>\n<!-- é -->"
#define MARK "\xEF\xBB\xBF"

static void
assert_refused (const char *xml, TgError code, const char *message)
{
  g_autoptr (GBytes) bytes = g_bytes_new (xml, strlen (xml));
  g_autoptr (GError) error = NULL;

  g_assert_null (odm_try_read (NULL, bytes, NULL, &error));
  g_assert_error (error, TG_ERROR, (int) code);
  tg_assert_contains (error->message, "study.xml, line ");
  tg_assert_contains (error->message, message);
}

static void
test_encodings (void)
{
  static const char *const cases[][2] = {
    { "UTF-8", DECLARATION ("UTF-8") },          { "UTF-8", MARK DECLARATION ("US-ASCII") },
    { "UTF-8", DECLARATION ("UTF-16") },         { "UTF-8", DECLARATION ("ISO-8859-1") },
    { "UTF-16LE", MARK DECLARATION ("UTF-8") },  { "UTF-16BE", DECLARATION ("UTF-16") },
    { "UTF-32LE", MARK DECLARATION ("UTF-32") }, { "WINDOWS-1252", DECLARATION ("ISO-8859-1") },
    { "GB18030", DECLARATION ("GB18030") },      { "UTF-8", "\n<?xml version='1.0'?>" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *xml = g_strconcat (cases[i][1], ONE_VALUE ("5 € &lt; é"), NULL);
      g_autoptr (GBytes) bytes = import_encode (xml, cases[i][0]);
      g_autoptr (GError) error = NULL;
      g_autoptr (TgTrail) trail = odm_try_read (NULL, bytes, NULL, &error);

      g_assert_no_error (error);
      assert_listing (import_list_events (trail, "new_value"), "5 € < é\n");
      assert_listing (import_quote (trail, 0, bytes), ONE_ITEM ("5 € &lt; é"));
      g_assert_cmpuint (tg_trail_get_location (trail, 0).line, ==, 3);
    }
}

static void
test_undeclared_encoding (void)
{
  g_autoptr (GBytes) bytes = import_encode (ONE_VALUE ("é"), "ISO-8859-1");
  g_auto (TgImportOptions) options = { .encoding = g_strdup ("ISO-8859-1") };
  g_autoptr (TgTrail) trail = odm_try_read (NULL, bytes, &options, NULL);

  assert_listing (import_list_events (trail, "new_value"), "é\n");
  assert_refused (ONE_VALUE ("\xE9t\xE9"), TG_ERROR_NEEDS_ENCODING, "line 2");
}

static void
test_quotes_across_chunks (void)
{
  g_autoptr (GString) xml = g_string_new (ODM_START ("") STUDY_START);
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (TgTrail) trail = NULL;

  for (guint i = 0; i < 1500; i++)
    g_string_append_printf (xml, SUBJECT (FORM (GROUP ("\r\n" ONE_ITEM ("é%u")))), i);
  g_string_append (xml, STUDY_END);
  bytes = g_bytes_new (xml->str, xml->len);
  trail = odm_read (xml->str);
  for (guint i = 0; i < 1500; i++)
    {
      g_autofree char *expected = g_strdup_printf (ONE_ITEM ("é%u"), i);

      assert_listing (import_quote (trail, i, bytes), expected);
      g_assert_cmpuint (tg_trail_get_location (trail, i).line, ==, i + 2);
    }
}

static void
test_cut_anywhere (void)
{
  static const char whole[] = ONE_VALUE ("1");

  for (gsize length = strlen ("<ODM"); length < strlen (whole); length++)
    {
      g_autofree char *cut = g_strndup (whole, length);

      assert_refused (cut, TG_ERROR_MALFORMED, "Ask for a complete");
    }
}

static void
test_nothing_external (void)
{
  g_autofree char *dtd =
      tg_test_write ("odm.dtd", "<!ATTLIST ItemData Value CDATA 'loaded'><!ENTITY e 'loaded'>", -1);
  g_autofree char *defaulted = g_strdup_printf (
      "<!DOCTYPE ODM SYSTEM '%s'>" TRANSACTIONS (SUBJECT (ITEM ("ItemOID='A'", AUDIT ("u", "01")))),
      dtd);
  g_autofree char *in_value = g_strdup_printf ("<!DOCTYPE ODM SYSTEM '%s'>" ONE_VALUE ("&e;"), dtd);
  g_autofree char *general =
      g_strdup_printf ("<!DOCTYPE ODM [<!ENTITY e SYSTEM '%s'>]>" TRANSACTIONS ("&e;"), dtd);
  g_autofree char *parameter =
      g_strdup_printf ("<!DOCTYPE ODM [<!ENTITY %% e SYSTEM '%s'>%%e;]>" ONE_VALUE ("1"), dtd);
  g_autoptr (TgTrail) trail = odm_read (defaulted);

  assert_listing (import_list_events (trail, "type,new_value"), "OTHER|-\n");
  assert_refused (in_value, TG_ERROR_MALFORMED, "not defined");
  assert_refused (general, TG_ERROR_UNSUPPORTED, "entities");
  assert_refused (parameter, TG_ERROR_UNSUPPORTED, "entities");
  assert_refused ("<!DOCTYPE ODM [<!ENTITY e 'x'>]>" ONE_VALUE ("&e;"), TG_ERROR_UNSUPPORTED,
                  "entities");
}

static void
test_refusals (void)
{
  g_autoptr (GString) deep = g_string_new ("<ODM>");

  for (guint i = 0; i < 250; i++)
    g_string_append (deep, "<a>");
  assert_refused ("", TG_ERROR_MALFORMED, "empty");
  assert_refused (deep->str, TG_ERROR_LIMIT, "nested");
  assert_refused ("<ODM ODMVersion='3.0'/>", TG_ERROR_UNSUPPORTED, "later version");
  assert_refused ("<ODM xmlns='urn:other'/>", TG_ERROR_UNSUPPORTED, "namespace");
  assert_refused (TRANSACTIONS ("<m:Query/>"), TG_ERROR_MALFORMED, "prefix");
  assert_refused (ONE_VALUE ("1") ONE_VALUE ("2"), TG_ERROR_MALFORMED, "line 2");
  assert_refused (TRANSACTIONS ("<SubjectData TransactionType='Erase'/>"), TG_ERROR_MALFORMED,
                  "Erase");
  assert_refused (TRANSACTIONS (SUBJECT ("<AuditRecord><DateTimeStamp>01/02/2024 10:00"
                                         "</DateTimeStamp></AuditRecord>")),
                  TG_ERROR_NEEDS_DATE_ORDER, "01/02/2024");
}

static void
test_recognition (void)
{
  static const char *const others[] = { "timestamp,<ODM >", "<AuditEvent/>",
                                        "<a><!-- <ODM> --></a>", "<ODMReport/>" };
  g_autoptr (TgTrail) wrapped =
      odm_read ("<Result><Response>" ONE_VALUE ("1") "</Response></Result>");

  assert_listing (import_list_events (wrapped, "new_value"), "1\n");
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    {
      g_autoptr (GBytes) bytes = g_bytes_new_static (others[i], strlen (others[i]));

      g_assert_false (tg_odm_reader.recognize (&(TgInput){ .path = "a.xml", .bytes = bytes }));
    }
}

#define N_MANY_SUBJECTS 12000

/* Subject n is on line n + 2, with line ends of each kind, in a section for every thousand. */
static GString *
write_many_subjects (guint odd_one, const char *its_attribute)
{
  static const char *const ends[] = { "\n", "\r\n", "\r" };
  GString *xml = g_string_new (ODM_START ("FileType='Transactional'"));

  for (guint i = 0; i < N_MANY_SUBJECTS; i++)
    {
      if (i % 1000 == 0)
        g_string_append_printf (xml, "%s<ClinicalData StudyOID='S%u' MetaDataVersionOID='1'>",
                                i > 0 ? "</ClinicalData>" : "", i / 1000);
      g_string_append_printf (
          xml, "%s<SubjectData SubjectKey='%u' %s>" FORM (GROUP (ONE_ITEM ("%u"))) "</SubjectData>",
          ends[i < N_MANY_SUBJECTS / 2 ? 0 : i % 3], i, i == odd_one ? its_attribute : "", i * 7);
    }
  return xml;
}

/* Long enough to be read on two threads, and to use each of their batches again. */
static void
test_many_batches (void)
{
  g_autoptr (GString) xml = write_many_subjects (0, "");
  g_autoptr (GString) expected = g_string_new (NULL);
  g_autoptr (TgTrail) trail = odm_read (g_string_append (xml, STUDY_END)->str);

  for (guint i = 0; i < N_MANY_SUBJECTS; i++)
    g_string_append_printf (expected, "S%u|%u|%u|line %u\n", i / 1000, i, i * 7, i + 2);
  assert_listing (import_list_events (trail, "study,subject,new_value,source_location"),
                  expected->str);
}

static void
test_first_fault_of_many (void)
{
  g_autoptr (GString) early = write_many_subjects (5000, "TransactionType='Erase'");
  g_autoptr (GString) late = write_many_subjects (N_MANY_SUBJECTS - 1, "TransactionType='Erase'");
  g_autoptr (GString) cut = write_many_subjects (0, "");

  assert_refused (early->str, TG_ERROR_MALFORMED, "line 5002: “Erase”");
  assert_refused (late->str, TG_ERROR_MALFORMED, "line 12001: “Erase”");
  assert_refused (cut->str, TG_ERROR_MALFORMED, "cut short");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/xml/encodings", test_encodings);
  g_test_add_func ("/import/odm/xml/undeclared-encoding", test_undeclared_encoding);
  g_test_add_func ("/import/odm/xml/quotes-across-chunks", test_quotes_across_chunks);
  g_test_add_func ("/import/odm/xml/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/import/odm/xml/nothing-external", test_nothing_external);
  g_test_add_func ("/import/odm/xml/refusals", test_refusals);
  g_test_add_func ("/import/odm/xml/recognition", test_recognition);
  g_test_add_func ("/import/odm/xml/many-batches", test_many_batches);
  g_test_add_func ("/import/odm/xml/first-fault-of-many", test_first_fault_of_many);
  return g_test_run ();
}
