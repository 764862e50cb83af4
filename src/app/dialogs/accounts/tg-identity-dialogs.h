/* What a person does with their own identity. */
#pragma once

#include "app/models/tg-session.h"

void tg_show_new_identity (GtkWidget *parent, TgSession *session);
void tg_show_passphrase_change (GtkWidget *parent, TgSession *session, const char *id);
void tg_show_authenticator_set_up (GtkWidget *parent, TgSession *session, const char *id);

/* Writes @id's public key to @path, and shows its fingerprint or the failure. */
void tg_save_public_key (GtkWidget *parent, const char *id, const char *path);

/* A key's fingerprint in groups of four, for reading aloud. */
char *tg_public_key_dup_spaced_fingerprint (const char *public_key);
