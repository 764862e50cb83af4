/* Reads a bag in one pass. No member's name ever reaches the file system. */
#include "case/handover/tg-bag.h"
#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-litter.h"
#include "core/tg-system.h"
#include "identity/tg-minisign.h"
#include "import/package/tg-archive.h"
#include "import/package/tg-checksum-list.h"
#include "import/package/tg-evidence.h"

#define BUFFER_BYTES TG_MEBIBYTE
#define MOST_TEXT_BYTES (2048 * TG_MEBIBYTE)

/* How much of a ZIP's end is searched: enough for the directory of a hundred thousand members. */
#define DIRECTORY_BYTES (32 * TG_MEBIBYTE)

typedef struct
{
  TgBag *bag;
  const char *path;
  const char *evidence_folder;
  const TgProgress *progress;
  TgArchive *archive;
  guint64 allowance;
  guint64 text_allowance;
} Reading;

/* Spares ordinary packages the listing of their members. */
static gboolean
mentions_signature (GBytes *bytes)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  const gsize tail = MIN (size, DIRECTORY_BYTES);

  return size > 2 && memcmp (data, "PK", 2) == 0
         && tg_bytes_find (data + size - tail, tail, TG_BAG_SIGNATURE, strlen (TG_BAG_SIGNATURE))
                != NULL;
}

/* What the bag's names start with in the ZIP; NULL if there is no bag of ours. */
static char *
dup_root (GBytes *bytes, const char *path)
{
  g_autoptr (TgArchive) archive =
      mentions_signature (bytes) ? tg_archive_open (bytes, path, NULL, NULL) : NULL;
  g_autofree char *root = NULL;
  gboolean has_log = FALSE;
  TgArchiveMember member;

  while (archive != NULL && tg_archive_next (archive, &member, NULL) && member.name != NULL)
    {
      const char *slash = strchr (member.name, '/');
      const char *name = slash != NULL ? slash + 1 : member.name;

      has_log |= strstr (member.name, TG_BAG_LOG) != NULL;
      if (root == NULL && g_str_equal (name, TG_BAG_SIGNATURE))
        root = g_strndup (member.name, (gsize) (name - member.name));
    }
  return has_log ? g_steal_pointer (&root) : NULL;
}

gboolean
tg_bag_recognize (const char *path)
{
  g_autoptr (GBytes) bytes = tg_durable_map (path, NULL);
  g_autofree char *root = bytes != NULL ? dup_root (bytes, path) : NULL;

  return root != NULL;
}

static void
add_problem (const Reading *reading, const char *name, const char *problem)
{
  GError *error = NULL;

  tg_fail_in_file (&error, TG_ERROR_DAMAGED, reading->path, name,
                   _ ("Get another copy of the seal."), "%s", problem);
  g_ptr_array_add (reading->bag->problems, error);
}

static gboolean
spend (guint64 *allowance, gsize length, const char *path, GError **error)
{
  if (length > *allowance)
    return tg_fail_in_file (error, TG_ERROR_LIMIT, path, NULL, _ ("Get another copy of the seal."),
                            _ ("It unpacks to more than any seal of its size does."));
  *allowance -= length;
  return TRUE;
}

/* Returns the member's SHA-256. @text and @writer may be NULL. */
static char *
copy_member (Reading *reading, GString *text, TgEvidenceWriter *writer, GError **error)
{
  g_autofree char *buffer = g_malloc (BUFFER_BYTES);
  g_autoptr (TgDigest) digest = tg_digest_new ();
  gssize length;

  while ((length = tg_archive_read (reading->archive, buffer, BUFFER_BYTES, error)) > 0)
    {
      if (!spend (text != NULL ? &reading->text_allowance : &reading->allowance, (gsize) length,
                  reading->path, error)
          || !tg_progress_step (reading->progress, _ ("Checking the seal"), -1, error)
          || (writer != NULL && !tg_evidence_writer_add (writer, buffer, (gsize) length, error)))
        return NULL;
      if (text != NULL)
        g_string_append_len (text, buffer, length);
      if (writer == NULL)
        tg_digest_update (digest, buffer, (gsize) length);
    }
  if (length < 0)
    return NULL;
  return writer != NULL ? tg_evidence_writer_finish (writer, error) : tg_digest_finish_hex (digest);
}

static gboolean
read_member (Reading *reading, const char *name, GError **error)
{
  const gboolean is_text =
      !g_str_has_prefix (name, TG_BAG_PAYLOAD) || g_str_has_prefix (name, TG_BAG_LOG);
  const gboolean is_kept =
      reading->evidence_folder != NULL && g_str_has_prefix (name, TG_BAG_EVIDENCE);
  g_autoptr (GString) text = is_text ? g_string_new (NULL) : NULL;
  g_autoptr (TgEvidenceWriter) writer =
      is_kept ? tg_evidence_writer_new (reading->evidence_folder, error) : NULL;
  char *digest = !is_kept || writer != NULL ? copy_member (reading, text, writer, error) : NULL;

  if (digest == NULL)
    return FALSE;
  if (!g_hash_table_insert (reading->bag->digests, g_strdup (name), digest))
    add_problem (reading, name, _ ("The seal holds this file twice."));
  if (is_text)
    g_hash_table_insert (reading->bag->texts, g_strdup (name), g_steal_pointer (&text));
  return TRUE;
}

