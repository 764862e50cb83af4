#include "case/evidence/tg-not-held.h"

#include "case/evidence/tg-case-layout.h"
#include "case/evidence/tg-case-reading.h"
#include "core/tg-durable.h"
#include "core/tg-i18n.h"

#include <glib/gstdio.h>

static char *
dup_path (const char *case_folder, const char *sha256, const char *suffix)
{
  g_autofree char *name = g_strconcat (sha256, suffix, NULL);

  return g_build_filename (case_folder, TG_EVIDENCE_FOLDER, name, NULL);
}

gboolean
tg_evidence_is_held (const char *case_folder, const char *sha256)
{
  g_autofree char *path = dup_path (case_folder, sha256, "");

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

gboolean
tg_not_held_has_marker (const char *case_folder, const char *sha256)
{
  g_autofree char *marker = dup_path (case_folder, sha256, TG_NOT_HELD_SUFFIX);

  return g_file_test (marker, G_FILE_TEST_EXISTS);
}

static GPtrArray *
list_marked (const char *case_folder)
{
  g_autofree char *evidence = g_build_filename (case_folder, TG_EVIDENCE_FOLDER, NULL);
  g_autoptr (GDir) dir = g_dir_open (evidence, 0, NULL);
  GPtrArray *hashes = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    if (g_str_has_suffix (name, TG_NOT_HELD_SUFFIX))
      g_ptr_array_add (hashes, g_strndup (name, strlen (name) - strlen (TG_NOT_HELD_SUFFIX)));
  return hashes;
}

GHashTable *
tg_not_held_list (const char *case_folder)
{
  g_autoptr (GPtrArray) marked = list_marked (case_folder);
  GHashTable *hashes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < marked->len; i++)
    if (!tg_evidence_is_held (case_folder, marked->pdata[i]))
      g_hash_table_add (hashes, g_strdup (marked->pdata[i]));
  return hashes;
}

guint
tg_trail_count_not_held (const TgTrail *trail)
{
  guint count = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    count += g_str_equal (tg_trail_get_source (trail, i)->format, TG_FORMAT_NOT_HELD);
  return count;
}

static void
warn_of_kept_repeats (const TgTrail *trail, GStrvBuilder *warnings)
{
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const char *earlier = tg_source_get_property (source, TG_PROPERTY_REPEATS);
      g_autofree char *warning = NULL;

      if (earlier == NULL || tg_source_get_property (source, TG_PROPERTY_KEEPS_REPEATS) == NULL)
        continue;
      warning = g_strdup_printf (
          _ ("%s repeats events of %s, and an earlier version counted them twice. They stay so, "
             "since decisions may rest on them. To count them once, withdraw %s and import it "
             "again."),
          source->path, earlier, source->snapshot);
      g_strv_builder_add (warnings, warning);
    }
}

GStrv
tg_trail_dup_warnings (const TgTrail *trail)
{
  const guint count = tg_trail_count_not_held (trail);
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();
  g_autofree char *first = g_strdup_printf (
      ngettext (
          "%u file that the log names is not held here, so events and findings may be missing.",
          "%u files that the log names are not held here, so events and findings may be missing.",
          count),
      count);

  if (count > 0)
    g_strv_builder_add (warnings, first);
  warn_of_kept_repeats (trail, warnings);
  return g_strv_builder_end (warnings);
}

gboolean
tg_not_held_mark (const char *case_folder, const char *sha256, GError **error)
{
  g_autofree char *marker = dup_path (case_folder, sha256, TG_NOT_HELD_SUFFIX);

  return tg_evidence_is_held (case_folder, sha256) || tg_durable_write_at (marker, 0, "", error);
}

gboolean
tg_not_held_drop_markers (const char *case_folder, GHashTable *named)
{
  g_autoptr (GPtrArray) marked = list_marked (case_folder);
  gboolean is_done = TRUE;

  for (guint i = 0; i < marked->len; i++)
    {
      g_autofree char *marker = dup_path (case_folder, marked->pdata[i], TG_NOT_HELD_SUFFIX);

      if (tg_evidence_is_held (case_folder, marked->pdata[i])
          || (named != NULL && !g_hash_table_contains (named, marked->pdata[i])))
        is_done &= g_remove (marker) == 0;
    }
  return is_done;
}
