/* One exception that a check found. */
#pragma once

#include "core/tg-message.h"
#include "store/tg-fields.h"
#include "study/tg-records.h"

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
  TgMessage *message;   /* Read it through tg_finding_get_summary(). */
  const TgTrail *trail; /* The reader's, in which its rows lie. */
  GArray *rows;         /* TgRow, ascending. Empty where only tables or files show the fault. */
  GArray *records;      /* TgRecord, the table rows behind it; may be NULL. */

  /* Read these through tg_finding_get_text(). */
  TgRow key_row; /* The event that it is best opened at; TG_ROW_NONE if it has none. */
  TgLevel level; /* The key row's keys down to here are the finding's. */
  char **texts;  /* If not NULL, one for each text column, in place of the key row's. */

  const char *settings; /* What the check ran with. */
  char *extent;         /* Of a signal, as tg-extent.h has it; else NULL. */
} TgFinding;

/* The key, site, user or device of the finding; NULL for a key below its level. */
const char *tg_finding_get_text (const TgFinding *self, const TgTrail *trail, TgColumn column);

/* Its place and sentence in the thread's language, with the labels and values of its trail. */
const char *tg_finding_get_summary (const TgFinding *self);

/* The same as it is signed and logged. */
const char *tg_finding_get_english (const TgFinding *self);

/* Its message with those labels and values put in, for a copy that lies in another trail. */
TgMessage *tg_finding_dup_resolved_message (const TgFinding *self);

/* What its study calls that. */
const char *tg_finding_get_label (const TgFinding *self, const TgTrail *trail, TgColumn column);

void tg_finding_free (TgFinding *self);

/* SHA-256 over its events' ids and its table rows' cells, in an order that no derived value
 * affects. For a signal, its extent. */
char *tg_finding_dup_digest (const TgFinding *self, const TgTrail *trail);

/* The same, but @signed_digest itself for a signal that has not outgrown it. So the two are equal
 * for as long as the decision holds. */
char *tg_finding_dup_digest_since (const TgFinding *self, const TgTrail *trail,
                                   const char *signed_digest);
