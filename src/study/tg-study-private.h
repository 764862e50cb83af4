/* The steps that build a study, in the order in which they run. */
#pragma once

#include "study/tg-study-cache.h"

typedef struct _TgStudyIndex
{
  TgRow *by_type; /* Without the entries, which are most of a trail. */
  TgRow *entries; /* Made once, on first use. */
  guint type_starts[TG_N_EVENT_TYPES + 1];
  GHashTable *keys[TG_N_TEXT_COLUMNS]; /* Folded name to code. */
  guint32 *first_items;                /* By item code. */
  guint32 *first_authorizations;       /* By user code. */
  guint32 *first_subjects;             /* By subject code. */
  GHashTable *subjects;                /* Name, as written, to index + 1. */
  TgList visits; /* TgVisit. A subject's list is a part of it, with no room, until it gains one. */
  gboolean is_joined;          /* Some dataset names a subject of the trail. */
  const TgSource *last_values; /* Found once, on first use. */
  gsize knows_last_values;
  gpointer cached[TG_N_CACHED];
  GDestroyNotify free_cached[TG_N_CACHED];
  GStrv plan_reads, cached_plan_reads[TG_N_CACHED];
} TgStudyIndex;

#define TG_MILESTONE_NONE ((TgMilestone){ TG_DAY_NONE, TG_ROW_NONE, { NULL, 0 } })

void tg_study_index_rows (TgStudy *self);
void tg_study_read_items (TgStudy *self);
void tg_study_read_people (TgStudy *self);
void tg_study_walk_fields (TgStudy *self);
void tg_study_mark_computed (TgStudy *self);
void tg_study_read_subjects (TgStudy *self);
void tg_study_read_domains (TgStudy *self);
void tg_study_read_snapshots (TgStudy *self);
void tg_study_read_visit_table (TgStudy *self);
void tg_study_read_occurrences (TgStudy *self);
void tg_study_read_sites (TgStudy *self);

typedef enum
{
  TG_DISPOSITION_OTHER,
  TG_DISPOSITION_CONSENTED,
  TG_DISPOSITION_COMPLETED,
  TG_DISPOSITION_WITHDRAWN,
} TgDisposition;

/* From a status in words. */
TgDisposition tg_disposition_read (const char *text);
TgMilestone *tg_subject_get_milestone (TgSubject *self, TgDisposition disposition);

/* The subject of a row of SDTM, which is added if the trail lacks it. */
guint32 tg_study_take_subject (TgStudy *self, TgRecord record);
TgSubject tg_subject_make (const char *key);
TgVisit tg_visit_make (const char *key);
guint32 tg_study_add_subject (TgStudy *self, const char *key);
void tg_study_name_subject (TgStudy *self, const char *name, guint32 index);
TgVisit *tg_subject_add_visit (TgSubject *self, const char *key);
