/* What is exported imports again as the same events, and ODM keeps the rules of its schema. */
#include "report/export/export-support.h"
#include "store/tg-field-cursor.h"
#include "store/tg-labels.h"
#include "store/tg-query.h"

#include <libxml/parser.h>
#include <libxml/xpathInternals.h>

/* Timestamp to metadata_version, in the order of listings. */
#define N_EVENT_COLUMNS 22

typedef gboolean (*Chooser) (const TgTrail *trail, TgRow row);

static gboolean
is_any (const TgTrail *trail, TgRow row)
{
  return TRUE;
}

static gboolean
fits_odm (const TgTrail *trail, TgRow row)
{
  const TgEvents *events = tg_trail_get_events (trail);

  return events->times[row] != TG_TIME_NONE
         && (tg_event_type_is_value (tg_events_get_type (events, row))
             || tg_trail_get_text (trail, row, TG_COLUMN_SUBJECT) != NULL);
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

/* A line for each chosen event. With @is_exact null differs from empty, and order is ignored. */
static GPtrArray *
describe (const TgTrail *trail, const TgFilter *filter, Chooser is_chosen, gboolean is_exact)
{
  g_autoptr (GArray) rows = tg_trail_select (trail, filter, NULL);
  GPtrArray *lines = g_ptr_array_new_with_free_func (g_free);

  TG_FOR_EACH (TgRow, row, rows)
    {
      g_autoptr (GString) line = g_string_new (NULL);

      for (guint i = 0; i < N_EVENT_COLUMNS; i++)
        g_string_append (line,
                         tg_trail_append_cell (trail, *row, tg_column_in_listing_order (i), line)
                                 || !is_exact
                             ? "|"
                             : "∅|");
      if (is_chosen (trail, *row))
        g_ptr_array_add (lines, g_strdup (line->str));
    }
  if (is_exact)
    g_ptr_array_sort (lines, compare_lines);
  return lines;
}

static void
assert_returns (TgSnapshot *snapshot, const TgFilter *filter, TgExportFormat format,
                const char *path)
{
  const gboolean is_odm = format == TG_EXPORT_ODM;
  const gboolean is_exact = is_odm || format == TG_EXPORT_JSON;
  g_autoptr (TgSnapshot) again = support_import (path);
  g_autoptr (GPtrArray) before =
      describe (tg_snapshot_get_trail (snapshot), filter, is_odm ? fits_odm : is_any, is_exact);
  g_autoptr (GPtrArray) after = describe (tg_snapshot_get_trail (again), NULL, is_any, is_exact);

  g_assert_cmpuint (before->len, >, 0);
  g_assert_cmpuint (after->len, ==, before->len);
  for (guint i = 0; i < before->len; i++)
    g_assert_cmpstr (after->pdata[i], ==, before->pdata[i]);
}

/* Each finds what breaks a rule of ODM1-3-2-foundation.xsd, or a reference to nothing. */
static const char *const odm_faults[] = {
  "/*[not(self::o:ODM and @FileType and @FileOID and @CreationDateTime)]",
  "//@*[. = '' and name() != 'Value']",
  "//*[namespace-uri() != namespace-uri(/*)]",
  "/*/o:Study[preceding-sibling::*[not(self::o:Study)] or @OID = preceding-sibling::*/@OID]",
  "/*/o:Study/*/*[@OID = preceding-sibling::*/@OID]",
  "/*/o:Study/*/o:StudyEventDef[not(@Name and @Repeating and @Type)]",
  "/*/o:Study/*/o:StudyEventDef[preceding-sibling::o:FormDef]",
  "/*/o:Study/*/o:FormDef[not(@Name and @Repeating) or preceding-sibling::o:ItemGroupDef]",
  "/*/o:Study/*/o:ItemGroupDef[not(@Name and @Repeating) or preceding-sibling::o:ItemDef]",
  "/*/o:Study/*/o:ItemDef[not(@Name and @DataType)]",
  "//o:MeasurementUnitRef[not(@*[1] = /*/o:Study/*/o:MeasurementUnit/@OID)]",
  ("/*/o:Study/o:MetaDataVersion/*[not(self::o:ItemDef)]/*[not(@Mandatory and @*[1] = "
   "../../*/@OID)]"),
  "/*/o:AdminData/o:Location[not(@Name and o:MetaDataVersionRef/@EffectiveDate)]",
  "/*/o:AdminData/o:User[preceding-sibling::o:Location or @OID = preceding-sibling::*/@OID]",
  "/*/o:ClinicalData[not(@StudyOID = /*/o:Study/@OID and @MetaDataVersionOID = /*/o:Study/*/@OID)]",
  "//o:SubjectData[not(@SubjectKey and @TransactionType) or count(.//o:AuditRecord) != 1]",
  "//o:StudyEventData[not(@StudyEventOID and parent::o:SubjectData)]",
  "//o:FormData[not(@FormOID and parent::o:StudyEventData)]",
  "//o:ItemGroupData[not(@ItemGroupOID and parent::o:FormData)]",
  "//o:ItemData[not(@ItemOID and parent::o:ItemGroupData) or (@Value and @IsNull)]",
  ("//o:AuditRecord[preceding-sibling::* or not(*[1][self::o:UserRef] and *[2][self::o:LocationRef]"
   " and *[3][self::o:DateTimeStamp] and *[last()][self::o:SourceID])]"),
  "//o:Annotation[not(@SeqNum) or following-sibling::*]",
  "(//o:UserRef)[position() < 200][not(@UserOID = /*/o:AdminData/o:User/@OID)]",
  "(//o:SiteRef)[position() < 200][not(@LocationOID = /*/o:AdminData/o:Location/@OID)]",
  "(//o:ItemData)[position() < 200][not(@ItemOID = /*/o:Study/*/o:ItemDef/@OID)]",
};

static void
assert_keeps_odm_rules (const char *path)
{
  xmlDoc *document = xmlReadFile (path, NULL, XML_PARSE_NONET | XML_PARSE_NOBLANKS);
  xmlXPathContext *context = xmlXPathNewContext (document);

  g_assert_nonnull (document);
  xmlXPathOrderDocElems (document);
  xmlXPathRegisterNs (context, BAD_CAST "o", BAD_CAST "http://www.cdisc.org/ns/odm/v1.3");
  for (gsize i = 0; i < G_N_ELEMENTS (odm_faults); i++)
    {
      xmlXPathObject *found = xmlXPathEval (BAD_CAST odm_faults[i], context);

      g_assert_nonnull (found);
      g_assert_cmpstr (xmlXPathCastToBoolean (found) ? odm_faults[i] : NULL, ==, NULL);
      xmlXPathFreeObject (found);
    }
  xmlXPathFreeContext (context);
  xmlFreeDoc (document);
}

static void
assert_round_trip (TgSnapshot *snapshot, const TgFilter *filter, TgExportFormat format)
{
  TgExport *export = tg_export_new (snapshot, filter, format);
  g_autofree char *name = g_strconcat ("out.", tg_export_format_get_extension (format), NULL);
  g_autofree char *path = NULL;

  export->is_raw = TRUE;
  path = support_save (export, name);
  assert_returns (snapshot, filter, format, path);
  if (format == TG_EXPORT_ODM)
    assert_keeps_odm_rules (path);
}

static void
test_awkward (void)
{
  g_autoptr (TgSnapshot) snapshot = support_import_text (AWKWARD_TRAIL);

  assert_round_trip (snapshot, NULL, TG_EXPORT_CSV);
  assert_round_trip (snapshot, NULL, TG_EXPORT_XLSX);
  assert_round_trip (snapshot, NULL, TG_EXPORT_JSON);
  assert_round_trip (snapshot, NULL, TG_EXPORT_ODM);
}

static void
test_sample (void)
{
  g_autoptr (TgSnapshot) snapshot = support_import_sample ();
  g_autoptr (TgFilter) changes = tg_filter_new ();

  assert_round_trip (snapshot, NULL, TG_EXPORT_CSV);
  assert_round_trip (snapshot, NULL, TG_EXPORT_ODM);

  /* Their old values were derived from events that are now left out. */
  tg_filter_add (changes, TG_COLUMN_TYPE, "ITEM_VALUE_MODIFIED", FALSE);
  assert_round_trip (snapshot, changes, TG_EXPORT_CSV);
  assert_round_trip (snapshot, changes, TG_EXPORT_ODM);
}

static void
test_public_file (gconstpointer name)
{
  g_autofree char *path = tg_test_shared_path (name);
  g_autoptr (TgSnapshot) snapshot = path != NULL ? support_import (path) : NULL;

  if (snapshot == NULL)
    return;
  assert_round_trip (snapshot, NULL, TG_EXPORT_CSV);
  assert_round_trip (snapshot, NULL, TG_EXPORT_ODM);
}

static void
test_odm_says_what_it_lacks (void)
{
  g_autoptr (TgSnapshot) snapshot = support_import_text (AWKWARD_TRAIL);
  g_autofree char *path = support_save (tg_export_new (snapshot, NULL, TG_EXPORT_ODM), "out.xml");
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  tg_assert_contains (text, "1 event that concerns no subject");
  tg_assert_contains (text, "1 undated event is left out");
}

/* As another program would read it: by the standard elements alone. The second write is dated
 * before the first, so only the order in the file gives its history. */
static void
test_odm_without_annotations (void)
{
#define WRITE(value, day)                                                                          \
  "<ItemData ItemOID='HR' Value='" value "'><AuditRecord><UserRef UserOID='crc'/>"                 \
  "<DateTimeStamp>2024-01-0" day "T10:00:00Z</DateTimeStamp></AuditRecord></ItemData>"
  g_autofree char *source = tg_test_write (
      "in.xml",
      "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' FileType='Transactional'>"
      "<ClinicalData StudyOID='S'><SubjectData SubjectKey='1'><StudyEventData StudyEventOID='V'>"
      "<FormData FormOID='F'><ItemGroupData ItemGroupOID='G'>" WRITE ("70", "5") WRITE ("72", "2")
          WRITE ("", "6") "</ItemGroupData></FormData></StudyEventData></SubjectData>"
                          "</ClinicalData></ODM>",
      -1);
  g_autoptr (TgSnapshot) snapshot = support_import (source);
  g_autofree char *path = support_save (tg_export_new (snapshot, NULL, TG_EXPORT_ODM), "out.xml");
  g_autoptr (GString) foreign = g_string_new (NULL);
  g_autoptr (GString) read = g_string_new (NULL);
  g_autoptr (TgSnapshot) again = NULL;
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpuint (g_string_replace (g_string_assign (foreign, text), "Trailglass", "Other", 0), >,
                    0);
  g_assert_true (g_file_set_contents (path, foreign->str, -1, NULL));
  again = support_import (path);
  for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (again)); row++)
    {
      tg_trail_append_cell (tg_snapshot_get_trail (again), row, TG_COLUMN_TYPE, read);
      tg_trail_append_cell (tg_snapshot_get_trail (again), row, TG_COLUMN_OLD_VALUE,
                            g_string_append_c (read, ' '));
      tg_trail_append_cell (tg_snapshot_get_trail (again), row, TG_COLUMN_NEW_VALUE,
                            g_string_append_c (read, '>'));
      g_string_append_c (read, '\n');
    }
  g_assert_cmpstr (read->str, ==,
                   "ITEM_VALUE_MODIFIED 70>72\nITEM_VALUE_ENTERED >70\nITEM_VALUE_DELETED 72>\n");
}