static gboolean
read_members (Reading *reading, const char *root, GError **error)
{
  TgArchiveMember member;

  while (tg_archive_next (reading->archive, &member, error))
    {
      if (member.name == NULL)
        return TRUE;
      if (member.is_file && tg_path_is_litter (member.name))
        g_ptr_array_add (reading->bag->litter, g_strdup (member.name));
      else if (!member.is_file || !g_str_has_prefix (member.name, root))
        add_problem (reading, member.name, _ ("This was added after sealing."));
      else if (!read_member (reading, member.name + strlen (root), error))
        return FALSE;
    }
  return FALSE;
}

static void
check_manifest (const Reading *reading, const char *name, GHashTable *unlisted)
{
  const GString *text = g_hash_table_lookup (reading->bag->texts, name);
  g_auto (TgChecksumList) list = { 0 };

  tg_checksum_list_init (&list, text != NULL ? text->str : "", text != NULL ? text->len : 0, TRUE);
  if (text == NULL || list.bad_line != 0)
    add_problem (reading, name, _ ("The list of checksums is missing or malformed."));
  for (guint i = 0; i < list.entries->len; i++)
    {
      const TgChecksum *checksum = &g_array_index (list.entries, TgChecksum, i);
      const char *digest = g_hash_table_lookup (reading->bag->digests, checksum->path);

      if (g_strcmp0 (digest, checksum->digest) != 0)
        add_problem (reading, checksum->path,
                     digest != NULL ? _ ("The file was changed after sealing.")
                                    : _ ("The file was removed after sealing."));
      g_hash_table_remove (unlisted, checksum->path);
    }
}

static void
check_members (const Reading *reading)
{
  g_autoptr (GHashTable) unlisted = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTableIter iter;
  gpointer name;

  g_hash_table_iter_init (&iter, reading->bag->digests);
  while (g_hash_table_iter_next (&iter, &name, NULL))
    if (!g_str_equal (name, TG_BAG_TAG_MANIFEST) && !g_str_equal (name, TG_BAG_SIGNATURE))
      g_hash_table_add (unlisted, name);
  check_manifest (reading, TG_BAG_TAG_MANIFEST, unlisted);

  /* A manifest that the signature does not cover vouches for nothing. */
  if (!g_hash_table_contains (unlisted, TG_BAG_MANIFEST))
    check_manifest (reading, TG_BAG_MANIFEST, unlisted);
  g_hash_table_iter_init (&iter, unlisted);
  while (g_hash_table_iter_next (&iter, &name, NULL))
    add_problem (reading, name, _ ("This was added after sealing."));
}

static void
check_signature (const Reading *reading)
{
  TgBag *bag = reading->bag;
  const GString *key = g_hash_table_lookup (bag->texts, TG_BAG_KEY);
  const GString *signature = g_hash_table_lookup (bag->texts, TG_BAG_SIGNATURE);
  const GString *tags = g_hash_table_lookup (bag->texts, TG_BAG_TAG_MANIFEST);
  g_autofree char *public_key = key != NULL ? tg_minisign_read_key (key->str) : NULL;

  if (public_key != NULL && signature != NULL && tags != NULL)
    bag->trusted_comment = tg_minisign_verify (signature->str, public_key, tags->str, tags->len);
  if (bag->trusted_comment != NULL)
    bag->public_key = g_steal_pointer (&public_key);
  else
    add_problem (reading, TG_BAG_SIGNATURE, _ ("The seal’s signature does not match."));
}

static void
free_text (gpointer text)
{
  g_string_free (text, TRUE);
}

TgBag *
tg_bag_read (const char *path, const char *evidence_folder, const TgProgress *progress,
             GError **error)
{
  g_autoptr (GBytes) bytes = tg_durable_map (path, error);
  g_autofree char *root = bytes != NULL ? dup_root (bytes, path) : NULL;
  g_autoptr (TgArchive) archive = root != NULL ? tg_archive_open (bytes, path, NULL, error) : NULL;
  g_autoptr (TgBag) self = NULL;
  Reading reading = { NULL, path, evidence_folder, progress, .archive = archive };

  if (bytes != NULL && root == NULL)
    tg_fail_in_file (error, TG_ERROR_DAMAGED, path, NULL,
                     _ ("Choose a case folder, or a ZIP that Trailglass sealed."),
                     _ ("This is not a seal, or it was cut short or lost its signature."));
  if (archive == NULL)
    return NULL;

  reading.bag = self = g_new0 (TgBag, 1);
  reading.allowance = tg_expansion_allowance (g_bytes_get_size (bytes));
  reading.text_allowance = MIN (reading.allowance, MOST_TEXT_BYTES);
  self->digests = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->texts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_text);
  self->problems = g_ptr_array_new_with_free_func ((GDestroyNotify) g_error_free);
  self->litter = g_ptr_array_new_with_free_func (g_free);
  if (!read_members (&reading, root, error)
      || (evidence_folder != NULL && !tg_evidence_flush (evidence_folder, error)))
    return NULL;
  check_signature (&reading);
  check_members (&reading);
  return g_steal_pointer (&self);
}

void
tg_bag_free (TgBag *self)
{
  g_hash_table_unref (self->digests);
  g_hash_table_unref (self->texts);
  g_ptr_array_unref (self->problems);
  g_ptr_array_unref (self->litter);
  g_free (self->public_key);
  g_free (self->trusted_comment);
  g_free (self);
}
