/* The subjects of a snapshot ODM, whose values have no events and lie in a dataset. */
#include "study/tg-study-private.h"

/* REDCap gives a record's site in its design. */
static const char *
find_site (const TgStudy *self, TgRecord record, const char *subject)
{
  const TgDesignEntry *entry =
      tg_design_find (tg_trail_get_design (self->trail), TG_DESIGN_SUBJECT, subject);
  const char *site = tg_record_get (record, "site");

  return site == NULL && entry != NULL ? entry->parent : site;
}

static void
read_snapshot (TgStudy *self, const TgDataset *dataset)
{
  const int column = tg_dataset_find_column (dataset, "subject");

  for (TgRecord record = { dataset, 0 }; record.row < tg_dataset_get_n_rows (dataset); record.row++)
    {
      const char *key = tg_dataset_get_cell (dataset, record.row, column);

      if (!tg_string_is_blank (key) && tg_study_find_subject (self, key) == TG_INDEX_NONE)
        {
          const guint32 index = tg_study_add_subject (self, key);

          g_array_index (self->subjects, TgSubject, index).site_key = find_site (self, record, key);
        }
    }
}

void
tg_study_read_snapshots (TgStudy *self)
{
  /* The latest first, since a subject may have moved. */
  for (guint i = tg_trail_get_n_datasets (self->trail); i-- > 0;)
    {
      const TgDataset *dataset = tg_trail_get_dataset (self->trail, i);

      if (tg_dataset_get_role (dataset) == NULL && tg_dataset_find_column (dataset, "item") >= 0
          && tg_dataset_find_column (dataset, "value") >= 0)
        read_snapshot (self, dataset);
    }
}