/* A line for each field that has a value in the end. */
static char *
list_values (const TgSnapshot *snapshot)
{
  const TgTrail *trail = tg_snapshot_get_trail (snapshot);
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (trail);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);

  for (guint field = 0; field < cursor->fields->n_fields; field++)
    {
      const TgFieldState state = tg_field_cursor_read (cursor, field, TG_MOMENT_END);
      const TgRow row = tg_field_state_get_live_value (&state).row;
      g_autofree char *value =
          row != TG_ROW_NONE ? tg_trail_dup_shown (trail, row, TG_COLUMN_NEW_VALUE) : NULL;

      if (value != NULL)
        g_ptr_array_add (
            lines,
            g_strdup_printf ("%s=%s\n", tg_trail_get_text (trail, row, TG_COLUMN_ITEM), value));
    }
  g_ptr_array_sort (lines, compare_lines);
  g_ptr_array_add (lines, NULL);
  return g_strjoinv ("", (GStrv) lines->pdata);
}

/* With its annotations and without them, the export leaves the values that the case has. */
static void
assert_same_values (TgSnapshot *snapshot, const char *expected)
{
  g_autofree char *path = support_save (tg_export_new (snapshot, NULL, TG_EXPORT_ODM), "out.xml");
  g_autoptr (GRegex) annotation = g_regex_new ("(?s)<Annotation .*?</Annotation>", 0, 0, NULL);
  g_autofree char *text = NULL;
  g_autofree char *stripped = NULL;
  g_autofree char *plain = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  stripped = g_regex_replace_literal (annotation, text, -1, 0, "", 0, NULL);
  plain = tg_test_write ("plain.xml", stripped, -1);
  for (guint i = 0; i < 2; i++)
    {
      g_autoptr (TgSnapshot) again = support_import (i == 0 ? path : plain);
      g_autofree char *values = list_values (again);

      g_assert_cmpstr (values, ==, expected);
    }
  assert_round_trip (snapshot, NULL, TG_EXPORT_ODM);
}

