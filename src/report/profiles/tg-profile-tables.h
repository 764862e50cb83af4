/* A site's people and subjects, and a subject's rows of a dataset. */
#pragma once

#include "report/profiles/tg-profile.h"
#include "table/tg-table.h"

/* The latest event of @type for each user that @column names, less failed logins; and the one of a
 * @user, who may be NULL, or TG_ROW_NONE. */
GHashTable *tg_study_index_latest (const TgStudy *self, TgEventType type, TgColumn column);
TgRow tg_latest_find (GHashTable *latest, const char *user);

/* "Coordinator, 204 Kraków, from 2024-01-03": one row of the users table. */
char *tg_authorization_describe (const TgAuthorization *self, const TgStudy *study);

/* Those who acted in @rows, and those whom the users table lists for @site, which may be NULL.
 * Patients are left out. @findings holds the const TgQueueItem to name beside their users. */
TgTable *tg_staff_table_new (const TgStudy *study, const GArray *rows, const GPtrArray *findings,
                             const char *site, gboolean site_time);

TgTable *tg_subjects_table_new (const TgProfile *site);

typedef struct
{
  const TgDataset *dataset;
  GArray *rows; /* guint, ascending. */
} TgSubjectRows;

/* A TgSubjectRows for each dataset that has rows of the @subject. One pass over a column of each.
 */
GArray *tg_profile_list_datasets (const TgProfile *subject);

/* Those rows, less the columns that none of them fills. */
TgTable *tg_subject_rows_table_new (const TgSubjectRows *self);
