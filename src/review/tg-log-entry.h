/* One line of the log. docs/signatures.md gives the format, which is permanent. */
#pragma once

#include "core/tg-time.h"
#include "review/tg-identity.h"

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

/* Immutable, and safe to share between threads. If it is signed, its signature has been checked. */
typedef struct
{
  const char *case_id;
  const char *chain;
  guint64 sequence; /* From 1; also its line in the chain's file. */
  TgTime time;
  const char *actor; /* The id that signed or was signed in, else the system's user. */
  const char *type;
  JsonObject *body;
  const char *previous; /* NULL at the start of a chain. */
  JsonObject *seen;     /* Chain id to the hash of its newly seen head. */

  /* All NULL unless the entry is signed. */
  const char *signer_name;
  const char *meaning;
  const char *public_key;

  char *hash;
  char *line; /* As stored, less the line feed. */
  JsonNode *root;
  GPtrArray *cited; /* In a masked copy of a citation, masked copies of its lines; else NULL. */
} TgLogEntry;

/* What the writer of an entry chooses. All borrowed. */
typedef struct
{
  const char *case_id;
  const char *chain;
  const TgLogEntry *previous; /* NULL starts the chain. */
  JsonObject *seen;
  const char *type;
  JsonObject *body;
  const TgIdentity *signer; /* With @meaning, NULL for an unsigned entry. */
  const char *meaning;
  const char *actor; /* Of an unsigned entry; NULL for the system's user. */
} TgLogDraft;

/* Stamps @draft with the time and signs it. The line is read back, so none is made that could not
 * be read. */
TgLogEntry *tg_log_entry_new (const TgLogDraft *draft, GError **error);

/* Fails with TG_ERROR_DAMAGED or TG_ERROR_NEWER, and a sentence that names no place. */
TgLogEntry *tg_log_entry_parse (const char *line, gsize length, GError **error);
TgLogEntry *tg_log_entry_ref (TgLogEntry *self);
void tg_log_entry_unref (TgLogEntry *self);

/* The id of a chain whose head the entry had seen but that is not in @placed, or NULL. @placed maps
 * entries' hashes to their chains. */
const char *tg_log_entry_find_awaited_chain (const TgLogEntry *self, GHashTable *placed);

/* The signed TgLogEntry that a citation quotes, each checked; NULL if any is unsound. */
GPtrArray *tg_log_entry_dup_cited (const TgLogEntry *self);

/* The body as one line of JSON. */
char *tg_log_entry_dup_body_text (const TgLogEntry *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogEntry, tg_log_entry_unref)
