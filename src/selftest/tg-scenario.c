/* A fault in a scenario's own text is a mistake of programming. Any other is an error. */
#include "selftest/tg-scenario.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "selftest/tg-scenario-loop.h"
#include "selftest/tg-trail-text.h"

static const char *const columns[][2] = {
  { "timestamp", "" },     { "type", "" },        { "form", "" },
  { "item", "" },          { "site", "A" },       { "subject", "S1" },
  { "visit", "V1" },       { "form_repeat", "" }, { "group", "" },
  { "group_repeat", "" },  { "old_value", "" },   { "new_value", "" },
  { "reason", "" },        { "user", "crc" },     { "role", "CRC" },
  { "device", "" },        { "outcome", "" },     { "metadata_version", "" },
  { "reference", "" },     { "sequence", "" },    { "approving_role", "" },
  { "sop_reference", "" },
};

typedef struct
{
  TgTrail *trail;
  GString *plan;
  GPtrArray *cells; /* Of the present export, row by row. */
  char *export, *date, *omitted;
  TgScenarioLoop loop; /* All zero until there is one. */
  GError *error;       /* The first. */
} Package;

static void
add_file (Package *self, const char *path, const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (TgTrail) base = g_steal_pointer (&self->trail);
  TgSource *source;

  if (self->error == NULL)
    self->trail = tg_trail_new_from_bytes (path, base, bytes, NULL, &self->error);
  if (self->trail == NULL)
    return;
  source = (TgSource *) tg_trail_get_source (self->trail, tg_trail_get_n_sources (self->trail) - 1);
  if (source->rejected > 0)
    tg_fail (&self->error, TG_ERROR_MALFORMED, "%s: %s", path,
             tg_message_get_text (g_array_index (source->rejections, TgRejection, 0).reason));
  g_free (source->sha256);
  source->sha256 = tg_digest_hex_of (text, strlen (text));
  if (self->date != NULL)
    tg_source_set_property (source, "created", self->date);
}

static void
add_row (Package *self, const char *const *cells, guint number)
{
  g_autofree char *digits = g_strdup_printf ("%u", number);

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      GString *cell = g_strcmp0 (cells[i], "@") == 0
                          ? g_string_new_len (cells[0], strlen ("2024-01-01"))
                          : g_string_new (cells[i]);

      g_string_replace (cell, "#", digits, 0);
      g_ptr_array_add (self->cells, g_string_free (cell, FALSE));
    }
}

static void
end_export (Package *self)
{
  const guint width = G_N_ELEMENTS (columns);
  g_autoptr (GString) text = g_string_new (NULL);

  if (self->cells->len == 0)
    return;
  for (guint i = 0; i < width + self->cells->len; i++)
    if (g_strcmp0 (self->omitted, columns[i % width][0]) != 0)
      g_string_append_printf (text, "%s%c",
                              i < width ? columns[i][0] : (char *) self->cells->pdata[i - width],
                              (i + 1) % width == 0 ? '\n' : ',');
  add_file (self, self->export, text->str);
  g_ptr_array_set_size (self->cells, 0);
}

/* GLib works the time out, so that the code under test has no part in it. */
static char *
make_time (const char *written, GTimeSpan later)
{
  g_autofree char *known = g_strndup (written, strcspn (written, "~"));
  g_autofree char *full = NULL;
  g_autoptr (GDateTime) first = NULL, time = NULL;

  if (g_str_equal (written, "never"))
    return g_strdup (written);
  full = g_strconcat ("2024-", known, &"MM-DDT10:00:00Z"[strlen (known)], NULL);
  first = g_date_time_new_from_iso8601 (full, NULL);
  time = g_date_time_add (first, later);
  return g_date_time_format (time, g_str_has_suffix (written, "~") ? "%FT%T" : "%FT%TZ");
}

static void
set_cell (const char **cells, const char *name, const char *value)
{
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (g_str_equal (columns[i][0], name))
      {
        cells[i] = value;
        return;
      }
  g_error ("A scenario has no column “%s”", name);
}

static GStrv
split_words (const char *line)
{
  GStrv words = NULL;

  if (!g_shell_parse_argv (line, NULL, &words, NULL))
    g_error ("A scenario has the malformed line “%s”", line);
  return words;
}

