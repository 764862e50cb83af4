#include "case/entries/tg-evidence-history.h"

#include "case/entries/tg-manifest.h"
#include "core/tg-digest.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

#define MOST_FILES_NAMED 6

static const struct
{
  const char *name;
  const char *label;
} option_labels[] = {
  { "timezone", N_ ("Time zone") }, { "date_order", N_ ("Date order") },
  { "encoding", N_ ("Encoding") },  { "missing", N_ ("Missing values") },
  { "subjects", N_ ("Subjects") },
};

gboolean
tg_entry_type_changes_evidence (const char *type)
{
  return g_str_equal (type, TG_ENTRY_IMPORT) || g_str_equal (type, TG_ENTRY_REREAD)
         || g_str_equal (type, TG_ENTRY_WITHDRAWAL);
}

static void
add_sentence (GString *out, const char *name, const char *text)
{
  g_string_append_printf (out, "%s%s: %s%s", out->len > 0 ? " " : "", name, text,
                          g_str_has_suffix (text, ".") ? "" : ".");
}

static void
add_files (GString *out, const GPtrArray *files)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < MIN (files->len, MOST_FILES_NAMED); i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "",
                            ((const TgPackageFile *) files->pdata[i])->path);
  if (files->len > MOST_FILES_NAMED)
    g_string_append_printf (names, _ (" and %u more"), files->len - MOST_FILES_NAMED);
  add_sentence (out, _ ("Files"), names->str);
}

/* A mapping is not quoted, since it is long and may name values. */
static void
add_options (GString *out, JsonObject *options)
{
  for (gsize i = 0; i < G_N_ELEMENTS (option_labels); i++)
    if (tg_json_get_string (options, option_labels[i].name) != NULL)
      add_sentence (out, _ (option_labels[i].label),
                    tg_json_get_string (options, option_labels[i].name));
  if (tg_json_get_string (options, "mapping") != NULL)
    add_sentence (out, _ ("Mapping"), _ ("as in the log"));
}

static char *
follow_import (TgManifest *manifest, const TgLogEntry *entry, GString *details)
{
  JsonObject *body = tg_log_entry_get_body (entry);
  const TgDelivery *step;

  if (!tg_manifest_add (manifest, entry->type, body))
    return g_strdup (_ ("Import"));
  step = manifest->steps->pdata[manifest->steps->len - 1];
  add_options (details, tg_json_get_object (body, "options"));
  add_files (details, step->files);
  return step->name != NULL ? g_strdup_printf (_ ("Import of %s"), step->name)
                            : g_strdup (_ ("Files read again"));
}

static char *
follow_withdrawal (TgManifest *manifest, const TgLogEntry *entry, GString *details)
{
  JsonObject *body = tg_log_entry_get_body (entry);
  const char *name = tg_json_get_string (body, "delivery");
  const char *reason = tg_json_get_string (body, "reason");
  g_autoptr (GPtrArray) standing = g_ptr_array_new ();

  for (guint i = 0; i < manifest->steps->len; i++)
    if (((const TgDelivery *) manifest->steps->pdata[i])->withdrawn_because == NULL)
      g_ptr_array_add (standing, manifest->steps->pdata[i]);
  tg_manifest_add (manifest, entry->type, body);
  if (reason != NULL)
    add_sentence (details, _ ("Reason"), reason);
  for (guint i = 0; i < standing->len; i++)
    if (((const TgDelivery *) standing->pdata[i])->withdrawn_because != NULL)
      add_files (details, ((const TgDelivery *) standing->pdata[i])->files);
  return g_strdup_printf (_ ("Withdrawal of %s"), name != NULL ? name : "?");
}

static void
clear_change (gpointer data)
{
  g_free (((TgEvidenceChange *) data)->what);
  g_free (((TgEvidenceChange *) data)->details);
}

GArray *
tg_evidence_history_new (const GPtrArray *entries)
{
  g_autoptr (TgManifest) manifest = tg_manifest_new (NULL, NULL);
  GArray *history = g_array_new (FALSE, FALSE, sizeof (TgEvidenceChange));

  g_array_set_clear_func (history, clear_change);
  for (guint i = 0; i < entries->len; i++)
    {
      TgEvidenceChange change = { .entry = entries->pdata[i] };
      GString *details;

      if (!tg_entry_type_changes_evidence (change.entry->type))
        continue;
      details = g_string_new (NULL);
      change.what = g_str_equal (change.entry->type, TG_ENTRY_WITHDRAWAL)
                        ? follow_withdrawal (manifest, change.entry, details)
                        : follow_import (manifest, change.entry, details);
      change.details = g_string_free (details, FALSE);
      g_array_append_val (history, change);
    }
  return history;
}

char *
tg_entries_dup_reading_digest (const GPtrArray *entries)
{
  g_autoptr (TgManifest) manifest = tg_manifest_new (entries, NULL);
  g_autoptr (GPtrArray) no_files = g_ptr_array_new ();
  g_autoptr (GString) text = g_string_new (NULL);

  if (manifest == NULL)
    return NULL;
  for (guint i = 0; i < manifest->items->len; i++)
    {
      const TgManifestItem *item = manifest->items->pdata[i];
      TgImportOptions options = item->options;
      g_autoptr (JsonObject) described = NULL;
      g_autofree char *line = NULL;

      if (item->original != NULL)
        continue;
      options.snapshot = NULL;
      described = tg_import_entry_describe (no_files, &options);
      line = tg_json_to_line (described);
      g_string_append_printf (text, "%s %d %s\n", item->file->sha256, options.keeps_repeats, line);
    }
  tg_aliases_append (manifest->standing->aliases, text);
  return tg_digest_hex_of (text->str, text->len);
}
