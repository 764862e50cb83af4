#include "selftest/tg-known-cases.h"

#include <gio/gio.h>

#define PREFIX "/org/trailglass/Trailglass/selftest/"

const char *const tg_known_study_files[] = { "events.csv", "plan.ini", "sites.csv", NULL };

GBytes *
tg_known_file_load (const char *path)
{
  g_autofree char *resource = g_strconcat (PREFIX, path, NULL);
  GBytes *bytes = g_resources_lookup_data (resource, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  if (bytes == NULL)
    g_error ("The self-test has no file “%s”", path);
  return bytes;
}

char *
tg_known_text_load (const char *path)
{
  g_autoptr (GBytes) bytes = tg_known_file_load (path);

  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static void
free_case (gpointer data)
{
  TgKnownCase *self = data;

  g_free (self->subject);
  g_free (self->shared);
  g_free (self->name);
  g_free (self->answer);
  g_free (self->lines);
  g_free (self->remark);
  g_free (self);
}

static char *
dup_lines (const char *lines)
{
  return g_strchomp (g_strdup (lines != NULL ? lines : ""));
}

static void
add_case (GPtrArray *cases, const char *subject, const char *shared, const char *text)
{
  g_auto (GStrv) parts = g_strsplit (text, "\n", 2);
  g_auto (GStrv) heading = g_strsplit (parts[0], ": ", 2);
  g_auto (GStrv) answer = g_strsplit (heading[1], " | ", 2);
  const TgKnownCase self = { .subject = g_strdup (subject),
                             .shared = dup_lines (shared),
                             .name = g_strdup (heading[0]),
                             .answer = g_strdup (answer[0]),
                             .lines = dup_lines (parts[1]),
                             .remark = g_strdup (answer[1]) };

  g_ptr_array_add (cases, g_memdup2 (&self, sizeof self));
}

static void
add_cases (GPtrArray *cases, const char *text)
{
  g_auto (GStrv) subjects = g_strsplit (text, "\n== ", -1);

  for (GStrv subject = subjects + 1; *subject != NULL; subject++)
    {
      g_auto (GStrv) texts = g_strsplit (*subject, "\n-- ", -1);
      g_auto (GStrv) head = g_strsplit (texts[0], "\n", 2);

      for (guint i = 1; texts[i] != NULL; i++)
        add_case (cases, head[0], head[1], texts[i]);
    }
}

GPtrArray *
tg_known_cases_parse (const char *text)
{
  GPtrArray *cases = g_ptr_array_new_with_free_func (free_case);

  add_cases (cases, text);
  return cases;
}

static void
add_file (GPtrArray *cases, const char *path)
{
  g_autofree char *text = tg_known_text_load (path);

  add_cases (cases, text);
}

GPtrArray *
tg_known_cases_load (const char *path)
{
  g_autofree char *resource = g_strconcat (PREFIX, path, NULL);
  g_auto (GStrv) names = NULL;
  GPtrArray *cases = g_ptr_array_new_with_free_func (free_case);

  if (g_str_has_suffix (path, "/"))
    names = g_resources_enumerate_children (resource, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  else
    add_file (cases, path);
  for (GStrv name = names; name != NULL && *name != NULL; name++)
    {
      g_autofree char *child = g_strconcat (path, *name, NULL);

      add_file (cases, child);
    }
  return cases;
}
