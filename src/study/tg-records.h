/* The rows of reference tables and SDTM domains, across every delivery. */
#pragma once

#include "store/tg-trail.h"
#include "study/tg-values.h"

/* One row of a dataset or reference table. @dataset is NULL for none. */
typedef struct
{
  const TgDataset *dataset;
  guint row;
} TgRecord;

/* NULL where the cell is blank or there is no such column. */
const char *tg_record_get (TgRecord self, const char *column);

typedef struct
{
  TgRecord *begin;
  TgRecord *end;
  gboolean is_present; /* There is such a table, be it empty. */
  TgDateOrder order;   /* What its cells prove, else the order given. */
} TgRecords;

/* The rows of every reference table of the kind @name ("users"), or of the SDTM domain @name
 * ("DM"). Where a later import has rows with the same @key_column, they replace the earlier ones;
 * with a NULL @key_column all stay. */
TgRecords tg_records_collect (const TgTrail *trail, const char *name, const char *key_column,
                              TgDateOrder order);
void tg_records_clear (TgRecords *self);

TgPeriod tg_records_get_date (const TgRecords *self, TgRecord record, const char *column);

/* A dataset's name without the number that tells it from an earlier one: "DM" for "DM (2)". */
char *tg_dataset_dup_stem (const TgDataset *dataset);

/* What a dataset of SDTM or ADaM holds, in capitals: its DOMAIN, else its stem. NULL for a dataset
 * with no USUBJID, and for a reference table. */
char *tg_dataset_dup_domain (const TgDataset *dataset);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgRecords, tg_records_clear)
