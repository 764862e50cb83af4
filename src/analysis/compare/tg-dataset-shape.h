/* Which columns of a dataset name the subject, the place and the item of a field in the trail. */
#pragma once

#include "study/tg-study.h"

/* A column that may narrow a cell to one field, with its usual names. */
typedef struct
{
  TgColumn column;
  const char *names[5];
} TgDatasetPlace;

#define TG_N_DATASET_PLACES 6

extern const TgDatasetPlace tg_dataset_places[TG_N_DATASET_PLACES];

typedef struct
{
  int subject, item, value; /* The last two are -1 unless each row names its item. */
  int places[TG_N_DATASET_PLACES];
  TgCode form;   /* The one that the dataset is named after, if any. */
  TgCode *items; /* By column; TG_CODE_ABSENT where it is no item. */
} TgDatasetShape;

/* The column that names a row's subject; -1 if there is none. */
int tg_dataset_find_subject_column (const TgDataset *dataset);

/* Fails with TG_ERROR_UNSUPPORTED if no cell could name a field. Free shape->items even then. */
gboolean tg_dataset_shape_read (const TgStudy *study, const TgDataset *dataset,
                                TgDatasetShape *shape, GError **error);

gboolean tg_dataset_shape_has_key_in (const TgDatasetShape *shape, int column);

/* By key or short name. A label such as "Date" would match columns that mean something else. */
TgCode tg_dataset_shape_find_item (const TgStudy *study, const char *name);
