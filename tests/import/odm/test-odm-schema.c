/* Validation against a schema that spans several files. */
#include "import/odm/odm-support.h"

#include "core/tg-error.h"

/* clang-format off */

#define SCHEMA(body) \
  "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' elementFormDefault='qualified' " \
  "xmlns='http://www.cdisc.org/ns/odm/v1.3' targetNamespace='http://www.cdisc.org/ns/odm/v1.3'>" \
  body "</xs:schema>"
#define ROOT(location) SCHEMA ( \
  "<xs:include schemaLocation='" location "'/><xs:element name='ODM'><xs:complexType><xs:sequence>" \
  "<xs:element ref='Study' maxOccurs='unbounded'/></xs:sequence></xs:complexType></xs:element>")
#define PART SCHEMA ( \
  "<xs:element name='Study'><xs:complexType><xs:attribute name='OID' use='required'>" \
  "<xs:simpleType><xs:restriction base='xs:string'><xs:maxLength value='3'/></xs:restriction>" \
  "</xs:simpleType></xs:attribute></xs:complexType></xs:element>")
#define VALID ODM_START ("") "<Study OID='é&amp;1'/></ODM>"

/* clang-format on */

/* The error of reading @xml, or NULL. A NULL @root leaves the schema unwritten. */
static GError *
validate (const char *root, const char *xml, const char *encoding)
{
  g_autofree char *scratch = tg_test_scratch_path ("schémas 100%");
  g_autofree char *part = g_build_filename (scratch, "part.xsd", NULL);
  g_auto (TgImportOptions) options = { .schema = g_build_filename (
                                           scratch, root != NULL ? "odm.xsd" : "none.xsd", NULL) };
  g_autoptr (GBytes) bytes = import_encode (xml, encoding);
  g_autoptr (TgTrail) trail = NULL;
  GError *error = NULL;

  g_assert_cmpint (g_mkdir_with_parents (scratch, 0700), ==, 0);
  g_assert_true (g_file_set_contents (part, PART, -1, NULL));
  g_assert_true (root == NULL || g_file_set_contents (options.schema, root, -1, NULL));
  trail = odm_try_read (NULL, bytes, &options, &error);
  g_assert_true ((trail == NULL) == (error != NULL));
  return error;
}

static void
assert_refused (const char *root, const char *xml, TgError code, const char *message)
{
  g_autoptr (GError) error = validate (root, xml, "UTF-8");

  g_assert_error (error, TG_ERROR, (int) code);
  tg_assert_contains (error->message, message);
}

static void
test_valid (void)
{
  g_assert_no_error (validate (ROOT ("part.xsd"), VALID, "UTF-8"));
  g_assert_no_error (
      validate (ROOT ("part.xsd"), "<?xml version='1.0' encoding='UTF-16'?>" VALID, "UTF-16"));
  g_assert_no_error (validate (ROOT ("elsewhere://publisher/v1/part.xsd"), VALID, "UTF-8"));
}

static void
test_invalid (void)
{
  static const char xml[] =
      "\n" ODM_START ("") "\n<Study OID='1'/>\n<Study/>\n<Study OID='long'/></ODM>";

  assert_refused (
      ROOT ("part.xsd"), xml, TG_ERROR_MALFORMED,
      "study.xml, line 4: The file is not valid against odm.xsd (2 faults). Element 'Study'");
  assert_refused (ROOT ("part.xsd"), xml, TG_ERROR_MALFORMED, "Line 5: ");
  assert_refused (ROOT ("part.xsd"), "<ODM/>", TG_ERROR_MALFORMED, "not valid");
  assert_refused (ROOT ("part.xsd"), ODM_START ("") "<Study", TG_ERROR_MALFORMED, "cut short");
  assert_refused (ROOT ("part.xsd"), "<!DOCTYPE ODM [<!ENTITY a 'b'>]>" VALID, TG_ERROR_UNSUPPORTED,
                  "entities");
}

static void
test_unusable_schema (void)
{
  assert_refused (NULL, VALID, TG_ERROR_NOT_FOUND, "no such file");
  assert_refused (ROOT ("elsewhere://publisher/lost.xsd"), VALID, TG_ERROR_NOT_FOUND,
                  "needs the file lost.xsd");
  assert_refused ("subject,value\n", VALID, TG_ERROR_INVALID, "not a usable XML schema");
  assert_refused (VALID, VALID, TG_ERROR_INVALID, "not a usable XML schema");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/schema/valid", test_valid);
  g_test_add_func ("/import/odm/schema/invalid", test_invalid);
  g_test_add_func ("/import/odm/schema/unusable-schema", test_unusable_schema);
  return g_test_run ();
}
