/* A REDCap project's design under the keys that its log uses, whether it comes from the data
 * dictionary or from the project XML. */
#pragma once

#include "import/tg-sink.h"

/* Data types in the design, of items. */
#define TG_REDCAP_FORM_STATUS "form status"
#define TG_REDCAP_RECORD_NAME "record name"
#define TG_REDCAP_CHECKBOX "checkbox"
#define TG_REDCAP_FILE "file"

/* That of an event that repeats. */
#define TG_REDCAP_REPEATING "repeating"

#define TG_REDCAP_STATUS_SUFFIX "_complete"
#define TG_REDCAP_GROUP_FIELD "redcap_data_access_group"

/* A row of the data dictionary. All but the name may be NULL. */
typedef struct
{
  const char *name;
  const char *type;
  const char *label;
  const char *choices; /* "1, Yes | 0, No" */
  const char *validation;
  const char *branching;
  const char *annotation;
  gboolean is_required;
} TgRedcapField;

typedef struct
{
  TgSink *sink;
  TgDesignScope scope;
  guint n_fields;
} TgRedcapDesign;

/* With its status field. @label may be NULL. */
void tg_redcap_design_add_form (TgRedcapDesign *self, const char *form, const char *label);

/* In the project's order, since the first is the record's name. */
void tg_redcap_design_add_field (TgRedcapDesign *self, const char *form,
                                 const TgRedcapField *field);

/* Takes the scope, and the label without its markup. */
void tg_redcap_design_add (const TgRedcapDesign *self, TgDesignEntry entry);

/* Whether a data export writes the item otherwise than the log, or where the log has nothing. */
gboolean tg_redcap_exports_otherwise (const TgDesignEntry *item);

/* The unique name that REDCap makes of the name of a new event or group, and of an instrument. */
char *tg_redcap_dup_short_name (TgText label);
char *tg_redcap_dup_form_name (TgText label);
