/* A small blinded study at two sites, and the people who review it. */
#pragma once

#include "case/accounts/tg-case-accounts.h"
#include "case/accounts/tg-sign-in.h"
#include "core/tg-error.h"
#include "support/tg-test.h"

#define PASSPHRASE "seven lamps on a quay"

/* In every blinded value and every text about one, and in nothing else. */
#define SECRET "Zq7v5"

/* The same for the second site. */
#define OTHER_SITE "Wx9j3"

/* Imports the study into the scratch folder "case". Its plan blinds RAND.ARM from monitors. */
TgCase *study_import (void);

/* Creates an identity, which is slow, and returns it unlocked. */
TgIdentity *study_new_identity (const char *id);

/* @site may be NULL. */
void study_enrol (TgCase *opened, const TgIdentity *signer, const TgIdentity *person,
                  TgRoleSet roles, const char *site);

/* Enrols "admin", who also manages data, and "monitor", who is limited to @site unless it is NULL.
 * The former comments on every finding and raises one, quoting what the latter must not see. */
TgCase *study_import_reviewed (const char *site);

void study_sign_in (TgCase *opened, const char *id);

/* All that a file holds: a PDF's text and properties, a ZIP's members, or else its bytes. */
char *study_read_output (const char *path);

void study_assert_hidden (const char *text, const char *secret, const char *where);
