/* A schedule has its visits either down a column or across the top. Either way each visit has a
 * name and some of the parts below, so one reader serves both. */
#include "analysis/proposals/tg-activity-table.h"

#include "analysis/proposals/tg-drafter.h"

#define DAYS_PER_WEEK 7
#define MOST_VISITS 1000

#define NUMBER "([+-]? ?\\d{1,4})(?:\\.0+)?(?![.,]?\\d)"
#define COUNT "(\\d{1,3})"

typedef enum
{
  PART_VISIT,
  PART_DAY,
  PART_WEEK,
  PART_WINDOW,
  PART_BEFORE,
  PART_AFTER,
  PART_SUBJECT,
  N_PARTS
} Part;

static const char *const part_rules[N_PARTS] = { "visit",  "day",   "week",   "window",
                                                 "before", "after", "subject" };

/* The whole match and its groups, or NULL. Groups that took no part are empty or absent. */
static GStrv
search (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match) ? g_match_info_fetch_all (match) : NULL;
}

static int
to_number (const char *text)
{
  const int size = (int) g_ascii_strtoll (text + strspn (text, "+- "), NULL, 10);

  return text[0] == '-' ? -size : size;
}

/* With the signs that word processors put in made plain. */
static char *
dup_plain (const char *text)
{
  static const char *const changes[][2] = {
    { "−", "-" },   { "–", "-" },  { "—", "-" },        { "+/-", "±" }, { "+/ -", "±" },
    { "-/+", "±" }, { "+-", "±" }, { "\302\240", " " }, { "\n", " " },  { "_", " " },
  };
  GString *plain = g_string_new (text);

  for (gsize i = 0; i < G_N_ELEMENTS (changes); i++)
    g_string_replace (plain, changes[i][0], changes[i][1], 0);
  return g_strstrip (g_string_free (plain, FALSE));
}

/* "±3", "± 1 week", "-3/+5", "+7"; and where it @stands_alone, "3". */
static void
read_window (const char *text, gboolean stands_alone, TgVisitTiming *timing)
{
  g_auto (GStrv) even = search (stands_alone ? "^\\W*?(?:± ?)?" COUNT "\\b(?! ?(?:/|to|,|h|m))"
                                             : "± ?" COUNT "(?!\\d| ?[hm])",
                                text);
  g_auto (GStrv) uneven = search ("- ?" COUNT " ?(?:d|days?)? ?(?:/|to|,) ?\\+ ?" COUNT, text);
  g_auto (GStrv) reversed = search ("\\+ ?" COUNT " ?(?:d|days?)? ?(?:/|,) ?- ?" COUNT, text);
  g_auto (GStrv) one_sided = search ("^[ (]*([+-]) ?" COUNT " ?(?:[dw]\\w*)?\\W*$", text);
  const int unit = g_regex_match_simple ("\\d ?w", text, G_REGEX_CASELESS, 0) ? DAYS_PER_WEEK : 1;
  int before, after;

  if (uneven != NULL || reversed != NULL)
    {
      before = to_number (uneven != NULL ? uneven[1] : reversed[2]);
      after = to_number (uneven != NULL ? uneven[2] : reversed[1]);
    }
  else if (one_sided != NULL)
    {
      before = one_sided[1][0] == '-' ? to_number (one_sided[2]) : 0;
      after = one_sided[1][0] == '+' ? to_number (one_sided[2]) : 0;
    }
  else if (even != NULL)
    before = after = to_number (even[1]);
  else
    return;
  *timing = (TgVisitTiming){ timing->day, before * unit, after * unit, TRUE };
}

/* What follows a visit's day: the end of a range, or a window. */
static void
read_rest (const char *rest, int unit, TgVisitTiming *timing)
{
  g_auto (GStrv) range = search (
      "^ ?(?:to|through|-|\\.\\.) ?(?:(?:days?|weeks?|d|w) ?)?" NUMBER "(?! ?(?:/|to|,))", rest);

  if (range != NULL && to_number (range[1]) * unit >= timing->day)
    *timing = (TgVisitTiming){ timing->day, 0, to_number (range[1]) * unit - timing->day, TRUE };
  else
    read_window (rest, FALSE, timing);
}

