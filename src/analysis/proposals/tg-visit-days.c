#include "analysis/proposals/tg-visit-days.h"

#define PERCENT_INSIDE_WINDOW 98
#define PERCENT_REPEATING 20

static TgDay
get_day (const TgStudy *study, const TgSubject *subject, const char *name)
{
  const TgVisit *visit = tg_study_find_visit (study, subject, name);

  return visit != NULL ? visit->date.day : TG_DAY_NONE;
}

static int
compare_days (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

GArray *
tg_visit_days_collect (const TgStudy *study, const char *anchor, const char *visit)
{
  GArray *days = g_array_new (FALSE, FALSE, sizeof (int));

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      const TgDay from = get_day (study, subject, anchor);
      const TgDay to = get_day (study, subject, visit);

      if (from != TG_DAY_NONE && to != TG_DAY_NONE)
        g_array_append_vals (days, &(int){ to - from }, 1);
    }
  g_array_sort (days, compare_days);
  return days;
}

gboolean
tg_visit_repeats (const TgStudy *study, const char *visit)
{
  guint n_with = 0;
  guint n_repeating = 0;

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      guint count = 0;

      TG_FOR_EACH (const TgVisit, other, subject->visits)
        count += g_strcmp0 (other->key, visit) == 0;
      n_with += count > 0;
      n_repeating += count > 1;
    }
  return n_repeating * 100 > n_with * PERCENT_REPEATING;
}

guint
tg_visit_count_first (const TgStudy *study, const char *visit)
{
  guint count = 0;

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    count +=
        subject->first_day != TG_DAY_NONE && get_day (study, subject, visit) == subject->first_day;
  return count;
}

int
tg_visit_days_get_median (const GArray *days)
{
  return g_array_index (days, int, (days->len - 1) / 2);
}

int
tg_visit_days_fit_window (const GArray *days, int day, guint *n_inside)
{
  static const int windows[] = { 3, 5, 7, 10, 14, 21, 28 };

  for (gsize i = 0; i < G_N_ELEMENTS (windows); i++)
    {
      *n_inside = 0;
      TG_FOR_EACH (const int, other, days)
        *n_inside += ABS (*other - day) <= windows[i];
      if (*n_inside * 100 >= days->len * PERCENT_INSIDE_WINDOW)
        return windows[i];
    }
  return -1;
}
