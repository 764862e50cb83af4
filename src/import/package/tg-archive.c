/* libarchive, made strict. Left to itself it reads a ZIP or tar that was cut between members as if
 * it were whole, and ignores gzip's checksum. */
#include "import/package/tg-archive.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>

#define TAR_BLOCK_BYTES 512

typedef enum
{
  KIND_NONE,
  KIND_ZIP,
  KIND_7Z,
  KIND_TAR,
  KIND_GZIP,
  KIND_COMPRESSED,
} Kind;

static const struct
{
  Kind kind;
  gsize offset;
  const char *magic;
} signatures[] = {
  { KIND_ZIP, 0, "PK\x03\x04" },
  { KIND_ZIP, 0, "PK\x05\x06" },
  { KIND_7Z, 0, "7z\xbc\xaf\x27\x1c" },
  { KIND_GZIP, 0, "\x1f\x8b\x08" },
  { KIND_COMPRESSED, 0, "\xfd\x37zXZ" },
  { KIND_COMPRESSED, 0, "\x28\xb5\x2f\xfd" }, /* zstd */
  { KIND_COMPRESSED, 0, "\x04\x22\x4d\x18" }, /* lz4 */
  { KIND_COMPRESSED, 4, "1AY&SY" },           /* bzip2 */
  { KIND_TAR, 257, "ustar" },
};

struct _TgArchive
{
  struct archive *reader;
  GBytes *bytes;
  Kind kind;
  char *path;
  char *member;
  gboolean has_password;
  gboolean is_member_encrypted;
  locale_t utf8;
};

static Kind
sniff (GBytes *bytes)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);

  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++)
    {
      const gsize length = strlen (signatures[i].magic);

      if (size >= signatures[i].offset + length
          && memcmp (data + signatures[i].offset, signatures[i].magic, length) == 0)
        /* Text may say "mustard" at that very place, but has no NUL. */
        if (signatures[i].kind != KIND_TAR || memchr (data, '\0', signatures[i].offset) != NULL)
          return signatures[i].kind;
    }
  return KIND_NONE;
}

static gboolean
is_compressed (Kind kind)
{
  return kind == KIND_GZIP || kind == KIND_COMPRESSED;
}

static gboolean
fail_damaged (const TgArchive *self, const char *reason, GError **error)
{
  g_autofree char *place = self->member != NULL ? g_strdup_printf (_ ("at “%s”"), self->member)
                                                : g_strdup (_ ("at its list of contents"));

  return tg_fail_in_file (error, TG_ERROR_MALFORMED, self->path, place,
                          _ ("Copy it again, or ask its sender for a complete one."),
                          _ ("The archive is damaged or cut short (%s)."),
                          reason != NULL ? reason : _ ("no reason given"));
}

/* The older cipher lets one wrong password in 256 through, which then looks like damage. */
static gboolean
fail_for_password (const TgArchive *self, GError **error)
{
  const char *reason = archive_error_string (self->reader);

  if (!self->has_password)
    return tg_fail_in_file (error, TG_ERROR_NEEDS_PASSWORD, self->path, NULL,
                            _ ("Give its password."), _ ("The archive is encrypted."));
  return tg_fail_in_file (error, TG_ERROR_NEEDS_PASSWORD, self->path, NULL,
                          _ ("Check it with the sender, and try again."), "%s",
                          reason != NULL && strstr (reason, "passphrase") != NULL
                              ? _ ("The password is wrong.")
                              : _ ("The password is wrong, or else the archive is damaged."));
}

static gboolean
fail_in_reader (const TgArchive *self, GError **error)
{
  if (self->kind == KIND_ZIP && self->is_member_encrypted)
    return fail_for_password (self, error);

  /* libarchive 3.6 crashes if asked about encryption before it has settled on a format. */
  if (self->kind == KIND_7Z && archive_format (self->reader) != 0
      && archive_read_has_encrypted_entries (self->reader) > 0)
    return tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, self->path, NULL,
                            _ ("Unpack it with its password, and import the folder."),
                            _ ("The archive is an encrypted 7z, which cannot be opened here."));
  return fail_damaged (self, archive_error_string (self->reader), error);
}

/* A ZIP does not say how its password was encoded, and Windows uses its code pages. */
static void
add_password (TgArchive *self, const char *password)
{
  static const char *const code_pages[] = { "CP850", "WINDOWS-1252" };

  self->has_password = TRUE;
  archive_read_add_passphrase (self->reader, password);
  for (gsize i = 0; i < G_N_ELEMENTS (code_pages) && !g_str_is_ascii (password); i++)
    {
      g_autofree char *encoded = g_convert (password, -1, code_pages[i], "UTF-8", NULL, NULL, NULL);

      if (encoded != NULL)
        archive_read_add_passphrase (self->reader, encoded);
    }
}

/* Only decoders that are built in: libarchive's full set may start other programs. */
static void
choose_formats (struct archive *reader, Kind kind)
{
  if (kind == KIND_ZIP)
    archive_read_support_format_zip_seekable (reader);
  else if (kind == KIND_7Z)
    archive_read_support_format_7zip (reader);
  else
    {
      /* Reading on past an end marker finds joined archives, and reaches the final checksum. */
      archive_read_support_format_tar (reader);
      archive_read_set_format_option (reader, "tar", "read_concatenated_archives", "1");
    }

  if (!is_compressed (kind))
    return;
  archive_read_support_format_raw (reader);
  archive_read_support_filter_gzip (reader);
  archive_read_support_filter_bzip2 (reader);
  archive_read_support_filter_xz (reader);
  archive_read_support_filter_zstd (reader);
  archive_read_support_filter_lz4 (reader);
}

