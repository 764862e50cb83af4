/* Parses lists of checksums: those of sha256sum and its kin, the BSD form, BagIt manifests, and
 * what Windows' own tools print. */
#pragma once

#include <glib.h>

typedef struct
{
  const char *algorithm; /* Static, as libcrypto names it. */
  char *digest;          /* Lower-case hexadecimal. */
  char *path;            /* As written; empty where a file holds a digest alone. */
  guint line;
  gboolean is_from_console; /* The digest may be cut short, and the path cut or garbled. */
} TgChecksum;

typedef struct
{
  GArray *entries; /* TgChecksum */
  guint bad_line;  /* The first that is neither a checksum, a comment nor blank; else 0. */
} TgChecksumList;

/* Unless @is_announced by its name, a list must be exactly as the tools write it, since a table
 * may start with a column of digests too. It then ends at its first bad line. */
void tg_checksum_list_init (TgChecksumList *self, const char *text, gsize length,
                            gboolean is_announced);
void tg_checksum_list_clear (TgChecksumList *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgChecksumList, tg_checksum_list_clear)
