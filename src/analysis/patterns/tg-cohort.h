/* Who is compared with whom. A unit is one subject within one group: the subject itself where sites
 * are compared, and what one user did for it where users are. */
#pragma once

#include "study/tg-study.h"

typedef struct
{
  guint32 subject;
  guint32 group;
  const char *label; /* The subject's. */
} TgUnit;

typedef struct
{
  const char *key, *label;
  TgRoleClass class; /* Only groups of one class are peers. All sites are of one. */
  GArray *units;     /* guint32 */
} TgCohortGroup;

typedef struct
{
  const TgStudy *study;
  TgColumn by;          /* The site or the user. */
  GArray *groups;       /* TgCohortGroup */
  GArray *units;        /* TgUnit, in the order of their subjects. */
  guint32 *first_units; /* By subject, and one more. */
  guint32 *user_groups; /* By user; NULL among sites. */
} TgCohort;

/* It borrows @study. */
TgCohort *tg_cohort_new (const TgStudy *study, TgColumn by);
void tg_cohort_free (TgCohort *self);

/* The unit that the subject's event @row counts for, or TG_INDEX_NONE. For a fact that no event
 * shows, @row is TG_ROW_NONE, and there is a unit only among sites. */
guint32 tg_cohort_find_unit (const TgCohort *self, guint32 subject, TgRow row);

/* The index of the site or user with that key, or TG_INDEX_NONE. */
guint32 tg_cohort_find_group (const TgCohort *self, const char *key);

static inline const TgUnit *
tg_cohort_get_unit (const TgCohort *self, guint32 index)
{
  return &g_array_index (self->units, TgUnit, index);
}

static inline const TgCohortGroup *
tg_cohort_get_group (const TgCohort *self, guint32 index)
{
  return &g_array_index (self->groups, TgCohortGroup, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCohort, tg_cohort_free)
