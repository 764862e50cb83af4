/* What a finding's message may refer to. Each is looked up in the finding's trail when the message
 * is shown, so it says what that reader may see. */
#pragma once

#include "analysis/checks/tg-finding.h"

typedef enum
{
  TG_FINDING_PLACE, /* "201-001 › Week 4 › Vital signs: ", or nothing. It takes no row. */
  TG_FINDING_LABEL, /* Of an event's key or user. */
  TG_FINDING_VALUE, /* An event's old or new value, decoded and quoted. */
} TgFindingReference;

/* Returns a phrase that lasts as long as @room. */
const char *tg_finding_refer (TgPhrase *room, TgFindingReference kind, TgRow row, TgColumn column);

/* @text in quotation marks and cut short if long; or "blank". */
TgMessage *tg_finding_quote (const char *text);
