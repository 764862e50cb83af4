#include "study/tg-subject-records.h"

TgSubjectRecords
tg_study_collect_by_subject (const TgStudy *self, const char *role)
{
  const TgRecords table = tg_records_collect (self->trail, role, "subject", self->date_order);
  const guint n_rows = (guint) (table.end - table.begin);
  const TgSubjectRecords records = { table, g_new (guint32, self->subjects->len + 1),
                                     g_new (guint32, n_rows), self->subjects->len };

  for (guint subject = 0; subject <= records.n_subjects; subject++)
    records.firsts[subject] = TG_INDEX_NONE;
  for (guint row = n_rows; row-- > 0;)
    {
      const guint32 subject =
          tg_study_find_subject (self, tg_record_get (table.begin[row], "subject"));
      guint32 *first = &records.firsts[MIN (subject, records.n_subjects)];

      records.nexts[row] = *first;
      *first = row;
    }
  return records;
}

void
tg_subject_records_clear (TgSubjectRecords *self)
{
  tg_records_clear (&self->table);
  g_free (self->firsts);
  g_free (self->nexts);
}

static const TgRecord *
get_record (const TgSubjectRecords *self, guint32 row)
{
  return row != TG_INDEX_NONE ? &self->table.begin[row] : NULL;
}

const TgRecord *
tg_subject_records_first (const TgSubjectRecords *self, guint32 subject)
{
  return get_record (self, self->firsts[MIN (subject, self->n_subjects)]);
}

const TgRecord *
tg_subject_records_next (const TgSubjectRecords *self, const TgRecord *previous)
{
  return get_record (self, self->nexts[previous - self->table.begin]);
}
