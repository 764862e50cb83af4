/* A record of a large file is shown from its own blocks, and only if they are as they were. */
#include "case/evidence/tg-block-sums.h"
#include "case/tg-case-fixture.h"
#include "core/tg-memory.h"
#include "import/tg-decode.h"

#include <glib/gstdio.h>

#define N_RECORDS 130
#define PADDING_BYTES (TG_STRETCH_BYTES / 120)

#define CSV_RECORD "2024-03-01 09:00:00,%03u,VS,PULSE,ITEM_VALUE_ENTERED,,70,%s,crc1"
#define ODM_RECORD                                                                                 \
  "  <ItemData ItemOID=\"I%03u\" Value=\"%s\"><AuditRecord><UserRef UserOID=\"u\"/>"               \
  "<DateTimeStamp>2024-03-01T09:00:00Z</DateTimeStamp></AuditRecord></ItemData>"
#define ODM_HEAD                                                                                   \
  "<ODM xmlns=\"http://www.cdisc.org/ns/odm/v1.3\" FileType=\"Transactional\">"                    \
  "<ClinicalData StudyOID=\"S\"><SubjectData SubjectKey=\"1\">"                                    \
  "<StudyEventData StudyEventOID=\"V\"><FormData FormOID=\"F\"><ItemGroupData "                    \
  "ItemGroupOID=\"G\">\n"
#define ODM_TAIL "</ItemGroupData></FormData></StudyEventData></SubjectData></ClinicalData></ODM>\n"

typedef struct
{
  const char *name, *head, *tail;
  const char *letter; /* As the file has "é". */
  gboolean is_odm, is_plain;
} Format;

static const Format formats[] = {
  { "csv", HEADER, "", "é", FALSE, TRUE },
  { "csv-with-mark", "\uFEFF" HEADER, "", "é", FALSE, TRUE },
  { "csv-in-code-page", HEADER, "", "\xe9", FALSE, FALSE },
  { "odm", ODM_HEAD, ODM_TAIL, "é", TRUE, TRUE },
};

static char *
make_record (const Format *format, guint number, const char *letter)
{
  g_autofree char *padding = g_strnfill (PADDING_BYTES, 'x');
  g_autofree char *text = g_strconcat ("caf", letter, " ", padding, NULL);

  return format->is_odm ? g_strdup_printf (ODM_RECORD, number, text)
                        : g_strdup_printf (CSV_RECORD, number, text);
}

static char *
quote (TgCase *opened, TgRow row, GError **error)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);

  return tg_case_quote_row (opened, tg_snapshot_get_trail (snapshot), row, error);
}

static void
assert_quotes (TgCase *opened, const Format *format, TgRow row)
{
  g_autofree char *expected = make_record (format, row, "é");
  g_autofree char *quoted = quote (opened, row, NULL);

  g_assert_nonnull (quoted);
  g_assert_true (g_str_equal (g_strchomp (quoted), expected));
}

static void
assert_refused (TgCase *opened, TgRow row)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (quote (opened, row, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_DAMAGED);
  tg_assert_contains (error->message, "was changed");
}

static void
test_large_file (gconstpointer data)
{
  const Format *format = data;
  g_autoptr (GString) text = g_string_new (format->head);
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autofree char *path = NULL;
  const TgSource *source;

  for (guint i = 0; i < N_RECORDS; i++)
    {
      g_autofree char *record = make_record (format, i, format->letter);

      g_string_append_c (g_string_append (text, record), '\n');
    }
  g_free (tg_test_write ("large", g_string_append (text, format->tail)->str, -1));
  opened = fixture_try_import ("large", &(TgImportOptions){ .encoding = (char *) "windows-1252" },
                               NULL, NULL, NULL);
  snapshot = tg_case_dup_snapshot (opened);
  source = tg_trail_get_source (tg_snapshot_get_trail (snapshot), 0);
  g_assert_nonnull (tg_source_get_property (source, TG_PROPERTY_BLOCK_SUMS));
  g_assert_cmpint (tg_source_get_property (source, TG_PROPERTY_PLAIN_BYTES) != NULL, ==,
                   format->is_plain);

  /* Record 119 lies across two blocks. */
  assert_quotes (opened, format, 0);
  assert_quotes (opened, format, 119);
  assert_quotes (opened, format, N_RECORDS - 1);

  path = g_build_filename (tg_case_get_folder (opened), TG_EVIDENCE_FOLDER, source->sha256, NULL);
  text->str[TG_STRETCH_BYTES] ^= 1;
  g_assert_true (g_file_set_contents (path, text->str, (gssize) text->len, NULL));
  assert_refused (opened, 119);
  assert_refused (opened, N_RECORDS - 1);
  if (format->is_plain)
    assert_quotes (opened, format, 0);
  else
    assert_refused (opened, 0);

  text->str[TG_STRETCH_BYTES] ^= 1;
  g_assert_true (g_file_set_contents (path, g_string_append (text, "\n\n\n")->str, -1, NULL));
  assert_refused (opened, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    {
      g_autofree char *path = g_strconcat ("/case/quoting/", formats[i].name, NULL);

      g_test_add_data_func (path, &formats[i], test_large_file);
    }
  return g_test_run ();
}
