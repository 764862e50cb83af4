/* libarchive, made strict. Left to itself it reads a ZIP or tar that was cut between members as if
 * it were whole, and ignores gzip's checksum. A ZIP that is beyond it as a whole is read member by
 * member. */
#include "import/package/tg-archive.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "import/package/tg-archive-kind.h"
#include "import/package/tg-member-names.h"
#include "import/package/tg-zip-member.h"

#include <archive.h>
#include <archive_entry.h>
#include <sodium.h>

#define TAR_BLOCK_BYTES 512

struct _TgArchive
{
  struct archive *reader;
  GBytes *bytes;
  TgArchiveKind kind;
  char *path;
  char *member;
  GPtrArray *passwords; /* One password in each of its likely encodings; ends with NULL. */
  gboolean is_member_encrypted;
  const char *name_encoding; /* Borrowed. Until a ZIP's names are known, the one that was given. */

  /* Of a ZIP that is read member by member. */
  GArray *entries;
  guint n_entries_read;
  TgZipMember *open_member;

  GInputStream *zlib;
};

static gboolean
is_compressed (TgArchiveKind kind)
{
  return kind == TG_ARCHIVE_GZIP || kind == TG_ARCHIVE_COMPRESSED;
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
fail_for_password (const TgArchive *self, const char *reason, GError **error)
{
  if (self->passwords->pdata[0] == NULL)
    return tg_fail_in_file (error, TG_ERROR_NEEDS_PASSWORD, self->path, NULL,
                            _ ("Give its password."), _ ("The archive is encrypted."));
  return tg_fail_in_file (error, TG_ERROR_NEEDS_PASSWORD, self->path, NULL,
                          _ ("Check it with the sender, and try again."), "%s",
                          reason != NULL && strstr (reason, "passphrase") != NULL
                              ? _ ("The password is wrong.")
                              : _ ("The password is wrong, or else the archive is damaged."));
}

static gboolean
fail_unsupported (const TgArchive *self, const char *method, GError **error)
{
  return tg_fail_in_file (
      error, TG_ERROR_UNSUPPORTED, self->path, NULL,
      _ ("Unpack it with 7-Zip or the program that made it, and import the folder."),
      _ ("The archive is packed by a method that cannot be read here (%s)."), method);
}

static gboolean
fail_in_reader (const TgArchive *self, GError **error)
{
  const char *reason = archive_error_string (self->reader);

  if (self->kind == TG_ARCHIVE_ZIP && self->is_member_encrypted)
    return fail_for_password (self, reason, error);

  /* libarchive 3.6 crashes if asked about encryption before it has settled on a format. */
  if (self->kind == TG_ARCHIVE_7Z && archive_format (self->reader) != 0
      && archive_read_has_encrypted_entries (self->reader) > 0)
    return tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, self->path, NULL,
                            _ ("Unpack it with its password, and import the folder."),
                            _ ("The archive is an encrypted 7z, which cannot be opened here."));
  if (self->kind == TG_ARCHIVE_7Z && reason != NULL
      && g_regex_match_simple ("codec|many filters|unsupported", reason, G_REGEX_CASELESS, 0))
    return fail_unsupported (self, reason, error);
  return fail_damaged (self, reason, error);
}

/* A ZIP does not say how its password was encoded, and Windows uses its code pages. */
static void
add_password (TgArchive *self, const char *password)
{
  static const char *const code_pages[] = { "CP850", "WINDOWS-1252" };

  g_ptr_array_add (self->passwords, g_strdup (password));
  for (gsize i = 0; i < G_N_ELEMENTS (code_pages) && !g_str_is_ascii (password); i++)
    {
      char *encoded = g_convert (password, -1, code_pages[i], "UTF-8", NULL, NULL, NULL);

      if (encoded != NULL)
        g_ptr_array_add (self->passwords, encoded);
    }
}

static void
free_password (gpointer password)
{
  if (password != NULL)
    sodium_memzero (password, strlen (password));
  g_free (password);
}

