/* What a new passphrase must be like. */
#pragma once

#include <glib.h>

/* Fails with TG_ERROR_INVALID, saying which rule it breaks. */
gboolean tg_passphrase_check (const char *passphrase, const char *id, guint least_characters,
                              GError **error);
