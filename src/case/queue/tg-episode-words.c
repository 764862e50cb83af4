/* An episode's title, story and progress. They draw only on the reader's findings and trail. A
 * story names every check of its episode, so that no kind of finding is signed for unseen. */
#include "analysis/checks/tg-signal-findings.h"
#include "case/queue/tg-queue.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "store/tg-labels.h"

#include <math.h>

#define MOST_NAMES 4

static const TgFinding *
get_finding (const TgEpisode *self, guint index)
{
  return ((const TgQueueItem *) self->items->pdata[index])->finding;
}

/* A site's or a subject's name needs its noun, unless it has it. */
static char *
name_owner (const TgFinding *finding, TgColumn column)
{
  const char *key = tg_finding_get_text (finding, finding->trail, column);
  const char *label;

  if (key == NULL || *key == '\0')
    return NULL;
  label = tg_finding_get_label (finding, finding->trail, column);
  if (column == TG_COLUMN_SUBJECT)
    return g_strdup_printf (_ ("Subject %s"), label);
  return column == TG_COLUMN_SITE ? tg_site_label_dup_title (label) : g_strdup (label);
}

/* What the check gives one finding for, where that is someone or somewhere; else the subject. */
static TgColumn
choose_named (const TgFinding *lead)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_USER, TG_COLUMN_DEVICE };
  const gboolean has_subject = tg_finding_get_text (lead, lead->trail, TG_COLUMN_SUBJECT) != NULL;

  for (gsize i = 0; !has_subject && lead->check->unit != NULL && i < G_N_ELEMENTS (columns); i++)
    if (g_str_has_prefix (lead->check->unit, tg_column_get_name (columns[i]))
        && tg_finding_get_text (lead, lead->trail, columns[i]) != NULL)
      return columns[i];
  return TG_COLUMN_SUBJECT;
}

static char *
name_whose (const TgEpisode *self)
{
  const TgFinding *lead = self->outline->lead;
  const TgColumn named = choose_named (lead);

  if (self->kind == TG_EPISODE_CHANCE)
    return g_strdup (_ ("As chance predicts"));
  if (self->kind == TG_EPISODE_HABIT)
    return name_owner (lead, self->outline->habit->by);

  /* An act on several subjects is its user's. */
  return name_owner (lead, named == TG_COLUMN_SUBJECT && self->items->len > 1
                                   && tg_episode_get_key (self, named) == NULL
                               ? TG_COLUMN_USER
                               : named);
}

static char *
join_title (const TgFinding *lead, const char *whose)
{
  const char *check = tg_queue_get_title (lead->check);

  return whose != NULL ? g_strdup_printf ("%s · %s", check, whose) : g_strdup (check);
}

char *
tg_signal_finding_dup_title (const TgFinding *finding)
{
  g_autofree char *whose = name_owner (finding, tg_finding_get_signal_group (finding));

  return join_title (finding, whose);
}

gboolean
tg_episode_is_of_signals (const TgEpisode *self)
{
  return tg_finding_get_pattern_test (self->outline->lead) != NULL && !self->has_lapsed;
}

char *
tg_episode_dup_title (const TgEpisode *self)
{
  g_autofree char *whose = NULL;

  if (tg_episode_is_of_signals (self))
    return tg_signal_finding_dup_title (self->outline->lead);
  whose = name_whose (self);
  return join_title (self->outline->lead, whose);
}

static void
append_counted (GString *list, const char *name, guint count)
{
  g_autofree char *number = tg_text_format_count (count);

  g_string_append_printf (list, "%s%s", list->len > 0 ? ", " : "", name);
  if (count > 1)
    g_string_append_printf (list, " (%s)", number);
}

/* The checks from the one at @first on: "Late change (52), Change after lock". */
static char *
list_checks (const GArray *checks, guint first)
{
  GString *list = g_string_new (NULL);

  for (guint i = first; i < checks->len; i++)
    {
      const TgEpisodeCheck *one = &g_array_index (checks, TgEpisodeCheck, i);

      append_counted (list, tg_queue_get_title (one->check), one->n_findings);
    }
  return g_string_free (list, FALSE);
}

typedef struct
{
  const char *label;
  guint count;
} Name;

