/* A path from a list is only ever looked up here, so none can reach outside the package. */
#include "import/package/tg-package-index.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-message.h"
#include "import/package/tg-evidence.h"

#include <openssl/evp.h>

#define BYTES_PER_REPORT (16 * TG_MEBIBYTE)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EVP_MD_CTX, EVP_MD_CTX_free)

struct _TgPackageIndex
{
  const char *evidence_folder;
  const TgProgress *progress;
  GTree *by_path; /* To arrays of files, as is the next. */
  GTree *by_folded_path;
  GHashTable *digests;
};

static int
compare_paths (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

/* Without "./", and with ".." resolved. */
static char *
dup_key (const char *folder, const char *name)
{
  g_autofree char *joined = g_strconcat ("/x/", folder, name, NULL);
  g_autofree char *valid = g_utf8_make_valid (joined, -1);
  g_autofree char *canonical = g_canonicalize_filename (valid, "/");

  return g_utf8_normalize (canonical, -1, G_NORMALIZE_NFC);
}

static void
add (GTree *tree, const char *key, TgPackageFile *file)
{
  GPtrArray *files = g_tree_lookup (tree, key);

  if (files == NULL)
    g_tree_insert (tree, g_strdup (key), files = g_ptr_array_new ());
  g_ptr_array_add (files, file);
}

TgPackageIndex *
tg_package_index_new (const GPtrArray *files, const char *evidence_folder,
                      const TgProgress *progress)
{
  TgPackageIndex *self = g_new (TgPackageIndex, 1);

  *self = (TgPackageIndex){
    evidence_folder, progress,
    g_tree_new_full (compare_paths, NULL, g_free, (GDestroyNotify) g_ptr_array_unref),
    g_tree_new_full (compare_paths, NULL, g_free, (GDestroyNotify) g_ptr_array_unref),
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free)
  };
  for (guint i = 0; i < files->len; i++)
    {
      TgPackageFile *file = files->pdata[i];
      g_autofree char *key = dup_key ("", file->path);
      g_autofree char *folded = g_utf8_casefold (key, -1);

      add (self->by_path, key, file);
      add (self->by_folded_path, folded, file);
    }
  return self;
}

void
tg_package_index_free (TgPackageIndex *self)
{
  g_tree_unref (self->by_path);
  g_tree_unref (self->by_folded_path);
  g_hash_table_unref (self->digests);
  g_free (self);
}

const GPtrArray *
tg_package_index_find (const TgPackageIndex *self, const char *folder, const char *name)
{
  g_autofree char *key = dup_key (folder, name);
  g_autofree char *folded = g_utf8_casefold (key, -1);
  const GPtrArray *exact = g_tree_lookup (self->by_path, key);

  return exact != NULL ? exact : g_tree_lookup (self->by_folded_path, folded);
}

GPtrArray *
tg_package_index_list (const TgPackageIndex *self, const char *folder, guint depth)
{
  g_autofree char *key = dup_key (folder, "");
  g_autofree char *prefix = g_strconcat (key, "/", NULL);
  GPtrArray *found = g_ptr_array_new ();

  for (GTreeNode *node = g_tree_lower_bound (self->by_path, prefix);
       node != NULL && g_str_has_prefix (g_tree_node_key (node), prefix);
       node = g_tree_node_next (node))
    {
      const GPtrArray *files = g_tree_node_value (node);

      for (guint i = 0; i < files->len; i++)
        if (((const TgPackageFile *) files->pdata[i])->depth == depth)
          g_ptr_array_add (found, files->pdata[i]);
    }
  return found;
}

GBytes *
tg_package_index_map (const TgPackageIndex *self, const TgPackageFile *file, GError **error)
{
  return tg_evidence_map (self->evidence_folder, file->sha256, file->path, error);
}

static char *
compute_digest (const TgPackageIndex *self, const TgPackageFile *file, const char *algorithm,
                GError **error)
{
  g_autoptr (GBytes) bytes = tg_package_index_map (self, file, error);
  g_autoptr (EVP_MD_CTX) context = EVP_MD_CTX_new ();
  g_autofree char *stage = tg_dup_for_user (N_ ("Checking %s"), file->path);
  guint8 digest[EVP_MAX_MD_SIZE];
  guint length = 0;
  GString *hex = NULL;

  if (bytes == NULL)
    return NULL;
  if (EVP_DigestInit (context, EVP_get_digestbyname (algorithm)) != 1)
    {
      tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, file->path, NULL,
                       _ ("Ask for SHA-256 checksums."),
                       _ ("This computer does not allow %s checksums."), algorithm);
      return NULL;
    }
  for (gsize done = 0, size = g_bytes_get_size (bytes); done < size; done += BYTES_PER_REPORT)
    {
      if (!tg_progress_step (self->progress, stage, (double) done / (double) size, error))
        return NULL;
      EVP_DigestUpdate (context, (const char *) g_bytes_get_data (bytes, NULL) + done,
                        MIN (BYTES_PER_REPORT, size - done));
    }
  EVP_DigestFinal (context, digest, &length);
  hex = g_string_new (NULL);
  tg_append_hex (hex, digest, length);
  return g_string_free (hex, FALSE);
}

const char *
tg_package_index_get_digest (TgPackageIndex *self, const TgPackageFile *file, const char *algorithm,
                             GError **error)
{
  g_autofree char *key = g_strconcat (algorithm, " ", file->sha256, NULL);
  char *digest =
      g_str_equal (algorithm, "SHA256") ? file->sha256 : g_hash_table_lookup (self->digests, key);

  if (digest == NULL && (digest = compute_digest (self, file, algorithm, error)) != NULL)
    g_hash_table_insert (self->digests, g_steal_pointer (&key), digest);
  return digest;
}
