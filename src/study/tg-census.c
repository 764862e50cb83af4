#include "study/tg-census.h"

#include "study/tg-study-private.h"

gboolean
tg_study_admits (const TgStudy *self, const TgFilter *filter, TgColumn column, const char *key)
{
  const TgTrail *trail = self->trail;
  const TgDictionary *keys = tg_trail_get_dictionary (trail, column);

  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];
      const char *const *values = (const char *const *) term->values;

      if (!term->enabled || term->column != column)
        continue;

      const TgCode code = tg_dictionary_find (keys, key);
      const char *label = code != TG_CODE_ABSENT ? tg_trail_get_label (trail, column, code) : NULL;
      const gboolean is_named = g_strv_contains (values, key != NULL ? key : "")
                                || (label != NULL && g_strv_contains (values, label)
                                    && tg_dictionary_find (keys, label) == TG_CODE_ABSENT);
      if (is_named == term->negated)
        return FALSE;
    }
  return TRUE;
}

static gboolean
asks_for_events (const TgFilter *filter)
{
  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      if (term->enabled && term->column != TG_COLUMN_SITE && term->column != TG_COLUMN_SUBJECT)
        return TRUE;
    }
  return filter->search != NULL;
}

static gboolean
is_in_scope (const TgStudy *self, const TgSubject *subject, const TgFilter *filter)
{
  const TgPeriod days = tg_study_get_days_on_study (self, subject);

  if (filter == NULL)
    return TRUE;
  return !asks_for_events (filter)
         && tg_study_admits (self, filter, TG_COLUMN_SUBJECT, subject->key)
         && tg_study_admits (self, filter, TG_COLUMN_SITE, subject->site_key)
         && (filter->to == TG_TIME_NONE || days.first <= tg_time_get_day (filter->to))
         && (filter->from == TG_TIME_NONE
             || (days.last != TG_DAY_NONE && days.last >= tg_time_get_day (filter->from)));
}

static guint8 *
mark_subjects_with_events (const TgStudy *self, const GArray *rows)
{
  static const TgColumn key[] = { TG_COLUMN_STUDY, TG_COLUMN_SUBJECT };
  g_autoptr (GArray) counts = tg_trail_count_by (self->trail, rows, key, G_N_ELEMENTS (key));
  guint8 *has_events = g_new0 (guint8, self->subjects->len + 1);

  TG_FOR_EACH (const TgCount, count, counts)
    has_events[MIN (tg_study_get_row_subject (self, count->row), self->subjects->len)] = TRUE;
  return has_events;
}

TgUnlogged
tg_study_find_unlogged (const TgStudy *self, const TgFilter *filter, const GArray *rows)
{
  const TgUnlogged unlogged = { g_ptr_array_new (), g_ptr_array_new () };
  const guint n_logged_sites = tg_study_count_codes (self, TG_COLUMN_SITE);
  g_autofree guint8 *has_site = g_new0 (guint8, self->site_keys->len);
  g_autofree guint8 *has_events = NULL;

  if (!self->index->is_joined && tg_study_count_codes (self, TG_COLUMN_SUBJECT) > TG_CODE_EMPTY + 1)
    return unlogged;
  for (guint32 i = 0; i < self->subjects->len; i++)
    {
      const TgSubject *subject = tg_study_get_subject (self, i);

      if (subject->key_row == TG_ROW_NONE && is_in_scope (self, subject, filter))
        {
          g_ptr_array_add (unlogged.subjects, (gpointer) subject->key);
          has_site[subject->site_number] = TRUE;
        }
      else if (subject->key_row != TG_ROW_NONE && subject->site_number >= n_logged_sites)
        {
          has_events = has_events != NULL ? has_events : mark_subjects_with_events (self, rows);
          has_site[subject->site_number] |= has_events[i];
        }
    }
  for (guint site = n_logged_sites; site < self->site_keys->len; site++)
    if (has_site[site])
      g_ptr_array_add (unlogged.sites, self->site_keys->pdata[site]);
  return unlogged;
}

void
tg_unlogged_clear (TgUnlogged *self)
{
  g_ptr_array_unref (self->subjects);
  g_ptr_array_unref (self->sites);
}

void
tg_study_summarize (const TgStudy *self, const TgFilter *filter, const GArray *rows,
                    TgSummary *summary)
{
  g_auto (TgUnlogged) unlogged = tg_study_find_unlogged (self, filter, rows);

  tg_trail_summarize (self->trail, rows, summary);
  summary->subjects += unlogged.subjects->len;
  summary->sites += unlogged.sites->len;
}
