/* Phrases that the parts of a profile share. */
#pragma once

#include "case/queue/tg-queue-item.h"
#include "core/tg-text-list.h"

/* "2024-03-01", or "A to B"; nothing if the days are not known. */
void tg_days_append (GString *out, TgPeriod days);

/* The same for a date, but "2024-03" or "2024" where it is partial. */
void tg_period_append (GString *out, TgPeriod days);

/* "Diary #3": the event's visit, form or item, with the repeat that tells it from its like. */
void tg_event_append_step (const TgTrail *trail, TgRow row, TgLevel level, GString *out);

/* "Week 4 › Vital signs", down to @level. */
char *tg_event_dup_place (const TgTrail *trail, TgRow row, TgLevel level);

/* "70 kg → 72 kg"; of a deletion, the value that was lost. */
void tg_event_append_values (const TgTrail *trail, TgRow row, GString *out);

/* Changes or deletes a value, or deletes or restores a record. */
gboolean tg_event_type_is_edit (TgEventType type);

/* The titles of the checks of some const TgQueueItem, each once. */
char *tg_findings_name_checks (const GPtrArray *items);

/* By DM or ADSL; TG_DAY_NONE unless that gives the very day. */
TgDay tg_subject_get_day_of_death (const TgSubject *self);

/* "Completed on 2024-07-02", "No end recorded". */
char *tg_subject_dup_status (const TgSubject *self);