static void
test_odm_restores (void)
{
  g_autoptr (TgSnapshot) snapshot =
      support_import_text ("timestamp,study,subject,form,group,item,type,new_value,unit,user\n"
                           "2024-01-01T10:00:00Z,S,1,F,G,A,ITEM_VALUE_ENTERED,70,kg,u\n"
                           "2024-01-01T10:00:00Z,S,1,F,G,B,ITEM_VALUE_ENTERED,b,,u\n"
                           "2024-01-01T10:00:00Z,S,1,F,H,C,ITEM_VALUE_ENTERED,c,,u\n"
                           "2024-01-01T10:00:00Z,S,2,F,G,D,ITEM_VALUE_ENTERED,d,,u\n"
                           "2024-01-02T10:00:00Z,S,1,F,G,B,RECORD_DELETED,,,u\n"
                           "2024-01-03T10:00:00Z,S,1,F,H,,RECORD_DELETED,,,u\n"
                           "2024-01-04T10:00:00Z,S,1,F,,,RECORD_DELETED,,,u\n"
                           "2024-01-05T10:00:00Z,S,1,F,,,RECORD_RESTORED,,,u\n"
                           "2024-01-06T10:00:00Z,,2,,,,RECORD_DELETED,,,u\n");

  assert_same_values (snapshot, "A=70 kg\n");
}

