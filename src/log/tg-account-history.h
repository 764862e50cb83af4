/* The enrolments and changes of accounts that count, and what any set of them comes to. Changes
 * that had not seen each other are combined by rules that docs/handover.md gives. Only for
 * TgAuthority.
 */
#pragma once

#include "log/tg-accounts.h"

/* A set of changes is a string with one of these for each, in the log's order. */
#define TG_CHANGE_UNSEEN 'n'
#define TG_CHANGE_COUNTS 'y'
#define TG_CHANGE_VOID 'v'      /* By or about a key that only claims its id. */
#define TG_CHANGE_SUSPENDED 's' /* It would have left no administrator. */

typedef struct
{
  const TgLogEntry *entry;
  char *marks;         /* The earlier changes, as this one found them. */
  const char *account; /* With its key as this change knew it; both NULL for the policy. */
  char *key;
  gboolean is_in_first_chain;

  /* What it made other than it had found. */
  gboolean changes_roles, changes_sites, changes_state;
  TgAccounts *left; /* NULL for a signer's own enrolment. */
} TgAccountChange;

typedef struct
{
  GPtrArray *changes; /* TgAccountChange */
  gboolean has_namesakes;
} TgAccountHistory;

void tg_account_history_init (TgAccountHistory *self);
void tg_account_history_clear (TgAccountHistory *self);

/* Adds the signed @entry, which had seen @marks, if it enrols its signer or is an authorised change
 * of accounts. */
void tg_account_history_add (TgAccountHistory *self, const TgLogEntry *entry, const char *marks,
                             gboolean is_in_first_chain);

/* Fails, saying why, unless @entry is such a change. */
gboolean tg_account_history_check (const TgAccountHistory *self, const TgLogEntry *entry,
                                   const char *marks, GError **error);

/* The accounts after the changes in @marks, among which it marks those that do not count. */
TgAccounts *tg_account_history_settle (const TgAccountHistory *self, char *marks);

/* The same as the first release worked them out, where of two concurrent changes the later held in
 * full. What was signed under that rule keeps its authority. */
TgAccounts *tg_account_history_replay_plainly (const TgAccountHistory *self, const char *marks);

/* Adds a TgConflict for each that the settled @marks leave. */
void tg_account_history_list_conflicts (const TgAccountHistory *self, const char *marks,
                                        const TgAccounts *accounts, GPtrArray *conflicts);

static inline const TgAccountChange *
tg_account_history_get (const TgAccountHistory *self, guint index)
{
  return self->changes->pdata[index];
}

static inline gboolean
tg_account_change_is (const TgAccountChange *self, const char *type)
{
  return g_str_equal (self->entry->type, type);
}

/* Whether it had seen the change at @index. */
static inline gboolean
tg_account_change_saw (const TgAccountChange *self, guint index)
{
  return strnlen (self->marks, index + 1) > index && self->marks[index] != TG_CHANGE_UNSEEN;
}

static inline gboolean
tg_account_change_is_about (const TgAccountChange *self, const char *id)
{
  return self->account != NULL && id != NULL && g_ascii_strcasecmp (self->account, id) == 0;
}
