#include "core/tg-column.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *name;
  const char *title;
} columns[TG_N_ALL_COLUMNS] = {
  [TG_COLUMN_TIMESTAMP] = { "timestamp", N_ ("Time") },
  [TG_COLUMN_SYSTEM] = { "system", N_ ("System") },
  [TG_COLUMN_STUDY] = { "study", N_ ("Study") },
  [TG_COLUMN_SITE] = { "site", N_ ("Site") },
  [TG_COLUMN_SUBJECT] = { "subject", N_ ("Subject") },
  [TG_COLUMN_VISIT] = { "visit", N_ ("Visit") },
  [TG_COLUMN_VISIT_REPEAT] = { "visit_repeat", N_ ("Visit repeat") },
  [TG_COLUMN_FORM] = { "form", N_ ("Form") },
  [TG_COLUMN_FORM_REPEAT] = { "form_repeat", N_ ("Form repeat") },
  [TG_COLUMN_GROUP] = { "group", N_ ("Group") },
  [TG_COLUMN_GROUP_REPEAT] = { "group_repeat", N_ ("Group repeat") },
  [TG_COLUMN_ITEM] = { "item", N_ ("Item") },
  [TG_COLUMN_TYPE] = { "type", N_ ("Type") },
  [TG_COLUMN_OLD_VALUE] = { "old_value", N_ ("Old value") },
  [TG_COLUMN_NEW_VALUE] = { "new_value", N_ ("New value") },
  [TG_COLUMN_REASON] = { "reason", N_ ("Reason") },
  [TG_COLUMN_USER] = { "user", N_ ("User") },
  [TG_COLUMN_ROLE] = { "role", N_ ("Role") },
  [TG_COLUMN_ACTOR_TYPE] = { "actor_type", N_ ("Actor type") },
  [TG_COLUMN_DEVICE] = { "device", N_ ("Device") },
  [TG_COLUMN_OUTCOME] = { "outcome", N_ ("Outcome") },
  [TG_COLUMN_METADATA_VERSION] = { "metadata_version", N_ ("Design version") },
  [TG_COLUMN_ID] = { "id", N_ ("Event id") },
  [TG_COLUMN_CATEGORY] = { "category", N_ ("Category") },
  [TG_COLUMN_SEVERITY] = { "severity", N_ ("Severity") },
  [TG_COLUMN_LOCAL_TIME] = { "local_time", N_ ("Site time") },
  [TG_COLUMN_SOURCE_TYPE] = { "source_type", N_ ("Source type") },
  [TG_COLUMN_SOURCE_FILE] = { "source_file", N_ ("Source file") },
  [TG_COLUMN_SOURCE_LOCATION] = { "source_location", N_ ("Source location") },
  [TG_COLUMN_REFERENCE] = { "reference", N_ ("Reference") },
  [TG_COLUMN_DETAILS] = { "details", N_ ("Details") },
  [TG_COLUMN_TIME_BASIS] = { "time_basis", N_ ("Time basis") },
  [TG_COLUMN_OLD_VALUE_ORIGIN] = { "old_value_origin", N_ ("Old value origin") },
  [TG_COLUMN_STUDY_LABEL] = { "study_label", N_ ("Study name") },
  [TG_COLUMN_SITE_LABEL] = { "site_label", N_ ("Site name") },
  [TG_COLUMN_SUBJECT_LABEL] = { "subject_label", N_ ("Subject name") },
  [TG_COLUMN_VISIT_LABEL] = { "visit_label", N_ ("Visit name") },
  [TG_COLUMN_FORM_LABEL] = { "form_label", N_ ("Form name") },
  [TG_COLUMN_GROUP_LABEL] = { "group_label", N_ ("Group name") },
  [TG_COLUMN_ITEM_LABEL] = { "item_label", N_ ("Item name") },
  [TG_COLUMN_USER_LABEL] = { "user_label", N_ ("User name") },
  [TG_COLUMN_OLD_VALUE_LABEL] = { "old_value_label", N_ ("Old value, decoded") },
  [TG_COLUMN_NEW_VALUE_LABEL] = { "new_value_label", N_ ("New value, decoded") },
  [TG_COLUMN_UNIT] = { "unit", N_ ("Unit") },
  [TG_COLUMN_OLD_UNIT] = { "old_unit", N_ ("Old unit") },
  [TG_COLUMN_UNIT_LABEL] = { "unit_label", N_ ("Unit symbol") },
  [TG_COLUMN_OLD_UNIT_LABEL] = { "old_unit_label", N_ ("Old unit symbol") },
  [TG_COLUMN_WEEKDAY] = { "weekday", N_ ("Weekday at the site") },
  [TG_COLUMN_HOUR] = { "hour", N_ ("Hour at the site") },
  [TG_COLUMN_DATA_STATUS] = { "data_status", N_ ("Data status") },
};