static void
test_odm_removes_nested (void)
{
#define RECORD(day)                                                                                \
  "<AuditRecord><DateTimeStamp>2024-01-0" day "T10:00:00Z</DateTimeStamp></AuditRecord>"
  g_autofree char *source = tg_test_write (
      "in.xml",
      "<ODM xmlns='http://www.cdisc.org/ns/odm/v2.0' FileType='Transactional'><ClinicalData>"
      "<SubjectData SubjectKey='1'><ItemGroupData ItemGroupOID='F'>" RECORD (
          "1") "<ItemData ItemOID='A' Value='a'/><ItemGroupData ItemGroupOID='G'>"
               "<ItemGroupData ItemGroupOID='H'><ItemData ItemOID='B' Value='b'/></ItemGroupData>"
               "</ItemGroupData><ItemGroupData ItemGroupOID='G' TransactionType='Remove'>" RECORD (
                   "2") "</ItemGroupData></ItemGroupData></SubjectData></ClinicalData></ODM>",
      -1);
  g_autoptr (TgSnapshot) snapshot = support_import (source);

  assert_same_values (snapshot, "A=a\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/export/round-trip/awkward", test_awkward);
  g_test_add_func ("/export/round-trip/sample", test_sample);
  g_test_add_data_func ("/export/round-trip/rave", "samples/odm/rave", test_public_file);
  g_test_add_data_func ("/export/round-trip/openclinica",
                        "samples/odm/openclinica/juno_demo_full.xml", test_public_file);
  g_test_add_func ("/export/odm/says-what-it-lacks", test_odm_says_what_it_lacks);
  g_test_add_func ("/export/odm/without-annotations", test_odm_without_annotations);
  g_test_add_func ("/export/odm/restores", test_odm_restores);
  g_test_add_func ("/export/odm/removes-nested", test_odm_removes_nested);
  return g_test_run ();
}
