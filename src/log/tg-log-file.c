#include "log/tg-log-file.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-writer.h"
#include "core/tg-json.h"
#include "log/tg-log-text.h"

#define FORMAT 1
#define SIGNATURE "{\"trailglass_log\":"

gboolean
tg_log_file_write (const char *path, const GPtrArray *entries, GError **error)
{
  g_autoptr (GString) text = g_string_new ("{");

  tg_json_add_int (text, "trailglass_log", FORMAT);
  tg_json_add_string (text, "case", ((const TgLogEntry *) entries->pdata[0])->case_id);
  tg_json_add_int (text, "entries", entries->len);
  g_string_append (text, "}\n");
  tg_log_append_lines (text, entries);
  return tg_durable_replace (path, text->str, error);
}

static TgText
take_line (TgText *rest)
{
  const char *end = memchr (rest->data, '\n', rest->length);
  TgText line = { rest->data, end != NULL ? (gsize) (end - rest->data) : rest->length };
  const gsize taken = line.length + (end != NULL ? 1 : 0);

  *rest = (TgText){ rest->data + taken, rest->length - taken };
  return line;
}

static gboolean
read_header (const char *path, TgText line, gint64 *n_entries, GError **error)
{
  g_autoptr (JsonNode) root =
      line.length > strlen (SIGNATURE) && memcmp (line.data, SIGNATURE, strlen (SIGNATURE)) == 0
          ? tg_json_parse_object (line.data, line.length)
          : NULL;
  JsonObject *header = root != NULL ? json_node_get_object (root) : NULL;
  const gint64 format = tg_json_get_int (header, "trailglass_log", 0);

  *n_entries = tg_json_get_int (header, "entries", 0);
  if (format > FORMAT)
    return tg_fail_in_file (error, TG_ERROR_NEWER, path, NULL, _ ("Update Trailglass."),
                            _ ("A later version wrote this file."));
  return (format == FORMAT && *n_entries > 0)
         || tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, path, NULL,
                             _ ("Ask for the file that Export Log or “export-log” writes."),
                             _ ("This is not an exported log."));
}

static gboolean
read_entries (const char *path, TgText rest, GPtrArray *entries, GError **error)
{
  g_autoptr (GString) restored = tg_log_text_restore (rest);
  gint64 n_entries;

  if (restored != NULL)
    rest = (TgText){ restored->str, restored->len };
  if (!read_header (path, take_line (&rest), &n_entries, error))
    return FALSE;
  while (rest.length > 0)
    {
      const TgText line = take_line (&rest);
      g_autoptr (GError) problem = NULL;
      g_autofree char *place = g_strdup_printf (_ ("line %u"), entries->len + 2);
      TgLogEntry *entry = tg_log_entry_parse (line.data, line.length, &problem);

      if (entry == NULL)
        return tg_fail_in_file (error, (TgError) problem->code, path, place,
                                problem->code == TG_ERROR_NEWER ? _ ("Update Trailglass.")
                                                                : _ ("Ask for a new export."),
                                "%s", problem->message);
      g_ptr_array_add (entries, entry);
    }
  return entries->len == n_entries
         || tg_fail_in_file (error, TG_ERROR_DAMAGED, path, NULL, _ ("Ask for a new export."),
                             _ ("It announces %ld entries, and holds %u."), (long) n_entries,
                             entries->len);
}

TgLogReport *
tg_log_file_read (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = tg_durable_map (path, error);
  g_autoptr (GPtrArray) entries =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);
  g_autoptr (TgLogReport) report = NULL;

  if (bytes == NULL
      || !read_entries (path, (TgText){ g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) },
                        entries, error))
    return NULL;
  report = tg_log_verify_entries (path, entries);
  return tg_log_report_check (report, error) ? g_steal_pointer (&report) : NULL;
}