static int
compare_names (gconstpointer a, gconstpointer b)
{
  const Name *first = a, *second = b;

  if (first->count != second->count)
    return first->count < second->count ? 1 : -1;
  return tg_text_compare_natural (first->label, second->label);
}

/* Each Name in @column, the commonest first, among the findings of @check or else of all. */
static GArray *
count_names (const TgEpisode *self, const TgCheck *check, TgColumn column)
{
  g_autoptr (GHashTable) numbers = g_hash_table_new (g_str_hash, g_str_equal);
  GArray *names = g_array_new (FALSE, FALSE, sizeof (Name));

  for (guint i = 0; i < self->items->len; i++)
    {
      const TgFinding *finding = get_finding (self, i);
      const char *key = tg_finding_get_text (finding, finding->trail, column);

      if (key == NULL || *key == '\0' || (check != NULL && finding->check != check))
        continue;
      if (!g_hash_table_contains (numbers, key))
        {
          g_hash_table_insert (numbers, (gpointer) key, GUINT_TO_POINTER (names->len));
          g_array_append_val (
              names, ((Name){ tg_finding_get_label (finding, finding->trail, column), 0 }));
        }
      g_array_index (names, Name, GPOINTER_TO_UINT (g_hash_table_lookup (numbers, key))).count++;
    }
  g_array_sort (names, compare_names);
  return names;
}

/* The commonest few. For a high episode also the rarest, since that is what a glance would miss. */
static char *
list_names (const TgEpisode *self, const GArray *names)
{
  const guint n_rare = self->severity == TG_SEVERITY_HIGH ? MOST_NAMES : 0;
  GString *list = g_string_new (NULL);
  guint n_left = 0;

  for (guint i = 0; i < names->len; i++)
    if (i < MOST_NAMES || i + n_rare >= names->len)
      append_counted (list, g_array_index (names, Name, i).label,
                      names->len > 1 ? g_array_index (names, Name, i).count : 1);
    else
      n_left++;
  if (n_left > 0)
    g_string_append_printf (list, ngettext (" and %u other", " and %u others", n_left), n_left);
  return g_string_free (list, FALSE);
}

static guint
count_keys (const TgEpisode *self, TgColumn column)
{
  g_autoptr (GArray) names = count_names (self, NULL, column);

  return names->len;
}

static void
tell_other_signals (const TgEpisode *self, const char *tests, GString *story)
{
  g_autoptr (GArray) items = count_names (self, NULL, TG_COLUMN_ITEM);
  g_autofree char *list = NULL;

  /* How many tests name an item says nothing. */
  TG_FOR_EACH (Name, item, items)
    item->count = 1;
  list = list_names (self, items);
  tg_text_add_sentence (story, _ ("The same form also stands out in: %s."), tests);
  if (items->len > 1)
    tg_text_add_sentence (story, ngettext ("Item: %s.", "Items: %s.", items->len), list);
}

static void
tell_act (const TgEpisode *self, GString *story)
{
  g_autoptr (GArray) checks = tg_episode_list_checks (self);
  TgEpisodeCheck *lead = &g_array_index (checks, TgEpisodeCheck, 0);
  const guint n_others = self->items->len - 1, n_subjects = count_keys (self, TG_COLUMN_SUBJECT);
  g_autofree char *others = tg_text_format_count (n_others);
  g_autofree char *list = NULL;

  tg_text_add_sentence (story, "%s", tg_finding_get_summary (self->outline->lead));
  if (n_others == 0)
    return;
  lead->n_findings--;
  list = list_checks (checks, lead->n_findings == 0);
  if (tg_episode_is_of_signals (self))
    tell_other_signals (self, list, story);
  else if (checks->len == 1)
    tg_text_add_sentence (story,
                          ngettext ("%s more finding like it goes with it.",
                                    "%s more findings like it go with it.", n_others),
                          others);
  else if (n_subjects > 1)
    tg_text_add_sentence (story,
                          ngettext ("The same act, on %u subject, is also flagged as: %s.",
                                    "The same act, on %u subjects, is also flagged as: %s.",
                                    n_subjects),
                          n_subjects, list);
  else
    tg_text_add_sentence (story, _ ("The same act is also flagged as: %s."), list);
}

