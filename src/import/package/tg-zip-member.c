/* libarchive does the work, on a ZIP of one member that is made up for it. It decrypts only what is
 * stored or deflated, so an encrypted member passes through two: the first is told that the member
 * is stored, and the second that it is not encrypted. */
#include "import/package/tg-zip-member.h"

#include <archive.h>

#define METHOD_AES 99
#define AES_WITHOUT_CRC 2
#define ZIPCRYPTO_BYTES 12

/* Beside the salt, whose length goes by the key's: a check of the password, and one of the data. */
#define AES_CHECK_BYTES (2 + 10)

typedef struct
{
  struct archive *reader;
  GByteArray *header;
  TgText data;
  struct archive *source; /* Gives the data instead, if set. */
  gboolean has_given_header;
  gboolean has_given_data;
  gboolean has_given_end;
  gboolean has_source_failed;
  char buffer[64 * 1024];
} Stage;

struct _TgZipMember
{
  Stage decrypting;
  Stage unpacking;
  const Stage *failed;
};

char *
tg_zip_entry_dup_obstacle (const TgZipEntry *entry)
{
  static const char *const unread[] = {
    [1] = "Shrink",    [2] = "Reduce",    [3] = "Reduce",       [4] = "Reduce",   [5] = "Reduce",
    [6] = "Implode",   [9] = "Deflate64", [10] = "DCL Implode", [16] = "CMPSC",   [18] = "TERSE",
    [19] = "IBM LZ77", [94] = "MP3",      [96] = "JPEG",        [97] = "WavPack",
  };
  /* Stored, Deflate, BZip2, LZMA, Zstandard, XZ and PPMd. */
  static const guint readable[] = { 0, 8, 12, 14, 93, 95, 98 };

  if ((entry->flags & TG_ZIP_STRONGLY_ENCRYPTED) != 0)
    return g_strdup ("PKWARE Strong Encryption");
  for (gsize i = 0; i < G_N_ELEMENTS (readable); i++)
    if (entry->method == readable[i])
      return NULL;
  return entry->method < G_N_ELEMENTS (unread) && unread[entry->method] != NULL
             ? g_strdup (unread[entry->method])
             : g_strdup_printf ("ZIP method %u", entry->method);
}

static void
append_number (GByteArray *out, guint64 number, guint n_bytes)
{
  number = GUINT64_TO_LE (number);
  g_byte_array_append (out, (const guint8 *) &number, n_bytes);
}

/* A local header with a Zip64 extra, and one for AES if the entry has that. */
static GByteArray *
make_header (const TgZipEntry *entry)
{
  const gboolean is_aes = entry->aes_version != 0;
  const guint64 fields[][2] = {
    { 0x04034b50, 4 },
    { 45, 2 },
    { entry->flags & ~(guint) TG_ZIP_SIZES_FOLLOW, 2 },
    { is_aes ? METHOD_AES : entry->method, 2 },
    { 0, 4 },
    { entry->crc, 4 },
    { G_MAXUINT64, 8 },
    { 1, 2 },
    { is_aes ? 31 : 20, 2 },
    { 'm', 1 },
    { 0x00100001, 4 },
    { entry->size, 8 },
    { entry->packed.length, 8 },
  };
  GByteArray *header = g_byte_array_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    append_number (header, fields[i][0], (guint) fields[i][1]);
  if (!is_aes)
    return header;
  append_number (header, 0x00079901, 4);
  append_number (header, entry->aes_version, 2);
  g_byte_array_append (header, (const guint8 *) "AE", 2);
  append_number (header, entry->aes_strength, 1);
  append_number (header, entry->method, 2);
  return header;
}

static la_ssize_t
feed (struct archive *reader, void *data, const void **block)
{
  static const char end[32] = "PK\5\6";
  Stage *self = data;
  la_ssize_t length = 0;

  if (!self->has_given_header)
    {
      self->has_given_header = TRUE;
      *block = self->header->data;
      return self->header->len;
    }
  if (!self->has_given_data)
    {
      *block = self->source != NULL ? self->buffer : self->data.data;
      length = self->source != NULL
                   ? archive_read_data (self->source, self->buffer, sizeof self->buffer)
                   : (la_ssize_t) self->data.length;
      self->has_source_failed |= length < 0;
      self->has_given_data = self->source == NULL || length <= 0;
    }
  if (length != 0 || self->has_given_end)
    return length < 0 ? ARCHIVE_FATAL : length;
  self->has_given_end = TRUE;
  *block = end;
  return sizeof end;
}

static gboolean
start (Stage *self, const TgZipEntry *entry, gboolean checks_crc, const char *const *passwords)
{
  struct archive_entry *unused = NULL;

  self->reader = archive_read_new ();
  self->header = make_header (entry);
  self->data = entry->packed;
  archive_read_support_format_zip_streamable (self->reader);
  if (!checks_crc)
    archive_read_set_format_option (self->reader, "zip", "ignorecrc32", "1");
  for (; passwords != NULL && *passwords != NULL; passwords++)
    archive_read_add_passphrase (self->reader, *passwords);
  return archive_read_open (self->reader, self, NULL, feed, NULL) == ARCHIVE_OK
         && archive_read_next_header (self->reader, &unused) == ARCHIVE_OK;
}

TgZipMember *
tg_zip_member_new (const TgZipEntry *entry, const char *const *passwords)
{
  TgZipMember *self = g_new0 (TgZipMember, 1);
  TgZipEntry plain = *entry;

  if ((entry->flags & TG_ZIP_ENCRYPTED) != 0)
    {
      const gsize added =
          entry->aes_version != 0 ? 4 + 4 * entry->aes_strength + AES_CHECK_BYTES : ZIPCRYPTO_BYTES;
      TgZipEntry stored = *entry;

      plain.packed.length -= MIN (added, plain.packed.length);
      stored.method = TG_ZIP_STORED;
      stored.size = plain.packed.length;

      /* The older cipher checks a password by the CRC, or by the time where the CRC came later. */
      if ((entry->flags & TG_ZIP_SIZES_FOLLOW) != 0)
        stored.crc = entry->time << 16;
      if (!start (&self->decrypting, &stored, FALSE, passwords))
        self->failed = &self->decrypting;
      self->unpacking.source = self->decrypting.reader;
    }
  plain.flags &= ~(guint) TG_ZIP_ENCRYPTED;
  plain.aes_version = 0;
  if (self->failed == NULL
      && !start (&self->unpacking, &plain, entry->aes_version != AES_WITHOUT_CRC, NULL))
    self->failed = &self->unpacking;
  return self;
}

static void
clear_stage (Stage *self)
{
  g_clear_pointer (&self->reader, archive_read_free);
  g_clear_pointer (&self->header, g_byte_array_unref);
}

void
tg_zip_member_free (TgZipMember *self)
{
  clear_stage (&self->unpacking);
  clear_stage (&self->decrypting);
  g_free (self);
}

gssize
tg_zip_member_read (TgZipMember *self, void *buffer, gsize size, const char **reason)
{
  Stage *last = &self->unpacking;
  const gssize length = self->failed == NULL ? archive_read_data (last->reader, buffer, size) : -1;
  const void *unused = NULL;

  /* AES checks the data only at its very end. */
  while (length == 0 && last->source != NULL && !last->has_given_data)
    feed (last->reader, last, &unused);
  if (last->has_source_failed)
    self->failed = &self->decrypting;
  else if (length < 0 && self->failed == NULL)
    self->failed = last;
  if (self->failed == NULL)
    return length;
  *reason = archive_error_string (self->failed->reader);
  return -1;
}
