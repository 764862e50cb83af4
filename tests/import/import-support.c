/* Shared by the tests of readers. A null cell is listed as "-". */
#include "import/import-support.h"

#include "selftest/tg-trail-text.h"

static const TgImportOptions no_options;

TgTrail *
import_try_read (const char *path, const TgTrail *base, GBytes *bytes,
                 const TgImportOptions *options, GError **error)
{
  TgTrail *trail = tg_trail_new_from_bytes (path, base, bytes, options, error);
  const TgSource *source;

  if (trail == NULL)
    return NULL;
  source = tg_trail_get_source (trail, tg_trail_get_n_sources (trail) - 1);
  g_assert_cmpuint (source->records + source->split, ==,
                    source->events + source->rows + source->duplicates + source->rejected);
  return trail;
}

TgTrail *
import_read_text (const char *path, const char *text)
{
  return import_add_text (NULL, path, text);
}

TgTrail *
import_add_text (const TgTrail *base, const char *path, const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;
  TgTrail *trail = import_try_read (path, base, bytes, NULL, &error);

  g_assert_no_error (error);
  return trail;
}

char *
import_quote (const TgTrail *trail, TgRow row, GBytes *bytes)
{
  const TgSource *source = tg_trail_get_row_source (trail, row);
  TgInput input = { .path = source->path, .bytes = bytes, .options = &no_options };
  TgLocation location = tg_trail_get_location (trail, row);
  g_autoptr (GError) error = NULL;
  char *record = tg_reader_for_id (source->format)->quote (&input, &location, &error);

  g_assert_no_error (error);
  return record;
}

char *
import_list_events (const TgTrail *trail, const char *columns)
{
  return tg_trail_list_events (trail, columns);
}

char *
import_list_rows (const TgTrail *trail, const char *dataset, const char *columns)
{
  const TgDataset *table = tg_trail_find_dataset (trail, dataset);

  return table != NULL ? tg_dataset_list_rows (table, columns) : g_strdup ("");
}

char *
import_list_notes (const TgTrail *trail)
{
  const TgMessages *notes = tg_trail_get_source (trail, 0)->notes;
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < notes->len; i++)
    g_string_append_printf (out, "%s\n", tg_messages_get_text (notes, i));
  return g_string_free (out, FALSE);
}

GBytes *
import_encode (const char *text, const char *encoding)
{
  gsize length = 0;
  char *data = g_convert (text, -1, encoding, "UTF-8", NULL, &length, NULL);

  g_assert_nonnull (data);
  return g_bytes_new_take (data, length);
}

GBytes *
import_load_sample (const char *name)
{
  g_autofree char *relative = g_build_filename ("samples", name, NULL);
  g_autofree char *path = tg_test_shared_path (relative);
  g_autoptr (GFile) file = path != NULL ? g_file_new_for_path (path) : NULL;

  return file != NULL ? g_file_load_bytes (file, NULL, NULL, NULL) : NULL;
}

void
import_check_samples (const char *prefix, void (*check) (JsonObject *facts, const char *path))
{
  g_autoptr (GBytes) text = import_load_sample ("facts.json");
  g_autoptr (JsonParser) parser = json_parser_new ();
  JsonArray *samples = NULL;
  guint n_checked = 0;

  if (text == NULL)
    return;
  g_assert_true (json_parser_load_from_data (parser, g_bytes_get_data (text, NULL),
                                             (gssize) g_bytes_get_size (text), NULL));
  samples = json_node_get_array (json_parser_get_root (parser));
  for (guint i = 0; i < json_array_get_length (samples); i++)
    {
      JsonObject *facts = json_array_get_object_element (samples, i);
      const char *path = json_object_get_string_member (facts, "path");

      if (g_str_has_prefix (path, prefix))
        {
          check (facts, path);
          n_checked++;
        }
    }
  g_assert_cmpuint (n_checked, >, 0);
}
