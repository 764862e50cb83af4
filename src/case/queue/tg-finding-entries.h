/* The log entries that make findings and checks of the reviewer's own. docs/log-format.md gives
 * their format, which is permanent. Readers borrow from the body, and refuse what they would
 * misread. */
#pragma once

#include "analysis/checks/tg-finding.h"
#include "log/tg-log-entry.h"
#include "store/tg-filter.h"

#define TG_ENTRY_FINDING_RAISED "finding-raised"
#define TG_ENTRY_CHECK_SAVED "check-saved"
#define TG_ENTRY_CHECK_RETIRED "check-retired"
#define TG_ENTRY_FINDINGS_GAINED "findings-gained"

/* What a saved check gives one finding for. */
typedef enum
{
  TG_PER_FIELD,
  TG_PER_EVENT,
  TG_PER_SUBJECT,
  TG_PER_SITE,
  TG_PER_USER,
  TG_N_FINDING_UNITS
} TgFindingUnit;

/* "field", and its translation for people. */
const char *tg_finding_unit_get_label (TgFindingUnit unit);
gboolean tg_finding_unit_parse (const char *name, TgFindingUnit *unit);

gboolean tg_severity_parse (const char *name, TgSeverity *severity);

/* A filter saved as a check. */
typedef struct
{
  const char *name;
  TgSeverity severity;
  TgFindingUnit unit;
  const TgFilter *filter;
} TgCheckDefinition;

JsonObject *tg_check_definition_describe (const TgCheckDefinition *self, const char *id);

/* Returns the filter that @self then borrows, or NULL. */
TgFilter *tg_check_definition_read (TgCheckDefinition *self, JsonObject *body);

/* "type = ITEM_VALUE_MODIFIED; site != 101; one per field". Decisions quote it, so it is never
 * translated. */
char *tg_check_definition_dup_settings (const TgCheckDefinition *self);