TgArchive *
tg_archive_open (GBytes *bytes, const char *path, const char *password, GError **error)
{
  g_autoptr (TgArchive) self = g_new0 (TgArchive, 1);

  self->reader = archive_read_new ();
  self->bytes = g_bytes_ref (bytes);
  self->kind = sniff (bytes);
  self->path = g_strdup (path);
  self->utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", (locale_t) 0);

  choose_formats (self->reader, self->kind);
  if (password != NULL && *password != '\0')
    add_password (self, password);
  if (archive_read_open_memory (self->reader, g_bytes_get_data (bytes, NULL),
                                g_bytes_get_size (bytes))
      != ARCHIVE_OK)
    fail_damaged (self, archive_error_string (self->reader), error);
  else if (is_compressed (self->kind)
           && archive_filter_code (self->reader, 0) == ARCHIVE_FILTER_NONE)
    fail_damaged (self, _ ("its header is unreadable"), error);
  else
    return g_steal_pointer (&self);
  return NULL;
}

void
tg_archive_free (TgArchive *self)
{
  archive_read_free (self->reader);
  if (self->utf8 != (locale_t) 0)
    freelocale (self->utf8);
  g_bytes_unref (self->bytes);
  g_free (self->path);
  g_free (self->member);
  g_free (self);
}

/* Office Open XML and OpenDocument each require two members. One alone may be in any ZIP. */
static gboolean
is_office_document (GBytes *bytes)
{
  static const char *const marks[] = { "[Content_Types].xml", "_rels/.rels", "mimetype",
                                       "META-INF/manifest.xml" };
  g_autoptr (TgArchive) archive = tg_archive_open (bytes, "", NULL, NULL);
  gboolean found[G_N_ELEMENTS (marks)] = { FALSE };
  TgArchiveMember member;

  while (archive != NULL && tg_archive_next (archive, &member, NULL) && member.name != NULL)
    for (gsize i = 0; i < G_N_ELEMENTS (marks); i++)
      found[i] |= g_str_equal (member.name, marks[i]);
  return (found[0] && found[1]) || (found[2] && found[3]);
}

gboolean
tg_archive_recognize (GBytes *bytes)
{
  const Kind kind = sniff (bytes);

  return kind != KIND_NONE && (kind != KIND_ZIP || !is_office_document (bytes));
}

/* A gzip file is one or more streams, perhaps followed by padding. */
static gboolean
check_gzip (const TgArchive *self, GError **error)
{
  g_autoptr (GZlibDecompressor) zlib = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  g_autoptr (GError) failure = NULL;
  gsize size;
  const guint8 *data = g_bytes_get_data (self->bytes, &size);

  for (gsize done = 0;;)
    {
      char discarded[32 * 1024];
      gsize n_read = 0, n_written = 0;
      const GConverterResult result = g_converter_convert (
          G_CONVERTER (zlib), data + done, MIN (size - done, sizeof discarded), discarded,
          sizeof discarded, G_CONVERTER_NO_FLAGS, &n_read, &n_written, &failure);

      if (result == G_CONVERTER_ERROR)
        return fail_damaged (self, failure->message, error);
      done += n_read;
      if (result != G_CONVERTER_FINISHED)
        continue;

      while (done < size && data[done] == 0)
        done++;
      if (done == size)
        return TRUE;
      g_converter_reset (G_CONVERTER (zlib));
    }
}

static gboolean
check_end (const TgArchive *self, GError **error)
{
  const gboolean is_tar =
      (archive_format (self->reader) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR;

  if (is_tar
      && archive_filter_bytes (self->reader, 0) - archive_read_header_position (self->reader)
             < TAR_BLOCK_BYTES)
    return fail_damaged (self, _ ("its end marker is missing"), error);
  return self->kind != KIND_GZIP || check_gzip (self, error);
}

/* libarchive converts names to the thread's character set, and loses those that do not fit. */
static int
read_header (TgArchive *self, struct archive_entry **entry)
{
  const locale_t usual = uselocale (self->utf8);
  const int status = archive_read_next_header (self->reader, entry);

  self->is_member_encrypted = FALSE;
  if (status == ARCHIVE_OK || status == ARCHIVE_WARN)
    {
      const char *name = archive_entry_pathname (*entry);

      self->is_member_encrypted = archive_entry_is_data_encrypted (*entry);
      while (name != NULL && g_str_has_prefix (name, "./"))
        name += 2;
      g_free (self->member);
      self->member = g_utf8_make_valid (name != NULL ? name : "?", -1);
    }
  uselocale (usual);
  return status;
}

/* "audit.csv" for "audit.csv.gz". */
static char *
dup_uncompressed_name (const char *path)
{
  char *name = g_path_get_basename (path);
  char *dot = strrchr (name, '.');

  if (dot != NULL && dot != name)
    *dot = '\0';
  return name;
}

gboolean
tg_archive_next (TgArchive *self, TgArchiveMember *member, GError **error)
{
  struct archive_entry *entry = NULL;

  *member = (TgArchiveMember){ 0 };
  do
    {
      const int status = read_header (self, &entry);

      if (status == ARCHIVE_EOF)
        return check_end (self, error);
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
        return fail_in_reader (self, error);
    }
  while (archive_entry_filetype (entry) == AE_IFDIR);

  if (archive_format (self->reader) == ARCHIVE_FORMAT_RAW)
    {
      g_free (self->member);
      self->member = dup_uncompressed_name (self->path);
    }
  member->name = self->member;
  member->is_file =
      archive_entry_filetype (entry) == AE_IFREG && archive_entry_hardlink (entry) == NULL;
  return TRUE;
}

gssize
tg_archive_read (TgArchive *self, void *buffer, gsize size, GError **error)
{
  const gssize length = archive_read_data (self->reader, buffer, size);

  if (length >= 0)
    return length;
  fail_in_reader (self, error);
  return -1;
}