static char *
name_month (TgDay day)
{
  static const char *const months[] = {
    N_ ("January"),   N_ ("February"), N_ ("March"),    N_ ("April"),
    N_ ("May"),       N_ ("June"),     N_ ("July"),     N_ ("August"),
    N_ ("September"), N_ ("October"),  N_ ("November"), N_ ("December"),
  };
  const TgDate date = tg_day_to_date (day);

  /* Translators: a month and its year, as in "since March 2024". */
  return g_strdup_printf (C_ ("month and year", "%s %d"), _ (months[date.month - 1]), date.year);
}

/* Rounding never turns some into none or all. */
static char *
name_share (TgRatio share)
{
  const double percent = 100 * share.y / share.n;

  if (percent > 0 && percent < 1)
    return g_strdup (_ ("under 1%"));
  return g_strdup_printf (_ ("%d%%"), (int) (percent > 99 ? floor (percent) : round (percent)));
}

static char *
name_rate (const TgHabit *habit)
{
  g_autofree char *found = tg_text_format_count (habit->n_findings);
  g_autofree char *occasions = tg_text_format_count (habit->n_occasions);
  g_autofree char *share = NULL;

  if (habit->n_occasions == 0)
    return g_strdup_printf (ngettext ("%s finding", "%s findings", habit->n_findings), found);
  share = name_share ((TgRatio){ habit->n_findings, habit->n_occasions });
  switch (habit->occasions)
    {
    case TG_OCCASIONS_VISITS:
      return g_strdup_printf (_ ("On %s of %s visits (%s)"), found, occasions, share);
    case TG_OCCASIONS_CHANGED_FIELDS:
      return g_strdup_printf (_ ("On %s of %s changed fields (%s)"), found, occasions, share);
    case TG_OCCASIONS_CRITICAL_FIELDS:
      return g_strdup_printf (_ ("On %s of %s critical fields (%s)"), found, occasions, share);
    case TG_OCCASIONS_ELIGIBILITY_FIELDS:
      return g_strdup_printf (_ ("On %s of %s eligibility fields (%s)"), found, occasions, share);
    case TG_OCCASIONS_ASSESSMENTS:
      return g_strdup_printf (_ ("On %s of %s assessments (%s)"), found, occasions, share);
    case TG_OCCASIONS_SUBJECTS:
      return g_strdup_printf (_ ("For %s of %s subjects (%s)"), found, occasions, share);
    default:
      return g_strdup_printf (_ ("On %s of %s forms (%s)"), found, occasions, share);
    }
}

static void
tell_rate (const TgHabit *habit, GString *story)
{
  const gboolean is_dated = habit->period.first != TG_DAY_NONE;
  g_autofree char *rate = name_rate (habit);
  g_autofree char *first = is_dated ? name_month (habit->period.first) : NULL;
  g_autofree char *last = is_dated ? name_month (habit->period.last) : NULL;

  if (!is_dated)
    tg_text_add_sentence (story, _ ("%s."), rate);
  else if (habit->trend == TG_TREND_STEADY)
    tg_text_add_sentence (story, _ ("%s, since %s, and not improving."), rate, first);
  else if (habit->trend == TG_TREND_WORSENING)
    tg_text_add_sentence (story, _ ("%s, since %s, and getting worse."), rate, first);
  else if (habit->trend == TG_TREND_IMPROVING)
    tg_text_add_sentence (story, _ ("%s, since %s, but improving."), rate, first);
  else if (g_str_equal (first, last))
    tg_text_add_sentence (story, _ ("%s, all in %s."), rate, first);
  else if (habit->trend == TG_TREND_STOPPED)
    tg_text_add_sentence (story, _ ("%s, from %s to %s, and not since."), rate, first, last);
  else
    tg_text_add_sentence (story, _ ("%s, from %s to %s."), rate, first, last);

  if (habit->elsewhere.n >= TG_FEWEST_FOR_HABIT && habit->elsewhere.y <= habit->elsewhere.n)
    {
      g_autofree char *share = name_share (habit->elsewhere);

      tg_text_add_sentence (story, _ ("Elsewhere it is %s."), share);
    }
}

