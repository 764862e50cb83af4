/* One line of the log. docs/log-format.md gives the format, which is permanent. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"
#include "identity/tg-identity.h"

#include <json-glib/json-glib.h>

#define TG_LOG_FORMAT 1

/* Case and chain ids are this many random bytes, in hex. */
#define TG_LOG_ID_BYTES ((gsize) 16)

/* Whether @text, which may be NULL, is written as the log writes these. */
gboolean tg_log_is_id (const char *text);
gboolean tg_log_is_hash (const char *text);

/* The entry types that the log itself has rules for. */
#define TG_ENTRY_CASE_CREATED "case-created"
#define TG_ENTRY_SIGNER_ENROLLED "signer-enrolled"
#define TG_ENTRY_TORN_LINE "torn-line-recovered"
#define TG_ENTRY_CLOCK "clock-ran-backwards"
#define TG_ENTRY_DECISION "decision"
#define TG_ENTRY_ACTIONS_UPDATED "actions-updated"
#define TG_ENTRY_ACTIONS_CLOSED "actions-closed"
#define TG_ENTRY_ACTIONS_REOPENED "actions-reopened"
#define TG_ENTRY_DECISION_APPROVED "decision-approved"
#define TG_ENTRY_DECISION_ACKNOWLEDGED "decision-acknowledged"
#define TG_ENTRY_DECISIONS_CITED "decisions-cited"
#define TG_ENTRY_CHECKS_REVIEWED "checks-reviewed"
#define TG_ENTRY_SIGN_OFF "sign-off"
#define TG_ENTRY_SIGN_OFF_APPROVED "sign-off-approved"
#define TG_ENTRY_SEALED "sealed"

gboolean tg_log_type_needs_signature (const char *type);

/* Lines that were read together, which their entries share and keep alive. */
typedef struct _TgLogLines TgLogLines;

/* Takes @text. */
TgLogLines *tg_log_lines_new (char *text);
void tg_log_lines_unref (TgLogLines *self);

/* Immutable, and safe to share between threads. If it is signed, its signature has been checked. */
typedef struct
{
  const char *case_id;
  const char *chain;
  guint64 sequence; /* From 1; also its line in the chain's file. */
  TgTime time;
  const char *actor; /* The id that signed or was signed in, else the system's user. */
  const char *type;
  TgText body_text;     /* A well-formed JSON object. */
  const char *previous; /* NULL at the start of a chain. */
  JsonObject *seen;     /* Chain id to the hash of its newly seen head; NULL if there is none. */

  /* All NULL unless the entry is signed. */
  const char *signer_name;
  const char *meaning;
  const char *public_key;
  const char *signature;

  char *hash;
  const char *line; /* As stored, less the line feed. Empty in a masked copy. */
  GPtrArray *cited; /* In a masked copy of a citation, masked copies of its lines; else NULL. */

  /* Private. */
  TgLogLines *lines;
  char *masked_text;
  JsonNode *parsed_body;
} TgLogEntry;

/* What the writer of an entry chooses. All borrowed. */
typedef struct
{
  const char *case_id;
  const char *chain;
  const TgLogEntry *previous; /* NULL starts the chain. */
  JsonObject *seen;
  const char *type;
  const char *body;         /* A JSON object, on one line. */
  const TgIdentity *signer; /* With @meaning, NULL for an unsigned entry. */
  const char *meaning;
  const char *actor; /* Of an unsigned entry; NULL for the system's user. */
} TgUnwrittenEntry;

/* Stamps @draft with the time and signs it. The line is read back, so none is made that could not
 * be read. */
TgLogEntry *tg_log_entry_new (const TgUnwrittenEntry *unwritten, GError **error);

/* Fails with TG_ERROR_DAMAGED or TG_ERROR_NEWER, and a sentence that names no place. */
TgLogEntry *tg_log_entry_parse (const char *line, gsize length, GError **error);

/* The same in two steps, for a whole chain. @line is within @lines and has a NUL after it. @before
 * may be NULL, or else is from the same @lines. Hand out no entry whose signature is unchecked. */
TgLogEntry *tg_log_entry_read (TgLogLines *lines, TgText line, const TgLogEntry *before,
                               GError **error);
gboolean tg_log_entry_check_signature (const TgLogEntry *self, GError **error);

/* A copy in the same place of the log, but of another @type and @body; NULL is an empty body. */
TgLogEntry *tg_log_entry_new_masked (const TgLogEntry *entry, const char *type, JsonObject *body);

TgLogEntry *tg_log_entry_ref (TgLogEntry *self);
void tg_log_entry_unref (TgLogEntry *self);

/* An array that owns its entries, beginning with those of @entries, which may be NULL. */
GPtrArray *tg_log_entries_copy (const GPtrArray *entries);

/* The body as a tree, which is made at the first call and then kept: ask only for small ones, and
 * only once the type shows that it is wanted. */
JsonObject *tg_log_entry_get_body (const TgLogEntry *self);

/* Whether its body has an array of "findings". */
gboolean tg_log_entry_names_findings (const TgLogEntry *self);

/* The signed TgLogEntry that a citation quotes, each checked; NULL if any is unsound. */
GPtrArray *tg_log_entry_dup_cited (const TgLogEntry *self);

/* The body as one line of JSON. */
char *tg_log_entry_dup_body_text (const TgLogEntry *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogLines, tg_log_lines_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogEntry, tg_log_entry_unref)
