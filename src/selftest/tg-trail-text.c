#include "selftest/tg-trail-text.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

TgTrail *
tg_trail_new_from_bytes (const char *path, const TgTrail *base, GBytes *bytes,
                         const TgImportOptions *options, GError **error)
{
  static const TgImportOptions no_options;
  const TgInput input = { .path = path,
                          .bytes = bytes,
                          .options = options != NULL ? options : &no_options };
  const TgReader *reader = tg_reader_for_input (&input);
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (base);
  g_autoptr (TgSource) source = NULL;
  g_autoptr (TgSink) sink = NULL;

  if (reader == NULL)
    {
      tg_fail (error, TG_ERROR_UNSUPPORTED, _ ("No reader recognises “%s”."), path);
      return NULL;
    }
  source = tg_source_new (path, "", g_bytes_get_size (bytes), reader->id);
  sink = tg_sink_new (builder, source, input.options, NULL, error);
  if (sink == NULL || !tg_reader_read (reader, &input, sink, error)
      || !tg_sink_finish (sink, error))
    return NULL;
  return tg_trail_builder_finish (builder);
}

char *
tg_trail_list_events (const TgTrail *trail, const char *columns)
{
  g_auto (GStrv) names = g_strsplit (columns, ",", -1);
  GString *out = g_string_new (NULL);

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    for (guint i = 0; names[i] != NULL; i++)
      {
        TgColumn column;

        if (!tg_column_parse (names[i], &column))
          g_error ("There is no column “%s”", names[i]);
        if (!tg_trail_append_cell (trail, row, column, out))
          g_string_append_c (out, '-');
        g_string_append_c (out, names[i + 1] != NULL ? '|' : '\n');
      }
  return g_string_free (out, FALSE);
}

char *
tg_dataset_list_rows (const TgDataset *dataset, const char *columns)
{
  g_auto (GStrv) names = g_strsplit (columns, ",", -1);
  GString *out = g_string_new (NULL);

  for (guint row = 0; row < tg_dataset_get_n_rows (dataset); row++)
    for (guint i = 0; names[i] != NULL; i++)
      {
        const char *cell =
            tg_dataset_get_cell (dataset, row, tg_dataset_find_column (dataset, names[i]));

        g_string_append (out, cell != NULL ? cell : "-");
        g_string_append_c (out, names[i + 1] != NULL ? '|' : '\n');
      }
  return g_string_free (out, FALSE);
}
