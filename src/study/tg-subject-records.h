/* A reference table's rows, found by their subject. */
#pragma once

#include "study/tg-study.h"

typedef struct
{
  TgRecords table;
  guint32 *firsts; /* By subject; the last stands for the rows of unknown subjects. */
  guint32 *nexts;  /* By row. */
  guint n_subjects;
} TgSubjectRecords;

/* Where a later import lists a subject again, its rows replace the earlier ones. */
TgSubjectRecords tg_study_collect_by_subject (const TgStudy *self, const char *role);
void tg_subject_records_clear (TgSubjectRecords *self);

/* NULL at the end. TG_INDEX_NONE gives the rows whose subject the study lacks. */
const TgRecord *tg_subject_records_first (const TgSubjectRecords *self, guint32 subject);
const TgRecord *tg_subject_records_next (const TgSubjectRecords *self, const TgRecord *previous);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgSubjectRecords, tg_subject_records_clear)
