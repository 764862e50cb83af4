/* Which files a case holds and how each is read, worked out from the log's import entries alone.
 * An import and a rebuild both go through it, which is why they agree. */
#pragma once

#include "import/package/tg-package.h"
#include "import/tg-import-options.h"
#include "review/tg-log-entry.h"

#define TG_ENTRY_IMPORT "import"

/* One import. */
typedef struct
{
  char *key; /* A digest of its entry's body. */
  TgImportOptions options;
  GPtrArray *files; /* TgPackageFile */
} TgDelivery;

/* One source of the trail. */
typedef struct _TgManifestItem TgManifestItem;
struct _TgManifestItem
{
  const TgDelivery *delivery;
  const TgPackageFile *file;
  TgImportOptions options;        /* Borrowed: its delivery's, with later corrections. */
  const TgManifestItem *original; /* An earlier item with the same bytes, read in its stead. */
};

typedef struct
{
  GPtrArray *deliveries;
  GPtrArray *items;
  GHashTable *originals; /* SHA-256 to the first item that has it. */
  GHashTable *listed;    /* A key for each path, hash and snapshot among the items. */
  guint n_corrections;   /* How often a known file came again with other options. */
} TgManifest;

/* @entries holds TgLogEntry, and may be NULL. */
TgManifest *tg_manifest_new (const GPtrArray *entries, GError **error);
void tg_manifest_free (TgManifest *self);

/* The body of the entry that imports @files, which are TgPackageFile. */
JsonObject *tg_manifest_describe_import (const GPtrArray *files, const TgImportOptions *options);

/* FALSE if @body is not that of an import. */
gboolean tg_manifest_add (TgManifest *self, JsonObject *body);

/* Equal for manifests that give the same trail. */
char *tg_manifest_dup_stamp (const TgManifest *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgManifest, tg_manifest_free)
