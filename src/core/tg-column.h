/* The columns of an event, declared once for readers, filters, listings and the window. */
#pragma once

#include <glib.h>

typedef enum
{
  /* Text that readers supply. Study to item, less the site, name a field, outermost first. */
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
  TG_COLUMN_OLD_VALUE,
  TG_COLUMN_NEW_VALUE,
  TG_COLUMN_REASON, /* Also the text of a query, comment or edit check. */
  TG_COLUMN_USER,
  TG_COLUMN_ROLE,
  TG_COLUMN_ACTOR_TYPE, /* HUMAN, SYSTEM or AI_AGENT, where the source or its reader knows. */
  TG_COLUMN_DEVICE,
  TG_COLUMN_OUTCOME,
  TG_COLUMN_METADATA_VERSION,
  TG_COLUMN_SOURCE_TYPE, /* The vendor's own word for the action. */
  TG_COLUMN_REFERENCE,   /* The source's key for the query, note or deviation concerned. */
  TG_COLUMN_DETAILS,     /* What maps to no column, as "name: value" lines. */
  TG_COLUMN_UNIT,        /* Of the new value. */
  TG_COLUMN_OLD_UNIT,
  TG_N_TEXT_COLUMNS,

  /* Worked out by the trail. */
  TG_COLUMN_TIMESTAMP = TG_N_TEXT_COLUMNS,
  TG_COLUMN_TYPE,
  TG_COLUMN_ID,
  TG_COLUMN_CATEGORY,
  TG_COLUMN_SEVERITY,
  TG_COLUMN_LOCAL_TIME,
  TG_COLUMN_TIME_BASIS,       /* stated, zone-given, assumed-utc, repeated-hour, ... */
  TG_COLUMN_OLD_VALUE_ORIGIN, /* stated or derived */
  TG_COLUMN_SOURCE_FILE,
  TG_COLUMN_SOURCE_LOCATION,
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
  TG_COLUMN_UNIT_LABEL,
  TG_COLUMN_OLD_UNIT_LABEL,
  TG_N_COLUMNS,

  /* To filter and count by. Listings leave them out unless asked, since each costs a pass. */
  TG_COLUMN_WEEKDAY, /* At the site. */
  TG_COLUMN_HOUR,
  TG_COLUMN_DATA_STATUS, /* Of the event's field; in a filter, at the end of its period. */
  TG_N_ALL_COLUMNS
} TgColumn;

/* A bit for each text column. */
typedef guint32 TgColumnSet;
#define TG_COLUMN_BIT(column) ((TgColumnSet) 1 << (column))

/* "old_value": the name in CSV, JSON and on the command line. */
const char *tg_column_get_name (TgColumn column);

/* "Old value", translated. */
const char *tg_column_get_title (TgColumn column);

gboolean tg_column_parse (const char *name, TgColumn *column);

/* The column at @position in listings, where position runs up to TG_N_COLUMNS. */
TgColumn tg_column_in_listing_order (guint position);

/* TG_COLUMN_SITE for TG_COLUMN_SITE_LABEL, and so on; any other column is its own key. */
TgColumn tg_column_get_key (TgColumn column);

/* The reverse; a column with no label column is returned as it is. */
TgColumn tg_column_get_label (TgColumn column);

/* The column with the unit of the old or the new value. */
static inline TgColumn
tg_column_get_unit (TgColumn value)
{
  return value == TG_COLUMN_OLD_VALUE ? TG_COLUMN_OLD_UNIT : TG_COLUMN_UNIT;
}