gboolean
tg_visit_timing_parse (const char *text, int unit_days, TgVisitTiming *timing)
{
  /* A day is more exact than a week. In "C2D1" it belongs to a cycle of unknown length. */
  const struct
  {
    const char *pattern;
    int unit;
  } forms[] = {
    { "(?<!\\pL)(?:days?|tag|jour|d[ií]a|d|j) ?" NUMBER "(.*)", 1 },
    { "(?<!\\pL)(?:weeks?|woche|semaine|semana|wks?|w) ?" NUMBER "(.*)", DAYS_PER_WEEK },
    { "^" NUMBER "[ -]?(?:days?|tage?|jours?|d[ií]as?)(.*)", 1 },
    { "^" NUMBER "[ -]?(?:weeks?|wochen?|semaines?|semanas?|wks?)(.*)", DAYS_PER_WEEK },
    { "^" NUMBER "(?! ?(?:[hy]|mo))(.*)", unit_days },
  };
  g_autofree char *plain = dup_plain (text != NULL ? text : "");

  if (g_regex_match_simple ("cycle|zyklus|ciclo|(?<!\\pL)c ?\\d+ ?[dj]", plain, G_REGEX_CASELESS,
                            0))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    {
      g_auto (GStrv) found = forms[i].unit > 0 ? search (forms[i].pattern, plain) : NULL;

      if (found == NULL)
        continue;
      *timing = (TgVisitTiming){ .day = to_number (found[1]) * forms[i].unit };
      read_rest (found[2] != NULL ? found[2] : "", forms[i].unit, timing);
      return TRUE;
    }
  return FALSE;
}

typedef struct
{
  const TgDataset *table;
  gboolean is_wide;   /* Visits are columns, and parts are rows. */
  int parts[N_PARTS]; /* The column or row of each; -1 where absent. */
} Shape;

static const char *
get_part (const Shape *shape, guint visit, Part part)
{
  const char *text;

  if (shape->parts[part] < 0)
    return NULL;
  text = shape->is_wide
             ? tg_dataset_get_cell (shape->table, (guint) shape->parts[part], (int) visit)
             : tg_dataset_get_cell (shape->table, visit, shape->parts[part]);
  return text != NULL && *text != '\0' ? text : NULL;
}

static void
find_parts (Shape *shape, const TgIni *rules)
{
  const guint n_headings = shape->is_wide ? tg_dataset_get_n_rows (shape->table)
                                          : tg_dataset_get_n_columns (shape->table);

  for (Part part = 0; part < N_PARTS; part++)
    {
      g_autoptr (GRegex) pattern = tg_drafter_compile (rules, "schedule", part_rules[part], "^\\W*",
                                                       "(?:\\W+(?:in )?days?| ?\\(.*)?\\W*$");

      shape->parts[part] = -1;
      for (guint i = 0; shape->parts[part] < 0 && i < n_headings; i++)
        {
          const char *heading = shape->is_wide ? tg_dataset_get_cell (shape->table, i, 0)
                                               : tg_dataset_get_column (shape->table, i)->name;
          g_autofree char *plain = dup_plain (heading != NULL ? heading : "");

          if (tg_drafter_matches (pattern, plain))
            shape->parts[part] = (int) i;
        }
    }
}

static TgTableVisit
read_visit (const Shape *shape, guint index)
{
  const char *heading = shape->is_wide ? tg_dataset_get_column (shape->table, index)->name : NULL;
  const char *window = get_part (shape, index, PART_WINDOW);
  const char *before = get_part (shape, index, PART_BEFORE);
  const char *after = get_part (shape, index, PART_AFTER);
  g_autofree char *plain_window = window != NULL ? dup_plain (window) : NULL;
  TgTableVisit visit = { .name = get_part (shape, index, PART_VISIT) };
  TgVisitTiming *timing = &visit.timing;

  if (visit.name == NULL
      || (shape->is_wide && g_ascii_isdigit (visit.name[0])
          && visit.name[strspn (visit.name, "0123456789")] == '\0'))
    visit.name = heading;
  visit.is_timed =
      tg_visit_timing_parse (get_part (shape, index, PART_DAY), 1, timing)
      || tg_visit_timing_parse (get_part (shape, index, PART_WEEK), DAYS_PER_WEEK, timing)
      || (shape->parts[PART_DAY] < 0 && tg_visit_timing_parse (visit.name, 0, timing));
  if (before != NULL || after != NULL)
    *timing = (TgVisitTiming){ timing->day, before != NULL ? ABS (to_number (before)) : 0,
                               after != NULL ? ABS (to_number (after)) : 0, TRUE };
  else if (plain_window != NULL && !timing->has_window)
    read_window (plain_window, TRUE, timing);
  return visit;
}

