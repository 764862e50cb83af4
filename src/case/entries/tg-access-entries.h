/* The log entries on who came to a case, and on what left or joined it. */
#pragma once

#include <glib.h>

#define TG_ENTRY_OPENED "opened"
#define TG_ENTRY_SIGNED_IN "signed-in"
#define TG_ENTRY_SIGN_IN_FAILED "sign-in-failed"
#define TG_ENTRY_SIGNED_OUT "signed-out"
#define TG_ENTRY_CREDENTIALS_CHANGED "credentials-changed"
#define TG_ENTRY_REFUSED "refused"
#define TG_ENTRY_VIEWED "viewed"
#define TG_ENTRY_EXPORTED "exported"
#define TG_ENTRY_LOG_MERGED "log-merged"

/* The member of an export's body, and its value, that mark the report of the whole review. */
#define TG_EXPORT_COVERS "covers"
#define TG_EXPORT_WHOLE_REVIEW "whole-review"

/* What a reader is given in place of an entry that they may not read. It is never stored. */
#define TG_ENTRY_WITHHELD "withheld"

/* Whether it only records that someone came, looked or left. */
gboolean tg_entry_type_is_access (const char *type);
