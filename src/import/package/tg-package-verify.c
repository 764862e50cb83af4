/* Lists are verified first. A bag then adds its own demands: that its manifests leave no payload
 * out, and that the payload's size is as stated. */
#include "import/package/tg-package-verify.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"
#include "import/package/tg-checksum-list.h"
#include "import/package/tg-package-index.h"
#include "import/tg-decode.h"

/* Enough of a file to see that it is no list. */
#define HEAD_BYTES 4096

#define ALGORITHM "(md5|sha-?(1|224|256|384|512))"
#define SIDECAR_NAME ".\\." ALGORITHM "(sum)?(\\.txt)?$"
#define BAG_MANIFEST_NAME "^(tag)?manifest-" ALGORITHM "\\.txt$"
#define LIST_NAME "(^|[._-])" ALGORITHM "(sums?)?(\\.txt|\\.asc)?$|^checksums?(\\.txt)?$"

/* Their digests are as long as those that are known. */
#define OTHER_ALGORITHM_NAME                                                                       \
  "blake|b[23]sum|\\.b[23]$|sha3[_-]|sha3(224|256|384|512)|sha512[_-]?256"

typedef struct
{
  TgPackageIndex *index;
  GRegex *list_name;
  GHashTable *covered; /* Files that matched a checksum. */
  GHashTable *bagged;  /* Those that matched a bag's payload manifest. */
} Verifier;

/* One list of checksums. */
typedef struct
{
  TgPackageFile *file;
  const char *folder;
  const char *name;
  gboolean is_of_bag;
} List;

static gboolean
matches (const char *pattern, const char *name)
{
  return g_regex_match_simple (pattern, name, G_REGEX_CASELESS, 0);
}

static const char *
get_name (const TgPackageFile *file)
{
  const char *slash = strrchr (file->path, '/');

  return slash != NULL ? slash + 1 : file->path;
}

static char *
dup_folder (const TgPackageFile *file)
{
  return g_strndup (file->path, (gsize) (get_name (file) - file->path));
}

/* The group that @pattern captures in the tag file called @name, or NULL. */
static char *
dup_tag (const Verifier *self, const char *folder, const char *name, const char *pattern)
{
  const GPtrArray *files = tg_package_index_find (self->index, folder, name);
  g_autoptr (GBytes) bytes =
      files != NULL ? tg_package_index_map (self->index, files->pdata[0], NULL) : NULL;
  g_autofree char *text = bytes != NULL ? tg_decode_dup_head (bytes) : NULL;
  g_autoptr (GRegex) regex =
      text != NULL ? g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0, NULL) : NULL;
  g_autoptr (GMatchInfo) match = NULL;

  return text != NULL && g_regex_match (regex, text, 0, &match) ? g_match_info_fetch (match, 1)
                                                                : NULL;
}

static gboolean
is_bag (const Verifier *self, const char *folder)
{
  g_autofree char *version = dup_tag (self, folder, "bagit.txt", "^BagIt-Version *: *(\\d)");

  return version != NULL;
}

/* "audit.csv" for "audit.csv.sha256". NULL for a list that is not named after a file. */
static char *
dup_sidecar_stem (const List *list)
{
  char *stem = NULL;

  if (!matches (SIDECAR_NAME, list->name))
    return NULL;
  stem = g_strdup (list->name);
  if (matches ("\\.txt$", stem))
    *strrchr (stem, '.') = '\0';
  *strrchr (stem, '.') = '\0';
  return stem;
}

/* Tries the other ways in which tools write a path, after the path as written. */
static const GPtrArray *
find_listed (const Verifier *self, const List *list, const char *path, gboolean is_alone)
{
  g_autofree char *decoded = list->is_of_bag ? g_uri_unescape_string (path, NULL) : NULL;
  g_autofree char *slashed = g_strdelimit (g_strdup (path), "\\", '/');
  g_autofree char *stem = is_alone ? dup_sidecar_stem (list) : NULL;
  const char *slash = strrchr (slashed, '/');
  const char *candidates[] = { decoded, path, slashed, NULL, stem };

  /* From "sha256sum /exports/audit.csv > audit.csv.sha256", perhaps renamed since. */
  if (!list->is_of_bag && slash != NULL && (is_alone || slashed[0] == '/' || slashed[1] == ':'))
    candidates[3] = slash + 1;
  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++)
    {
      const GPtrArray *files =
          candidates[i] != NULL && *candidates[i] != '\0'
              ? tg_package_index_find (self->index, list->folder, candidates[i])
              : NULL;

      if (files != NULL)
        return files;
    }
  return NULL;
}