/* Programs may read listings by position, so a new column goes last. */
static const TgColumn listed[] = {
  TG_COLUMN_TIMESTAMP,
  TG_COLUMN_SYSTEM,
  TG_COLUMN_STUDY,
  TG_COLUMN_SITE,
  TG_COLUMN_SUBJECT,
  TG_COLUMN_VISIT,
  TG_COLUMN_VISIT_REPEAT,
  TG_COLUMN_FORM,
  TG_COLUMN_FORM_REPEAT,
  TG_COLUMN_GROUP,
  TG_COLUMN_GROUP_REPEAT,
  TG_COLUMN_ITEM,
  TG_COLUMN_TYPE,
  TG_COLUMN_OLD_VALUE,
  TG_COLUMN_NEW_VALUE,
  TG_COLUMN_REASON,
  TG_COLUMN_USER,
  TG_COLUMN_ROLE,
  TG_COLUMN_ACTOR_TYPE,
  TG_COLUMN_DEVICE,
  TG_COLUMN_OUTCOME,
  TG_COLUMN_METADATA_VERSION,
  TG_COLUMN_ID,
  TG_COLUMN_CATEGORY,
  TG_COLUMN_SEVERITY,
  TG_COLUMN_LOCAL_TIME,
  TG_COLUMN_SOURCE_TYPE,
  TG_COLUMN_SOURCE_FILE,
  TG_COLUMN_SOURCE_LOCATION,
  TG_COLUMN_REFERENCE,
  TG_COLUMN_DETAILS,
  TG_COLUMN_TIME_BASIS,
  TG_COLUMN_OLD_VALUE_ORIGIN,
  TG_COLUMN_STUDY_LABEL,
  TG_COLUMN_SITE_LABEL,
  TG_COLUMN_SUBJECT_LABEL,
  TG_COLUMN_VISIT_LABEL,
  TG_COLUMN_FORM_LABEL,
  TG_COLUMN_GROUP_LABEL,
  TG_COLUMN_ITEM_LABEL,
  TG_COLUMN_USER_LABEL,
  TG_COLUMN_OLD_VALUE_LABEL,
  TG_COLUMN_NEW_VALUE_LABEL,
  TG_COLUMN_UNIT,
  TG_COLUMN_OLD_UNIT,
  TG_COLUMN_UNIT_LABEL,
  TG_COLUMN_OLD_UNIT_LABEL,
};

static const struct
{
  TgColumn key;
  TgColumn label;
} labelled[] = {
  { TG_COLUMN_STUDY, TG_COLUMN_STUDY_LABEL },
  { TG_COLUMN_SITE, TG_COLUMN_SITE_LABEL },
  { TG_COLUMN_SUBJECT, TG_COLUMN_SUBJECT_LABEL },
  { TG_COLUMN_VISIT, TG_COLUMN_VISIT_LABEL },
  { TG_COLUMN_FORM, TG_COLUMN_FORM_LABEL },
  { TG_COLUMN_GROUP, TG_COLUMN_GROUP_LABEL },
  { TG_COLUMN_ITEM, TG_COLUMN_ITEM_LABEL },
  { TG_COLUMN_USER, TG_COLUMN_USER_LABEL },
  { TG_COLUMN_OLD_VALUE, TG_COLUMN_OLD_VALUE_LABEL },
  { TG_COLUMN_NEW_VALUE, TG_COLUMN_NEW_VALUE_LABEL },
  { TG_COLUMN_UNIT, TG_COLUMN_UNIT_LABEL },
  { TG_COLUMN_OLD_UNIT, TG_COLUMN_OLD_UNIT_LABEL },
};

G_STATIC_ASSERT (G_N_ELEMENTS (listed) == TG_N_COLUMNS);

const char *
tg_column_get_name (TgColumn column)
{
  return columns[column].name;
}

const char *
tg_column_get_title (TgColumn column)
{
  return _ (columns[column].title);
}

gboolean
tg_column_parse (const char *name, TgColumn *column)
{
  for (TgColumn candidate = 0; candidate < TG_N_ALL_COLUMNS; candidate++)
    if (candidate != TG_N_COLUMNS && g_ascii_strcasecmp (columns[candidate].name, name) == 0)
      {
        *column = candidate;
        return TRUE;
      }
  return FALSE;
}

TgColumn
tg_column_in_listing_order (guint position)
{
  return listed[position];
}

TgColumn
tg_column_get_key (TgColumn column)
{
  for (gsize i = 0; i < G_N_ELEMENTS (labelled); i++)
    if (labelled[i].label == column)
      return labelled[i].key;
  return column;
}

TgColumn
tg_column_get_label (TgColumn column)
{
  for (gsize i = 0; i < G_N_ELEMENTS (labelled); i++)
    if (labelled[i].key == column)
      return labelled[i].label;
  return column;
}
