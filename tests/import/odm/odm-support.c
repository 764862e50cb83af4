/* Shared by the ODM tests. A null cell is listed as "-". */
#include "odm-support.h"

static const TgImportOptions no_options;

TgTrail *
odm_try_read (const TgTrail *base, GBytes *bytes, const TgImportOptions *options, GError **error)
{
  TgInput input = { "study.xml", bytes, options != NULL ? options : &no_options, NULL, NULL };
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (base);
  g_autoptr (TgSource) source = tg_source_new (input.path, "", g_bytes_get_size (bytes), "odm");
  g_autoptr (TgSink) sink = tg_sink_new (builder, source, input.options, NULL, error);

  g_assert_true (tg_odm_reader.recognize (&input));
  if (!tg_odm_reader.read (&input, sink, error) || !tg_sink_finish (sink, error))
    return NULL;
  g_assert_cmpuint (source->records, ==,
                    source->events + source->rows + source->duplicates + source->rejected);
  return tg_trail_builder_finish (builder);
}

TgTrail *
odm_read (const char *xml)
{
  g_autoptr (GBytes) bytes = g_bytes_new (xml, strlen (xml));
  g_autoptr (GError) error = NULL;
  TgTrail *trail = odm_try_read (NULL, bytes, NULL, &error);

  g_assert_no_error (error);
  return trail;
}

char *
odm_quote (const TgTrail *trail, TgRow row, GBytes *bytes)
{
  TgInput input = { "study.xml", bytes, &no_options, NULL, NULL };
  TgLocation location = tg_trail_get_location (trail, row);
  g_autoptr (GError) error = NULL;
  char *xml = tg_odm_reader.quote (&input, &location, &error);

  g_assert_no_error (error);
  return xml;
}

char *
odm_list_events (const TgTrail *trail, const char *columns)
{
  g_auto (GStrv) names = g_strsplit (columns, ",", -1);
  GString *out = g_string_new (NULL);

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    for (guint i = 0; names[i] != NULL; i++)
      {
        TgColumn column = TG_N_COLUMNS;

        g_assert_true (tg_column_parse (names[i], &column));
        if (!tg_trail_append_cell (trail, row, column, out))
          g_string_append_c (out, '-');
        g_string_append_c (out, names[i + 1] != NULL ? '|' : '\n');
      }
  return g_string_free (out, FALSE);
}

char *
odm_list_rows (const TgTrail *trail, const char *dataset, const char *columns)
{
  const TgDataset *table = tg_trail_find_dataset (trail, dataset);
  g_auto (GStrv) names = g_strsplit (columns, ",", -1);
  GString *out = g_string_new (NULL);

  for (guint row = 0; table != NULL && row < tg_dataset_get_n_rows (table); row++)
    for (guint i = 0; names[i] != NULL; i++)
      {
        const char *cell =
            tg_dataset_get_cell (table, row, tg_dataset_find_column (table, names[i]));

        g_string_append (out, cell != NULL ? cell : "-");
        g_string_append_c (out, names[i + 1] != NULL ? '|' : '\n');
      }
  return g_string_free (out, FALSE);
}

char *
odm_list_notes (const TgTrail *trail)
{
  const GPtrArray *notes = tg_trail_get_source (trail, 0)->notes;
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < notes->len; i++)
    g_string_append_printf (out, "%s\n", (const char *) notes->pdata[i]);
  return g_string_free (out, FALSE);
}