/* The sender's path, less as few folders as can be; failing that, any file with the digest. */
static const GPtrArray *
find_printed (const Verifier *self, const List *list, const TgChecksum *entry, gboolean is_alone)
{
  g_autofree char *path = g_strdelimit (g_strdup (entry->path), "\\", '/');
  g_autoptr (GPtrArray) near = NULL;
  const GPtrArray *files = NULL;

  for (const char *rest = path; files == NULL && rest != NULL && *rest != '\0';
       rest = strchr (rest + 1, '/'))
    files = tg_package_index_find (self->index, list->folder, rest);
  if (files == NULL)
    files = find_listed (self, list, "", is_alone);
  if (files != NULL || (g_str_is_ascii (path) && *path != '\0' && !g_str_has_suffix (path, "...")))
    return files;

  near = tg_package_index_list (self->index, list->folder, list->file->depth);
  for (guint i = 0; i < near->len; i++)
    {
      const TgPackageFile *file = near->pdata[i];
      const char *digest = tg_package_index_get_digest (self->index, file, entry->algorithm, NULL);

      if (digest != NULL && g_str_has_prefix (digest, entry->digest))
        return tg_package_index_find (self->index, "", file->path);
    }
  return NULL;
}

static gboolean
fail_missing (const List *list, const TgChecksum *entry, GError **error)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %u"), entry->line);
  g_autofree char *path = *entry->path != '\0' ? g_strdup (entry->path) : dup_sidecar_stem (list);

  return tg_fail_in_file (error, TG_ERROR_MALFORMED, list->file->path, place,
                          _ ("Ask for the complete package. To review only what is here, import "
                             "the files without this list."),
                          _ ("“%s” has a checksum here, but is not in the package."),
                          path != NULL ? path : "?");
}

static gboolean
verify_entry (Verifier *self, const List *list, const TgChecksum *entry, gboolean is_alone,
              GError **error)
{
  const GPtrArray *files = entry->is_from_console ? find_printed (self, list, entry, is_alone)
                                                  : find_listed (self, list, entry->path, is_alone);

  if (files == NULL || ((const TgPackageFile *) files->pdata[0])->kind == TG_PACKAGE_LINK)
    return fail_missing (list, entry, error);

  /* "sha256sum * > SHA256SUMS" lists the list, as it was before it was written. */
  if (files->pdata[0] == list->file)
    return TRUE;
  for (guint i = 0; i < files->len; i++)
    {
      TgPackageFile *file = files->pdata[i];
      const char *digest = tg_package_index_get_digest (self->index, file, entry->algorithm, error);

      if (digest == NULL)
        return FALSE;
      if (!g_str_has_prefix (digest, entry->digest))
        return tg_fail_in_file (error, TG_ERROR_MALFORMED, file->path, NULL,
                                _ ("Copy the package again, or ask its sender for a sound one."),
                                _ ("The file was changed or damaged: it does not match its %s "
                                   "checksum on line %u of %s."),
                                entry->algorithm, entry->line, list->name);
      g_hash_table_add (self->covered, file);
      if (list->is_of_bag && matches ("^manifest", list->name))
        g_hash_table_add (self->bagged, file);
    }
  list->file->n_verified++;
  return TRUE;
}

static gboolean
starts_like_list (GBytes *bytes)
{
  g_autoptr (GBytes) start =
      g_bytes_new_from_bytes (bytes, 0, MIN (g_bytes_get_size (bytes), HEAD_BYTES));
  g_autofree char *head = tg_decode_dup_head (start);
  g_auto (TgChecksumList) checksums;

  tg_checksum_list_init (&checksums, head, strlen (head), FALSE);
  return checksums.entries->len > 0;
}

/* A path in an undeclared code page is read as Windows writes it. If that is wrong, it is missed.
 */
static GBytes *
decode_list (const Verifier *self, const List *list, GBytes *bytes)
{
  static const TgImportOptions no_options;
  const TgInput input = { .path = list->file->path, .bytes = bytes, .options = &no_options };
  g_autofree char *declared =
      dup_tag (self, list->folder, "bagit.txt", "^Tag-File-Character-Encoding *: *([\\w-]+)");

  return tg_decode_text (&input, declared != NULL ? declared : "ISO-8859-1", NULL, NULL);
}

static gboolean
fail_bad_line (const List *list, guint line, GError **error)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %u"), line);

  return tg_fail_in_file (error, TG_ERROR_MALFORMED, list->file->path, place,
                          _ ("Ask for a sound list, or import the files without it."),
                          _ ("This line is not a checksum and a file's name."));
}