static void
add_events (Package *self, const char *line)
{
  g_auto (GStrv) words = split_words (line);
  g_auto (GStrv) place = g_strsplit (words[2], ".", 2);
  g_autofree char *value_type = g_strconcat ("ITEM_VALUE_", words[1], NULL);
  const char *cells[G_N_ELEMENTS (columns)];
  guint64 times = 1, every = 1, later = 0;
  TgEventType type;

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    cells[i] = columns[i][1];
  if (!tg_event_type_parse (value_type, &type) && !tg_event_type_parse (words[1], &type))
    g_error ("A scenario has no event type “%s”", words[1]);
  set_cell (cells, "type", tg_event_type_get_name (type));
  set_cell (cells, "form", g_str_equal (place[0], "-") ? "" : place[0]);
  set_cell (cells, "item", place[1] != NULL ? place[1] : "");
  if (g_str_equal (words[2], "-") || *place[0] == '\0')
    set_cell (cells, "visit", "");

  for (GStrv word = words + 3; *word != NULL; word++)
    {
      char *value = strchr (*word, '=');

      *value++ = '\0';
      if (g_str_equal (*word, "times") || g_str_equal (*word, "every"))
        *(**word == 't' ? &times : &every) = g_ascii_strtoull (value, NULL, 10);
      else if (g_str_equal (*word, "days") || g_str_equal (*word, "later"))
        later += g_ascii_strtoull (value, NULL, 10)
                 * (**word == 'd' ? G_TIME_SPAN_DAY / G_TIME_SPAN_SECOND : 1);
      else
        set_cell (cells, *word, value);
    }
  for (guint i = 0; i < times; i++)
    {
      g_autofree char *time =
          make_time (words[0], (GTimeSpan) (later + i * every) * G_TIME_SPAN_SECOND);

      set_cell (cells, "timestamp", time);
      add_row (self, cells, i + 1);
    }
}

static void
replace (char **text, const char *value)
{
  g_free (*text);
  *text = g_strdup (value);
}

static void
take_line (Package *self, const char *line)
{
  g_autoptr (GString) rest = g_string_new (line + strcspn (line, " ") + 1);
  g_auto (GStrv) words = NULL;

  g_string_replace (rest, " / ", "\n", 0);
  if (g_str_has_prefix (line, "plan "))
    g_string_append_printf (self->plan, "%s\n", rest->str);
  else if (g_str_has_prefix (line, "without "))
    replace (&self->omitted, rest->str);
  else if (g_str_has_prefix (line, "dated "))
    replace (&self->date, rest->str);
  else if (g_str_has_prefix (line, "export "))
    {
      end_export (self);
      replace (&self->export, rest->str);
    }
  else if (g_str_has_prefix (line, "file "))
    {
      words = g_strsplit (g_string_append_c (rest, '\n')->str, " ", 2);
      add_file (self, words[0], words[1]);
    }
  else if (g_str_has_prefix (line, "for "))
    self->loop = tg_scenario_loop_parse (line);
  else if (self->loop.sites.first == 0)
    add_events (self, line);
  else
    {
      words = tg_scenario_loop_unroll (&self->loop, line);
      for (GStrv unrolled = words; *unrolled != NULL; unrolled++)
        add_events (self, *unrolled);
    }
}

TgResults *
tg_scenario_check_trail (TgTrail *trail, const char *plan_text, GError **error)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "plan.ini", error);
  g_autoptr (TgTrail) zoned = plan != NULL ? tg_plan_apply_zones (plan, trail) : NULL;

  return plan != NULL ? tg_results_new (zoned, plan, NULL, error) : NULL;
}

TgResults *
tg_scenario_run (const char *text, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GString) plan = g_string_new (NULL);
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);
  Package self = { .plan = plan, .cells = cells, .export = g_strdup ("events.csv") };
  TgResults *results = NULL;

  add_file (&self, "sites.csv", "site,timezone\nA,UTC\nB,Asia/Tokyo\n");
  for (GStrv line = lines; *line != NULL; line++)
    if (*g_strstrip (*line) != '\0')
      take_line (&self, *line);
  end_export (&self);
  if (self.error != NULL)
    g_propagate_error (error, self.error);
  else
    results = tg_scenario_check_trail (self.trail, plan->str, error);
  g_clear_pointer (&self.trail, tg_trail_unref);
  g_free (self.export);
  g_free (self.date);
  g_free (self.omitted);
  return results;
}

static TgOutlines *
outline (const TgQueued *queued, gpointer study)
{
  return tg_outlines_new (study, queued);
}

TgQueue *
tg_scenario_make_queue (TgResults *results)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();
  g_autoptr (TgDecisions) decisions = tg_decisions_new (entries, NULL);
  g_autoptr (TgStudy) study = tg_study_new (results->trail, results->plan);

  return tg_queue_new (results, (TgOutliner){ outline, study }, decisions, entries, NULL, NULL,
                       NULL);
}
