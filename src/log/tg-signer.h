/* Who may sign in a case, as its enrolment entries say. */
#pragma once

#include "log/tg-log-entry.h"

typedef enum
{
  TG_SIGNER_OWNER,         /* The first to sign. */
  TG_SIGNER_SELF_ENROLLED, /* Came later, and no one has vouched for them. */
  TG_SIGNER_VOUCHED_FOR,   /* An administrator enrolled their key. */
  TG_SIGNER_CITED,         /* Signed in another case. */
} TgSignerStanding;

/* "self-enrolled", and its translation for people. */
const char *tg_signer_standing_get_name (TgSignerStanding standing);
const char *tg_signer_standing_get_label (TgSignerStanding standing);

/* The entry among @entries that enrols @id, or with NULL the owner; NULL if there is none. */
const TgLogEntry *tg_signer_find_enrolment (const GPtrArray *entries, const char *id);

/* The same for @id with this very key. */
const TgLogEntry *tg_signer_find_key (const GPtrArray *entries, const char *id,
                                      const char *public_key);

TgSignerStanding tg_signer_get_standing (const GPtrArray *entries, const char *id);
