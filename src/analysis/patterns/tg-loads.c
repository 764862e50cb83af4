#include "analysis/patterns/tg-loads.h"

#include "study/tg-study-cache.h"

#define FEWEST_SUBJECTS 3

/* One user's entries without a pause. */
typedef struct
{
  TgCode user;
  TgRow first, last;
  TgCode subjects[FEWEST_SUBJECTS];
  guint n_subjects;
} Load;

typedef struct
{
  TgRow first, last;
} Span;

struct _TgLoads
{
  Span *all;      /* By user and then in time. */
  guint starts[]; /* By user, and one more. */
};

static int
compare_with_span (gconstpointer row, gconstpointer span)
{
  return (*(const TgRow *) row > ((const Span *) span)->last)
         - (*(const TgRow *) row < ((const Span *) span)->first);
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

/* Each user's are in order. */
static GArray *
list_loads (const TgStudy *study)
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
  return loads;
}

static gpointer
make_loads (TgStudy *study, TgCached slot)
{
  const guint n_users = tg_study_count_codes (study, TG_COLUMN_USER);
  TgLoads *self = g_malloc0 (sizeof (TgLoads) + (n_users + 1) * sizeof (guint));
  g_autoptr (GArray) loads = list_loads (study);
  g_autofree guint *next = NULL;

  TG_FOR_EACH (const Load, load, loads)
    self->starts[load->user + 1]++;
  for (TgCode user = 0; user < n_users; user++)
    self->starts[user + 1] += self->starts[user];
  next = g_memdup2 (self->starts, (n_users + 1) * sizeof *next);
  self->all = g_new (Span, loads->len + 1);
  TG_FOR_EACH (const Load, load, loads)
    self->all[next[load->user]++] = (Span){ load->first, load->last };
  return self;
}

static void
free_loads (gpointer self)
{
  g_free (((TgLoads *) self)->all);
  g_free (self);
}

const TgLoads *
tg_study_get_loads (const TgStudy *study)
{
  return tg_study_get_cached (study, TG_CACHED_LOADS, make_loads, free_loads);
}

gboolean
tg_loads_contain (const TgLoads *self, const TgStudy *study, TgRow row)
{
  const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
  const guint first = self->starts[user], count = self->starts[user + 1] - first;

  return count > 0
         && bsearch (&row, self->all + first, count, sizeof (Span), compare_with_span) != NULL;
}

gboolean
tg_loads_contain_next (const TgLoads *self, TgCode user, TgRow row, guint *n_passed)
{
  for (guint i = self->starts[user] + *n_passed; i < self->starts[user + 1]; i++, (*n_passed)++)
    if (self->all[i].last >= row)
      return self->all[i].first <= row;
  return FALSE;
}