/* Keeps the directory of a ZIP that libarchive would refuse, misname or take for damaged. */
static void
examine_zip (TgArchive *self, const GArray *part_starts)
{
  g_autoptr (GArray) entries = tg_zip_directory_read (self->bytes, part_starts);
  g_autoptr (GString) foreign_names = g_string_new (NULL);
  gboolean is_beyond = part_starts != NULL;

  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      const TgZipEntry *entry = &g_array_index (entries, TgZipEntry, i);
      g_autofree char *obstacle = tg_zip_entry_dup_obstacle (entry);

      if (!g_utf8_validate_len (entry->name.data, entry->name.length, NULL))
        g_string_append_printf (foreign_names, "%.*s\n", (int) entry->name.length,
                                entry->name.data);
      is_beyond |= obstacle != NULL
                   || ((entry->flags & TG_ZIP_ENCRYPTED) != 0 && entry->method != TG_ZIP_STORED
                       && entry->method != TG_ZIP_DEFLATE);
    }
  if (foreign_names->len > 0)
    self->name_encoding = tg_member_names_find_encoding (foreign_names, self->name_encoding);
  if (is_beyond || foreign_names->len > 0)
    self->entries = g_steal_pointer (&entries);
}

/* Only decoders that are built in: libarchive's full set may start other programs. */
static void
choose_formats (struct archive *reader, TgArchiveKind kind)
{
  if (kind == TG_ARCHIVE_ZIP)
    archive_read_support_format_zip_seekable (reader);
  else if (kind == TG_ARCHIVE_7Z)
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
tg_archive_open (GBytes *bytes, const char *path, const TgArchiveOptions *options, GError **error)
{
  const TgArchiveOptions given = options != NULL ? *options : (TgArchiveOptions){ 0 };
  g_autoptr (TgArchive) self = g_new0 (TgArchive, 1);

  self->reader = archive_read_new ();
  self->bytes = g_bytes_ref (bytes);
  self->kind = given.part_starts != NULL ? TG_ARCHIVE_ZIP : tg_archive_find_kind (bytes);
  self->name_encoding = given.encoding;
  self->passwords = g_ptr_array_new_with_free_func (free_password);
  self->path = g_strdup (path);

  if (given.password != NULL && *given.password != '\0')
    add_password (self, given.password);
  g_ptr_array_add (self->passwords, NULL);

  if (self->kind == TG_ARCHIVE_ZIP)
    examine_zip (self, given.part_starts);
  if (self->kind == TG_ARCHIVE_ZLIB)
    self->zlib = tg_archive_open_zlib (bytes);
  if (self->entries != NULL || self->zlib != NULL)
    return g_steal_pointer (&self);

  choose_formats (self->reader, self->kind);
  for (guint i = 0; self->passwords->pdata[i] != NULL; i++)
    archive_read_add_passphrase (self->reader, self->passwords->pdata[i]);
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
  g_clear_pointer (&self->open_member, tg_zip_member_free);
  g_clear_pointer (&self->entries, g_array_unref);
  g_clear_object (&self->zlib);
  g_ptr_array_unref (self->passwords);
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
  const TgArchiveKind kind = tg_archive_find_kind (bytes);

  return kind != TG_ARCHIVE_NONE && (kind != TG_ARCHIVE_ZIP || !is_office_document (bytes));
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
  return self->kind != TG_ARCHIVE_GZIP || check_gzip (self, error);
}

static void
set_member (TgArchive *self, TgText raw)
{
  g_autoptr (GString) alone = g_string_new_len (raw.data, (gssize) raw.length);
  const gboolean is_settled = self->entries != NULL || g_utf8_validate (alone->str, -1, NULL);
  g_autofree char *name = tg_member_name_decode (
      raw, is_settled && self->name_encoding != NULL ? self->name_encoding
           : is_settled                              ? "UTF-8"
                        : tg_member_names_find_encoding (alone, self->name_encoding));
  const char *start = name;

  /* As libarchive does for a ZIP that was made with Windows' separators. */
  if (self->entries != NULL && strchr (name, '/') == NULL)
    g_strdelimit (name, "\\", '/');
  while (g_str_has_prefix (start, "./"))
    start += 2;
  g_free (self->member);
  self->member = g_strdup (start);
}

/* libarchive converts names to the thread's character set, and loses those that do not fit.
 * English is always in UTF-8. */
static int
read_header (TgArchive *self, struct archive_entry **entry)
{
  TG_IN_ENGLISH (NULL);
  const int status = archive_read_next_header (self->reader, entry);

  self->is_member_encrypted = FALSE;
  if (status == ARCHIVE_OK || status == ARCHIVE_WARN)
    {
      const char *name = archive_entry_pathname (*entry);

      self->is_member_encrypted = archive_entry_is_data_encrypted (*entry);
      set_member (self, tg_text (name != NULL ? name : "?"));
    }
  return status;
}

static TgArchiveMember
next_entry (TgArchive *self)
{
  g_clear_pointer (&self->open_member, tg_zip_member_free);
  while (self->n_entries_read < self->entries->len)
    {
      const TgZipEntry *entry = &g_array_index (self->entries, TgZipEntry, self->n_entries_read++);

      set_member (self, entry->name);
      if (entry->size > 0 || !(g_str_has_suffix (self->member, "/") || *self->member == '\0'))
        return (TgArchiveMember){ self->member, entry->is_file };
    }
  return (TgArchiveMember){ 0 };
}

gboolean
tg_archive_next (TgArchive *self, TgArchiveMember *member, GError **error)
{
  struct archive_entry *entry = NULL;

  *member = self->entries != NULL ? next_entry (self) : (TgArchiveMember){ 0 };
  if (self->zlib != NULL && self->member == NULL)
    *member = (TgArchiveMember){ self->member = tg_path_dup_stem (self->path), TRUE };
  if (self->entries != NULL || self->zlib != NULL)
    return TRUE;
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
      self->member = tg_path_dup_stem (self->path);
    }
  member->name = self->member;
  member->is_file =
      archive_entry_filetype (entry) == AE_IFREG && archive_entry_hardlink (entry) == NULL;
  return TRUE;
}

