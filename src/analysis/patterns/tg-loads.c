#include "analysis/patterns/tg-loads.h"

#define FEWEST_SUBJECTS 3

/* One user's entries without a pause. */
typedef struct
{
  TgCode user;
  TgRow first, last;
  TgCode subjects[FEWEST_SUBJECTS];
  guint n_subjects;
} Load;

static int
compare_loads (gconstpointer a, gconstpointer b)
{
  const Load *first = a, *second = b;

  if (first->user != second->user)
    return first->user < second->user ? -1 : 1;
  return (first->first > second->last) - (first->last < second->first);
}

static void
add_subject (Load *self, TgCode subject)
{
  for (guint i = 0; i < self->n_subjects; i++)
    if (self->subjects[i] == subject)
      return;
  if (self->n_subjects < FEWEST_SUBJECTS)
    self->subjects[self->n_subjects++] = subject;
}

GArray *
tg_loads_find (const TgStudy *study)
{
  const guint n_users = tg_study_count_codes (study, TG_COLUMN_USER);
  g_autofree Load *runs = g_new0 (Load, n_users);
  GArray *loads = g_array_new (FALSE, FALSE, sizeof (Load));

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_ITEM_VALUE_ENTERED))
    {
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      Load *run = &runs[user];

      if (row >= study->n_dated || !tg_study_is_staff (study, row)
          || tg_events_get_flags (study->events, row) & TG_FLAG_DATE_ONLY)
        continue;
      if (run->n_subjects == 0
          || tg_study_get_time (study, row) - tg_study_get_time (study, run->last)
                 > G_TIME_SPAN_SECOND)
        {
          if (run->n_subjects == FEWEST_SUBJECTS)
            g_array_append_val (loads, *run);
          *run = (Load){ .user = user, .first = row };
        }
      run->last = row;
      add_subject (run, tg_study_get_code (study, row, TG_COLUMN_SUBJECT));
    }
  for (TgCode user = 0; user < n_users; user++)
    if (runs[user].n_subjects == FEWEST_SUBJECTS)
      g_array_append_val (loads, runs[user]);
  g_array_sort (loads, compare_loads);
  return loads;
}

gboolean
tg_loads_contain (const GArray *loads, const TgStudy *study, TgRow row)
{
  const Load wanted = { .user = tg_study_get_code (study, row, TG_COLUMN_USER),
                        .first = row,
                        .last = row };

  return loads->len > 0 && g_array_binary_search ((GArray *) loads, &wanted, compare_loads, NULL);
}
