#include "analysis/patterns/tg-cohort.h"

static void
clear_group (gpointer group)
{
  g_array_unref (((TgCohortGroup *) group)->units);
}

static guint32
add_group (TgCohort *self, TgCode code, const char *key, TgRoleClass class)
{
  const gboolean is_in_trail = code < tg_study_count_codes (self->study, self->by);
  const TgCohortGroup group = {
    key, is_in_trail ? tg_trail_get_label (self->study->trail, self->by, code) : key, class,
    g_array_new (FALSE, FALSE, sizeof (guint32))
  };

  g_array_append_val (self->groups, group);
  return self->groups->len - 1;
}

static void
add_unit (TgCohort *self, guint32 index, guint32 group)
{
  const TgStudy *study = self->study;
  const TgSubject *subject = tg_study_get_subject (study, index);
  const TgUnit unit = { index, group,
                        subject->key_row != TG_ROW_NONE ? tg_trail_get_label (
                            study->trail, TG_COLUMN_SUBJECT,
                            tg_study_get_code (study, subject->key_row, TG_COLUMN_SUBJECT))
                                                        : subject->key };

  g_array_append_val (tg_cohort_get_group (self, group)->units, self->units->len);
  g_array_append_val (self->units, unit);
  self->first_units[index + 1] = self->units->len;
}

static void
add_sites (TgCohort *self)
{
  const TgStudy *study = self->study;
  g_autofree guint32 *groups = g_new (guint32, study->site_keys->len + 1);

  memset (groups, 0xff, study->site_keys->len * sizeof *groups);
  for (guint32 index = 0; index < study->subjects->len; index++)
    {
      const TgCode site = tg_study_get_subject (study, index)->site_number;

      self->first_units[index + 1] = self->units->len;
      if (site <= TG_CODE_EMPTY)
        continue;
      if (groups[site] == TG_INDEX_NONE)
        groups[site] = add_group (self, site, study->site_keys->pdata[site], TG_ROLE_UNKNOWN);
      add_unit (self, index, groups[site]);
    }
}

static TgCode
get_staff_member (const TgCohort *self, TgRow row)
{
  return row != TG_ROW_NONE && tg_study_is_staff (self->study, row)
             ? tg_study_get_code (self->study, row, TG_COLUMN_USER)
             : TG_CODE_NULL;
}

static void
add_users (TgCohort *self)
{
  const TgStudy *study = self->study;
  const TgDictionary *users = tg_trail_get_dictionary (study->trail, TG_COLUMN_USER);
  g_autofree guint32 *last_subjects = tg_study_new_code_table (study, TG_COLUMN_USER);

  self->user_groups = tg_study_new_code_table (study, TG_COLUMN_USER);
  for (guint32 index = 0; index < study->subjects->len; index++)
    {
      const TgSubject *subject = tg_study_get_subject (study, index);

      self->first_units[index + 1] = self->units->len;
      TG_FOR_EACH_ROW (row, tg_study_get_span (study, subject->first_field, subject->end_field))
        {
          tg_vector_prefetch (&study->events->codes[TG_COLUMN_USER], row);
          __builtin_prefetch (&study->classes[row]);
        }
      TG_FOR_EACH_ROW (row, tg_study_get_span (study, subject->first_field, subject->end_field))
        {
          const TgCode user = get_staff_member (self, row);

          if (user <= TG_CODE_EMPTY || last_subjects[user] == index)
            continue;
          if (self->user_groups[user] == TG_INDEX_NONE)
            self->user_groups[user] =
                add_group (self, user, tg_dictionary_get (users, user), study->classes[row]);
          last_subjects[user] = index;
          add_unit (self, index, self->user_groups[user]);
        }
    }
}

TgCohort *
tg_cohort_new (const TgStudy *study, TgColumn by)
{
  TgCohort *self = g_new (TgCohort, 1);

  *self = (TgCohort){ .study = study,
                      .by = by,
                      .groups = g_array_new (FALSE, FALSE, sizeof (TgCohortGroup)),
                      .units = g_array_new (FALSE, FALSE, sizeof (TgUnit)),
                      .first_units = g_new0 (guint32, study->subjects->len + 1) };
  g_array_set_clear_func (self->groups, clear_group);
  if (by == TG_COLUMN_SITE)
    add_sites (self);
  else
    add_users (self);
  return self;
}

void
tg_cohort_free (TgCohort *self)
{
  g_array_unref (self->groups);
  g_array_unref (self->units);
  g_free (self->first_units);
  g_free (self->user_groups);
  g_free (self);
}

guint32
tg_cohort_find_unit (const TgCohort *self, guint32 subject, TgRow row)
{
  guint32 group;

  if (subject == TG_INDEX_NONE || self->first_units[subject] == self->first_units[subject + 1])
    return TG_INDEX_NONE;
  if (self->user_groups == NULL)
    return self->first_units[subject];
  group = self->user_groups[get_staff_member (self, row)];
  for (guint32 unit = self->first_units[subject];
       group != TG_INDEX_NONE && unit < self->first_units[subject + 1]; unit++)
    if (tg_cohort_get_unit (self, unit)->group == group)
      return unit;
  return TG_INDEX_NONE;
}

guint32
tg_cohort_find_group (const TgCohort *self, const char *key)
{
  for (guint32 i = 0; i < self->groups->len; i++)
    if (g_strcmp0 (tg_cohort_get_group (self, i)->key, key) == 0)
      return i;
  return TG_INDEX_NONE;
}