static int
to_offset (int study_day)
{
  return study_day > 0 ? study_day - 1 : study_day;
}

/* Study days have no day 0: day -1 is the eve of day 1. */
static void
count_from_zero (GArray *visits)
{
  gboolean has_day_one = FALSE;

  for (guint i = 0; i < visits->len; i++)
    {
      const TgTableVisit *visit = &g_array_index (visits, TgTableVisit, i);

      if (visit->is_timed && visit->timing.day == 0)
        return;
      has_day_one |= visit->is_timed && visit->timing.day == 1;
    }
  for (guint i = 0; has_day_one && i < visits->len; i++)
    {
      TgVisitTiming *timing = &g_array_index (visits, TgTableVisit, i).timing;

      timing->day = to_offset (timing->day);
    }
}

/* NULL unless two visits are timed and no name repeats, as they would in a table of results. */
static GArray *
read_visits (const Shape *shape)
{
  const guint end = shape->is_wide ? tg_dataset_get_n_columns (shape->table)
                                   : tg_dataset_get_n_rows (shape->table);
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (TgTableVisit));
  g_autoptr (GHashTable) days = g_hash_table_new (g_str_hash, g_str_equal);
  guint n_timed = 0;

  for (guint i = shape->is_wide ? 1 : 0; i < end; i++)
    {
      const TgTableVisit visit = read_visit (shape, i);
      gpointer day;

      if (visit.name == NULL)
        continue;

      /* SDTM TV repeats each visit for each arm. */
      if (g_hash_table_lookup_extended (days, visit.name, NULL, &day))
        {
          if (GPOINTER_TO_INT (day) != visit.timing.day)
            return NULL;
          continue;
        }
      g_hash_table_insert (days, (gpointer) visit.name, GINT_TO_POINTER (visit.timing.day));
      g_array_append_val (visits, visit);
      n_timed += visit.is_timed;
    }
  count_from_zero (visits);
  return n_timed >= 2 ? g_steal_pointer (&visits) : NULL;
}

static gboolean
has_crosses (const TgDataset *table)
{
  for (guint row = 0; row < tg_dataset_get_n_rows (table); row++)
    for (int column = 1; column < (int) tg_dataset_get_n_columns (table); column++)
      if (g_strv_contains ((const char *const[]){ "X", "x", "✓", "●", "•", NULL },
                           tg_dataset_get_cell (table, row, column) != NULL
                               ? tg_dataset_get_cell (table, row, column)
                               : ""))
        return TRUE;
  return FALSE;
}

GArray *
tg_activity_table_read (const TgDataset *table, const TgIni *rules)
{
  Shape tall = { .table = table };
  Shape wide = { .table = table, .is_wide = TRUE };

  if (tg_dataset_get_role (table) != NULL || tg_dataset_get_n_columns (table) < 2
      || MAX (tg_dataset_get_n_rows (table), tg_dataset_get_n_columns (table)) > MOST_VISITS)
    return NULL;
  find_parts (&tall, rules);
  if (tall.parts[PART_SUBJECT] >= 0)
    return NULL;
  find_parts (&wide, rules);
  if (wide.parts[PART_DAY] >= 0 || wide.parts[PART_WEEK] >= 0 || wide.parts[PART_WINDOW] >= 0)
    return read_visits (&wide);
  if (tall.parts[PART_VISIT] >= 0
      && (tall.parts[PART_DAY] >= 0 || tall.parts[PART_WEEK] >= 0 || tall.parts[PART_WINDOW] >= 0))
    return read_visits (&tall);
  return has_crosses (table) ? read_visits (&wide) : NULL;
}
