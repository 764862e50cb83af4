/* What design, assessment and override events say beyond their columns. */
#pragma once

#include "store/tg-trail.h"

/* The first of the event's details with one of @names that is not blank, or NULL. */
char *tg_trail_dup_any_detail (const TgTrail *trail, TgRow row, const char *const *names);

/* The version or draft that a design event is about; "" if it names none. */
const char *tg_trail_get_version_concerned (const TgTrail *trail, TgRow row, gboolean is_draft);

/* Each is NULL if the event does not say. */
char *tg_trail_dup_assessment_version (const TgTrail *trail, TgRow row);
char *tg_trail_dup_approver (const TgTrail *trail, TgRow row);
char *tg_trail_dup_procedure (const TgTrail *trail, TgRow row);
