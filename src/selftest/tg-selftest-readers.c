/* The readers' cases. A case is named after its file, and its remark is the import's time zone.
 *
 *   -- a.csv: events user,item    Lists those columns. So do "rows", and "plan" of SECTION.KEY.
 *   < a line of the file          With none, it is the file of that name in readers/.
 *   > a line of the listing
 *   -- b.csv: refused
 */
#include "core/tg-error.h"
#include "selftest/tg-selftest-private.h"
#include "selftest/tg-trail-text.h"

static char *
pick_lines (const char *text, char mark)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  GString *picked = g_string_new (NULL);

  for (GStrv line = lines; *line != NULL; line++)
    if (**line == mark)
      g_string_append_printf (picked, "%s\n", *line + 2);
  return g_string_free (picked, FALSE);
}

static char *
list_plan (const TgPlan *plan, const char *keys)
{
  g_auto (GStrv) names = g_strsplit_set (keys, ".,", -1);
  GString *out = g_string_new (NULL);

  for (GStrv name = names; *name != NULL; name += 2)
    {
      const char *value = tg_plan_get (plan, name[0], name[1]);

      g_string_append_printf (out, "%s%c", value != NULL ? value : "-",
                              name[2] != NULL ? '|' : '\n');
    }
  return g_string_free (out, FALSE);
}

static char *
list (const TgSnapshot *snapshot, const char *answer)
{
  const char *columns = answer + strcspn (answer, " ") + 1;

  if (g_str_has_prefix (answer, "events "))
    return tg_trail_list_events (tg_snapshot_get_trail (snapshot), columns);
  if (g_str_has_prefix (answer, "plan "))
    return list_plan (tg_snapshot_get_plan (snapshot), columns);
  if (g_str_has_prefix (answer, "rows ")
      && tg_trail_get_n_datasets (tg_snapshot_get_trail (snapshot)) == 1)
    return tg_dataset_list_rows (tg_trail_get_dataset (tg_snapshot_get_trail (snapshot), 0),
                                 columns);
  return g_strdup ("");
}

static char *
describe_import (TgCase *opened, const char *answer)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
  const TgSource *last =
      tg_trail_get_source (tg_snapshot_get_trail (snapshot),
                           tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)) - 1);
  g_autofree char *listing = list (snapshot, answer);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "format: %s\n%s", last->format, listing);
  if (last->rejected > 0)
    g_string_append_printf (text, "rejected: %u", (guint) last->rejected);
  return g_strchomp (g_string_free (text, FALSE));
}

static char *
describe_given (const TgKnownCase *known, const char *text)
{
  g_autoptr (GString) given = g_string_new (*text != '\0' ? text : NULL);

  if (*text == '\0')
    g_string_append_printf (given, "%s\n", _ ("A built-in binary file."));
  if (known->remark != NULL)
    g_string_append_printf (given, _ ("Read in the zone %s."), known->remark);
  return g_strchomp (g_strdup (given->str));
}

static char *
describe_name (const TgKnownCase *known)
{
  const char *columns = strchr (known->answer, ' ');
  GString *name = g_string_new (known->name);

  if (columns != NULL)
    g_string_append_printf (name, "\n(%s)", columns + 1);
  g_string_replace (name, ",", ", ", 0);
  return g_string_free (name, FALSE);
}

static void
try_reader (TgSelftestRun *run, const TgKnownCase *known)
{
  g_autofree char *path = g_strconcat ("readers/", known->name, NULL);
  g_autofree char *text = pick_lines (known->lines, '<'), *listing = pick_lines (known->lines, '>');
  g_autofree char *name = describe_name (known), *given = describe_given (known, text);
  g_autofree char *expected =
      g_str_equal (known->answer, "refused")
          ? g_strdup (_ ("Refused"))
          : g_strchomp (g_strdup_printf ("format: %s\n%s", known->subject, listing));
  g_autoptr (GBytes) bytes =
      *text != '\0' ? g_bytes_new (text, strlen (text)) : tg_known_file_load (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened =
      tg_selftest_write (run, path, bytes, &error)
          ? tg_selftest_import (run, path, &(TgImportOptions){ .timezone = known->remark }, &error)
          : NULL;
  g_autofree char *actual = opened != NULL ? describe_import (opened, known->answer) : NULL;
  TgObserved observed = { known->subject, NULL, name, given, expected, actual, .error = error };

  /* A full disk is no refusal. */
  if (g_error_matches (error, TG_ERROR, TG_ERROR_MALFORMED)
      || g_error_matches (error, TG_ERROR, TG_ERROR_NEEDS_DATE_ORDER))
    {
      observed.actual = _ ("Refused");
      observed.said = error->message;
      observed.error = NULL;
    }
  tg_selftest_record (run, &observed);
}

static const char *
get_reader (guint index)
{
  return tg_readers_get (index) != NULL ? tg_readers_get (index)->id : NULL;
}

void
tg_selftest_try_readers (TgSelftestRun *run)
{
  tg_selftest_try_cases (run, "readers.cases", get_reader, try_reader);
}