/* Does nothing with a file that is no list. */
static gboolean
verify_list (Verifier *self, TgPackageFile *file, GError **error)
{
  g_autofree char *folder = dup_folder (file);
  List list = { file, folder, get_name (file), FALSE };
  const gboolean is_announced = g_regex_match (self->list_name, list.name, 0, NULL);
  g_autoptr (GBytes) bytes = tg_package_index_map (self->index, file, error);
  g_autoptr (GBytes) text = NULL;
  g_auto (TgChecksumList) checksums = { 0 };

  if (bytes == NULL || !(is_announced || starts_like_list (bytes))
      || matches (OTHER_ALGORITHM_NAME, list.name))
    return bytes != NULL;
  list.is_of_bag = matches (BAG_MANIFEST_NAME, list.name) && is_bag (self, folder);
  text = decode_list (self, &list, bytes);
  if (text == NULL)
    return !list.is_of_bag || fail_bad_line (&list, 1, error);
  tg_checksum_list_init (&checksums, g_bytes_get_data (text, NULL), g_bytes_get_size (text),
                         is_announced);

  /* One line that looks like a checksum may be chance, but a damaged list must not pass unseen. */
  if (checksums.bad_line > 0)
    return (!list.is_of_bag && checksums.entries->len < (is_announced ? 1 : 2))
           || fail_bad_line (&list, checksums.bad_line, error);
  for (guint i = 0; i < checksums.entries->len; i++)
    if (!verify_entry (self, &list, &g_array_index (checksums.entries, TgChecksum, i),
                       checksums.entries->len == 1, error))
      return FALSE;
  return TRUE;
}

static gboolean
verify_bag (const Verifier *self, const TgPackageFile *declaration, GError **error)
{
  g_autofree char *folder = dup_folder (declaration);
  g_autofree char *payload_folder = g_strconcat (folder, "data/", NULL);
  g_autoptr (GPtrArray) payload =
      tg_package_index_list (self->index, payload_folder, declaration->depth);
  g_autofree char *stated = dup_tag (self, folder, "bag-info.txt", "^Payload-Oxum *: *(\\S+)");
  g_autofree char *actual = NULL;
  guint64 n_bytes = 0;

  if (!is_bag (self, folder))
    return TRUE;
  for (guint i = 0; i < payload->len; i++)
    {
      const TgPackageFile *file = payload->pdata[i];

      if (!g_hash_table_contains (self->bagged, file))
        return tg_fail_in_file (error, TG_ERROR_MALFORMED, file->path, NULL,
                                _ ("Ask the sender about it. To review the files unverified, "
                                   "import the bag's “data” folder alone."),
                                _ ("The file is in a BagIt bag, but in none of its MD5 or SHA "
                                   "manifests, so it may have been added later."));
      n_bytes += file->size;
    }
  actual = g_strdup_printf ("%" G_GUINT64_FORMAT ".%u", n_bytes, payload->len);
  return stated == NULL || g_str_equal (stated, actual)
         || tg_fail_in_file (error, TG_ERROR_MALFORMED, declaration->path, NULL,
                             _ ("Copy the package again, or ask its sender for a sound one."),
                             _ ("The bag's Payload-Oxum (bytes and files) is %s in bag-info.txt, "
                                "but what it holds comes to %s."),
                             stated, actual);
}

/* A bag has no such files, and the checksum of a single file makes no claim on its neighbours. */
static void
count_unlisted (const Verifier *self, TgPackageFile *list)
{
  g_autofree char *folder = dup_folder (list);
  g_autoptr (GPtrArray) files = NULL;

  if ((list->n_verified == 1 && matches (SIDECAR_NAME, get_name (list))) || is_bag (self, folder))
    return;
  files = tg_package_index_list (self->index, folder, list->depth);
  for (guint i = 0; i < files->len; i++)
    list->n_unlisted += ((const TgPackageFile *) files->pdata[i])->n_verified == 0
                        && !g_hash_table_contains (self->covered, files->pdata[i]);
}

gboolean
tg_package_verify (GPtrArray *files, const char *evidence_folder, const TgProgress *progress,
                   GError **error)
{
  g_autoptr (TgPackageIndex) index = tg_package_index_new (files, evidence_folder, progress);
  g_autoptr (GRegex) list_name = g_regex_new (LIST_NAME, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GHashTable) covered = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) bagged = g_hash_table_new (NULL, NULL);
  Verifier self = { index, list_name, covered, bagged };

  for (guint i = 0; i < files->len; i++)
    {
      TgPackageFile *file = files->pdata[i];

      if (file->kind == TG_PACKAGE_FILE && !verify_list (&self, file, error))
        return FALSE;
    }
  for (guint i = 0; i < files->len; i++)
    {
      TgPackageFile *file = files->pdata[i];

      if (g_str_equal (get_name (file), "bagit.txt") && !verify_bag (&self, file, error))
        return FALSE;
      if (file->n_verified > 0)
        count_unlisted (&self, file);
    }
  return TRUE;
}
