/* Reads one member of a ZIP from its entry in the directory. */
#pragma once

#include "import/package/tg-zip-directory.h"

typedef struct _TgZipMember TgZipMember;

/* What keeps the member from being read, such as "Deflate64"; NULL if nothing does. */
char *tg_zip_entry_dup_obstacle (const TgZipEntry *entry);

/* Borrows @entry. @passwords are tried in turn. */
TgZipMember *tg_zip_member_new (const TgZipEntry *entry, const char *const *passwords);
void tg_zip_member_free (TgZipMember *self);

/* 0 at its end, and -1 on failure, which @reason then explains until the member is freed. */
gssize tg_zip_member_read (TgZipMember *self, void *buffer, gsize size, const char **reason);