static void
tell_names (const TgEpisode *self, TgColumn column, GString *story)
{
  g_autoptr (GArray) names = count_names (self, self->outline->lead->check, column);
  g_autofree char *list = list_names (self, names);

  if (names->len == 0)
    return;
  if (column == TG_COLUMN_ITEM)
    tg_text_add_sentence (story, ngettext ("Item: %s.", "Items: %s.", names->len), list);
  else if (column == TG_COLUMN_FORM)
    tg_text_add_sentence (story, ngettext ("Form: %s.", "Forms: %s.", names->len), list);
  else if (column == TG_COLUMN_USER)
    tg_text_add_sentence (story, ngettext ("User: %s.", "Users: %s.", names->len), list);
  else
    tg_text_add_sentence (story, ngettext ("Site: %s.", "Sites: %s.", names->len), list);
}

static void
tell_habit (const TgEpisode *self, GString *story)
{
  const TgHabit *habit = self->outline->habit;
  const TgFinding *lead = self->outline->lead;
  g_autoptr (GArray) checks = tg_episode_list_checks (self);
  g_autofree char *others = list_checks (checks, 1);
  const guint n_apart = habit->n_findings - g_array_index (checks, TgEpisodeCheck, 0).n_findings;
  g_autofree char *apart = tg_text_format_count (n_apart);

  tell_rate (habit, story);
  if (checks->len > 1)
    tg_text_add_sentence (story, _ ("Also flagged with it: %s."), others);
  if (tg_finding_get_text (lead, lead->trail, TG_COLUMN_ITEM) != NULL)
    tell_names (self, TG_COLUMN_ITEM, story);
  else
    tell_names (self, TG_COLUMN_FORM, story);
  if (habit->by == TG_COLUMN_SITE && habit->occasions != TG_OCCASIONS_PATIENT_FORMS
      && habit->occasions != TG_OCCASIONS_ASSESSMENTS)
    tell_names (self, TG_COLUMN_USER, story);
  if (habit->by == TG_COLUMN_USER && count_keys (self, TG_COLUMN_SITE) > 1)
    tell_names (self, TG_COLUMN_SITE, story);
  if (habit->n_occasions == 0)
    tg_text_add_sentence (story, _ ("For example: %s"), tg_finding_get_summary (lead));
  if (n_apart > 0)
    tg_text_add_sentence (story,
                          ngettext ("%s of them is in another episode.",
                                    "%s of them are in other episodes.", n_apart),
                          apart);
}

static void
tell_chance (const TgEpisode *self, GString *story)
{
  g_autofree char *found = tg_text_format_count (self->items->len);
  g_autofree char *expected =
      tg_text_format_count ((guint64) fmax (1, round (self->outline->expected)));

  tg_text_add_sentence (story,
                        ngettext ("%s finding, where chance alone would give about %s.",
                                  "%s findings, where chance alone would give about %s.",
                                  self->items->len),
                        found, expected);
  tg_text_add_sentence (story, "%s",
                        _ ("None is extreme, and no site or user has more than its share."));
}

char *
tg_episode_dup_story (const TgEpisode *self)
{
  GString *story = g_string_new (NULL);

  if (self->n_new > 0 && self->n_waiting < self->items->len)
    {
      g_autofree char *count = tg_text_format_count (self->n_new);

      tg_text_add_sentence (story,
                            ngettext ("It has grown by %s finding since it was decided.",
                                      "It has grown by %s findings since it was decided.",
                                      self->n_new),
                            count);
    }
  if (self->kind == TG_EPISODE_HABIT)
    tell_habit (self, story);
  else if (self->kind == TG_EPISODE_CHANCE)
    tell_chance (self, story);
  else
    tell_act (self, story);
  return g_string_free (story, FALSE);
}

char *
tg_episode_dup_progress (const TgEpisode *self)
{
  const guint n_all = self->items->len;
  g_autofree char *all = tg_text_format_count (n_all);
  g_autofree char *waiting = tg_text_format_count (self->n_waiting);

  if (self->n_waiting == 0 || self->n_waiting == n_all)
    return g_strdup_printf (ngettext ("%s finding", "%s findings", n_all), all);
  return g_strdup_printf (
      ngettext ("%s of %s finding to review", "%s of %s findings to review", n_all), waiting, all);
}
