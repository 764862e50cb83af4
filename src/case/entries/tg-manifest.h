/* Which files a case holds and how each is read, worked out from the log's entries alone. An import
 * and a rebuild both go through it, which is why they agree. */
#pragma once

#include "case/entries/tg-import-entries.h"

/* One source of the trail. */
typedef struct _TgManifestItem TgManifestItem;
struct _TgManifestItem
{
  const TgDelivery *delivery;
  const TgPackageFile *file;
  TgImportOptions options;        /* Its delivery's, with later corrections. */
  const TgManifestItem *original; /* An earlier item with the same bytes, read in its stead. */
};

typedef struct
{
  GPtrArray *steps;      /* TgDelivery for each import and each second reading, in order. */
  GPtrArray *deliveries; /* Those of them that brought files, withdrawn ones too. */
  GPtrArray *items;
  GHashTable *originals; /* SHA-256 to the first item that has it. */
  GHashTable *listed;    /* A key for each path, hash and snapshot among the items. */
  TgMapping *standing;   /* The rules that later deliveries inherit, and all aliases. */
  guint n_corrections;   /* How often a known file got other options. */
  guint n_alias_changes;
  GString *history;     /* The key of every entry that it follows from. */
  GHashTable *not_held; /* The hashes of evidence that this copy never received; may be NULL. */
} TgManifest;

/* @entries holds TgLogEntry, and may be NULL. */
TgManifest *tg_manifest_new (const GPtrArray *entries, GError **error);
void tg_manifest_free (TgManifest *self);

/* Follows one more entry. FALSE if @body is not what an entry of @type has. */
gboolean tg_manifest_add (TgManifest *self, const char *type, JsonObject *body);

/* The TgPackageFile, withdrawn ones too, whose hashes are not yet in @hashes, which gains them. */
GPtrArray *tg_manifest_list_files (const TgManifest *self, GHashTable *hashes);

gboolean tg_manifest_holds (const TgManifest *self, const TgPackageFile *file);

/* Equal for manifests that give the same trail. */
char *tg_manifest_dup_stamp (const TgManifest *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgManifest, tg_manifest_free)
