/* Numbers the distinct courses of tg-status.h as they are met, and gives each row its field's. */
#pragma once

#include "store/tg-fields.h"
#include "store/tg-status.h"

/* Adjacent fields that take the same steps. */
typedef struct
{
  TgRows rows;
  guint32 first_step, n_steps;
  guint32 hash; /* Of the steps. */
} TgCourseRun;

static inline gboolean
tg_status_steps_equal (const TgStatusStep *a, const TgStatusStep *b, guint length)
{
  for (guint i = 0; i < length; i++)
    if (a[i].day != b[i].day || a[i].set != b[i].set)
      return FALSE;
  return TRUE;
}

typedef struct _TgCourses TgCourses;

TgCourses *tg_courses_new (guint n_rows);
void tg_courses_add (TgCourses *self, const TgCourseRun *runs, guint n_runs,
                     const TgStatusStep *steps);

/* Frees @self. */
TgStatuses *tg_courses_finish (TgCourses *self);
