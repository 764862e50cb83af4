#include "analysis/compare/tg-dataset-shape.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/odm/tg-redcap-design.h"

const TgDatasetPlace tg_dataset_places[TG_N_DATASET_PLACES] = {
  { TG_COLUMN_VISIT, { "visit", "redcap_event_name", "folder", "StudyEventOID" } },
  { TG_COLUMN_VISIT_REPEAT, { "visit_repeat", "StudyEventRepeatKey" } },
  { TG_COLUMN_FORM, { "form", "FormOID" } },
  { TG_COLUMN_FORM_REPEAT, { "form_repeat", "FormRepeatKey" } },
  { TG_COLUMN_GROUP, { "group", "ItemGroupOID" } },
  { TG_COLUMN_GROUP_REPEAT, { "group_repeat", "ItemGroupRepeatKey" } },
};

static int
find_any_column (const TgDataset *dataset, const char *const *names)
{
  int column = -1;

  while (column < 0 && *names != NULL)
    column = tg_dataset_find_column (dataset, *names++);
  return column;
}

int
tg_dataset_find_subject_column (const TgDataset *dataset)
{
  return find_any_column (dataset, (const char *const[]){ "USUBJID", "subject", "SubjectKey",
                                                          "SUBJID", "subject_id", "StudySubjectID",
                                                          "record_id", NULL });
}

static int
find_suffix (const TgDataset *dataset, const char *suffix)
{
  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    {
      const char *name = tg_dataset_get_column (dataset, i)->name;

      if (strlen (name) == strlen (suffix) + 2 && g_ascii_strcasecmp (name + 2, suffix) == 0)
        return (int) i;
    }
  return -1;
}

static gboolean
is_same_name (const char *a, const char *b)
{
  g_autofree char *first = tg_text_fold_name (a);
  g_autofree char *second = tg_text_fold_name (b != NULL ? b : "");

  return g_str_equal (first, second);
}

TgCode
tg_dataset_shape_find_item (const TgStudy *study, const char *name)
{
  const TgCode code =
      tg_string_is_blank (name) ? TG_CODE_ABSENT : tg_study_find_key (study, TG_COLUMN_ITEM, name);
  const TgDesignEntry *entry;
  const char *key;

  if (code == TG_CODE_ABSENT)
    return code;
  key = tg_dictionary_get (tg_trail_get_dictionary (study->trail, TG_COLUMN_ITEM), code);
  entry = tg_design_find (tg_trail_get_design (study->trail), TG_DESIGN_ITEM, key);
  if (entry != NULL && tg_redcap_exports_otherwise (entry))
    return TG_CODE_ABSENT;
  return g_str_equal (name, key) || is_same_name (name, key)
                 || (entry != NULL && is_same_name (name, entry->name))
             ? code
             : TG_CODE_ABSENT;
}

static gboolean
has_items (const TgStudy *study, const TgDataset *dataset, const TgDatasetShape *shape)
{
  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    if (shape->items[i] != TG_CODE_ABSENT)
      return TRUE;
  for (guint row = 0; shape->item >= 0 && row < tg_dataset_get_n_rows (dataset); row++)
    if (tg_dataset_shape_find_item (study, tg_dataset_get_cell (dataset, row, shape->item))
        != TG_CODE_ABSENT)
      return TRUE;
  return FALSE;
}

gboolean
tg_dataset_shape_has_key_in (const TgDatasetShape *shape, int column)
{
  for (gsize i = 0; i < TG_N_DATASET_PLACES; i++)
    if (shape->places[i] == column)
      return TRUE;
  return column == shape->subject || column == shape->item || column == shape->value;
}

gboolean
tg_dataset_shape_read (const TgStudy *study, const TgDataset *dataset, TgDatasetShape *shape,
                       GError **error)
{
  g_autofree char *stem = tg_dataset_dup_stem (dataset);
  const char *name = tg_dataset_get_name (dataset);

  *shape = (TgDatasetShape){ .subject = tg_dataset_find_subject_column (dataset),
                             .item = find_suffix (dataset, "TESTCD"),
                             .value = find_suffix (dataset, "ORRES"),
                             .form = tg_study_find_key (study, TG_COLUMN_FORM, stem),
                             .items = g_new (TgCode, tg_dataset_get_n_columns (dataset) + 1) };
  if (shape->item < 0 || shape->value < 0)
    {
      shape->item = find_any_column (dataset, (const char *const[]){ "item", "ItemOID", NULL });
      shape->value = tg_dataset_find_column (dataset, "value");
    }
  if (shape->item >= 0 && shape->value < 0)
    return tg_fail (error, TG_ERROR_UNSUPPORTED,
                    _ ("%s cannot be compared with the trail: its rows name items, but it has no "
                       "column “value”."),
                    name);
  if (shape->item < 0)
    shape->value = -1;
  for (gsize i = 0; i < TG_N_DATASET_PLACES; i++)
    shape->places[i] = find_any_column (dataset, tg_dataset_places[i].names);

  /* Beside a named item, a column repeats on every row and stands for no one field. */
  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    shape->items[i] =
        shape->item >= 0 || tg_dataset_shape_has_key_in (shape, (int) i)
            ? TG_CODE_ABSENT
            : tg_dataset_shape_find_item (study, tg_dataset_get_column (dataset, i)->name);

  if (shape->subject < 0)
    return tg_fail (error, TG_ERROR_UNSUPPORTED,
                    _ ("%s cannot be compared with the trail: it has no column that names the "
                       "subject, such as USUBJID."),
                    name);
  return has_items (study, dataset, shape)
         || tg_fail (error, TG_ERROR_UNSUPPORTED,
                     _ ("%s cannot be compared with the trail: none of its variables or test codes "
                        "is an item there, by key or name."),
                     name);
}
