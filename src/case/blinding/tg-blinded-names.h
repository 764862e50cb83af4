/* What is blinded, and from whom: by one plan, or by all that a case has had. */
#pragma once

#include "log/tg-accounts.h"

/* Among the items, it stands for all that tg-treatment.h recognises. The log holds it. */
#define TG_BLINDED_TREATMENT "[treatment]"

typedef enum
{
  TG_BLINDED_ITEMS, /* Patterns, in every reading that a plan's line could have. */
  TG_BLINDED_ROLES, /* Those of accounts, by their permanent names. */
  TG_BLINDED_USERS,
  TG_N_BLINDED_KINDS
} TgBlindedKind;

typedef struct
{
  GPtrArray *lists[TG_N_BLINDED_KINDS]; /* Each ends in NULL. */
  gboolean is_open_label;
} TgBlindedNames;

TgBlindedNames *tg_blinded_names_new (void);

/* A NULL @text blinds nothing. Returns NULL if it speaks of blinding but is no valid plan. */
TgBlindedNames *tg_blinded_names_read_plan (const char *text);

/* Every value, from everyone. */
TgBlindedNames *tg_blinded_names_new_everything (void);
void tg_blinded_names_free (TgBlindedNames *self);

GStrv tg_blinded_names_get (const TgBlindedNames *self, TgBlindedKind kind);
gboolean tg_blinded_names_has (const TgBlindedNames *self, TgBlindedKind kind, const char *name);
gboolean tg_blinded_names_is_empty (const TgBlindedNames *self);

void tg_blinded_names_add (TgBlindedNames *self, TgBlindedKind kind, const char *name);
void tg_blinded_names_add_all (TgBlindedNames *self, const TgBlindedNames *other);
void tg_blinded_names_remove_all (TgBlindedNames *self, const TgBlindedNames *other);

/* Whether they bind @account, which is NULL for someone who has none. */
gboolean tg_blinded_names_cover (const TgBlindedNames *self, const TgAccount *account);

/* By id, or by printed name; @name may be NULL. */
gboolean tg_blinded_names_list_user (const TgBlindedNames *self, const char *id, const char *name);

/* As the "unblinds" member of a plan's entry. */
JsonObject *tg_blinded_names_to_json (const TgBlindedNames *self);
TgBlindedNames *tg_blinded_names_from_json (JsonObject *object);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgBlindedNames, tg_blinded_names_free)
