/* One exception that a check found. */
#pragma once

#include "store/tg-fields.h"

typedef struct _TgCheck TgCheck;

typedef enum
{
  TG_SEVERITY_HIGH,
  TG_SEVERITY_MEDIUM,
  TG_SEVERITY_LOW,
} TgSeverity;

/* "high", and its translation for people. */
const char *tg_severity_get_name (TgSeverity severity);
const char *tg_severity_get_label (TgSeverity severity);

typedef struct
{
  const TgCheck *check;
  char *id; /* From the check and the key alone, so it survives a new delivery. */
  TgSeverity severity;
  char *summary;
  GArray *rows;  /* TgRow, ascending. */
  TgRow key_row; /* Its keys down to @level, and its site and user, are the finding's. */
  TgLevel level;
  const char *settings; /* What the check ran with. */
} TgFinding;

/* The key, site, user or device of the finding; NULL for a key below its level. */
const char *tg_finding_get_text (const TgFinding *self, const TgTrail *trail, TgColumn column);

/* SHA-256 over its events' ids, in an order that no derived value affects. */
char *tg_finding_dup_digest (const TgFinding *self, const TgTrail *trail);
