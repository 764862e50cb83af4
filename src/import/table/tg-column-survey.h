/* Proposes how to map a table's columns, from parts of their names and from what they hold. */
#pragma once

#include "import/table/tg-table-sample.h"

typedef enum
{
  TG_GROUND_NONE,
  TG_GROUND_KNOWN,   /* A layout or mapping names the column. */
  TG_GROUND_NAME,    /* Its header is like a usual one. */
  TG_GROUND_CONTENT, /* Its cells are like such a column's. */
} TgGround;

typedef struct
{
  guint n_columns;
  const char **names; /* What each column would be, or NULL. */
  TgGround *grounds;
  gboolean is_trail; /* The table looks like an audit trail. */

  gboolean has_versions; /* Each row looks like a version of a record. */
  GStrv ignored;         /* Then, the headers that number the versions. */
} TgColumnSurvey;

/* Starts from what @layout knows, and must not outlive the mapping that made it. */
TgColumnSurvey *tg_column_survey_new (const TgTableSample *sample, const TgLayout *layout);
void tg_column_survey_free (TgColumnSurvey *self);

/* The first column that would be @name, or -1. */
int tg_column_survey_find (const TgColumnSurvey *self, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgColumnSurvey, tg_column_survey_free)