static gssize
read_entry (TgArchive *self, void *buffer, gsize size, GError **error)
{
  const TgZipEntry *entry = &g_array_index (self->entries, TgZipEntry, self->n_entries_read - 1);
  g_autofree char *obstacle = tg_zip_entry_dup_obstacle (entry);
  const char *reason = _ ("a member is not where the list of contents says");
  gssize length = -1;

  if (obstacle != NULL)
    {
      fail_unsupported (self, obstacle, error);
      return -1;
    }
  if (self->open_member == NULL && entry->packed.data != NULL)
    self->open_member = tg_zip_member_new (entry, (const char *const *) self->passwords->pdata);
  if (self->open_member != NULL)
    length = tg_zip_member_read (self->open_member, buffer, size, &reason);
  if (length < 0 && self->open_member != NULL && (entry->flags & TG_ZIP_ENCRYPTED) != 0)
    fail_for_password (self, reason, error);
  else if (length < 0)
    fail_damaged (self, reason, error);
  return length;
}

gssize
tg_archive_read (TgArchive *self, void *buffer, gsize size, GError **error)
{
  g_autoptr (GError) failure = NULL;
  gssize length;

  if (self->entries != NULL)
    return read_entry (self, buffer, size, error);
  length = self->zlib != NULL ? g_input_stream_read (self->zlib, buffer, size, NULL, &failure)
                              : archive_read_data (self->reader, buffer, size);
  if (length >= 0)
    return length;
  if (failure != NULL)
    fail_damaged (self, failure->message, error);
  else
    fail_in_reader (self, error);
  return -1;
}
