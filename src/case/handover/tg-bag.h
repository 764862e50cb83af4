/* A signed BagIt bag (RFC 8493) in a ZIP. Names are relative to the bag, and those that we write
 * need no escaping. Both directions stream, so evidence is never held in memory. */
#pragma once

#include "core/tg-progress.h"
#include "identity/tg-identity.h"

#define TG_BAG_PAYLOAD "data/"
#define TG_BAG_EVIDENCE TG_BAG_PAYLOAD "evidence/"
#define TG_BAG_LOG TG_BAG_PAYLOAD "log/"
#define TG_BAG_INFO "bag-info.txt"
#define TG_BAG_KEY "signer.pub"
#define TG_BAG_MANIFEST "manifest-sha256.txt"
#define TG_BAG_TAG_MANIFEST "tagmanifest-sha256.txt"
#define TG_BAG_SIGNATURE TG_BAG_TAG_MANIFEST ".minisig"

typedef struct _TgBagWriter TgBagWriter;

/* Nothing appears at @path until the finished bag is committed. */
TgBagWriter *tg_bag_writer_new (const char *path, const TgProgress *progress, GError **error);
void tg_bag_writer_free (TgBagWriter *self);

gboolean tg_bag_writer_add (TgBagWriter *self, const char *name, gconstpointer data, gsize length,
                            GError **error);

/* Adds the tag files and signs them. @info is lines for bag-info.txt. */
gboolean tg_bag_writer_finish (TgBagWriter *self, const char *info, const TgIdentity *signer,
                               const char *trusted_comment, GError **error);
gboolean tg_bag_writer_commit (TgBagWriter *self, GError **error);

typedef struct
{
  GHashTable *digests; /* Each member's name to its SHA-256. */
  GHashTable *texts;   /* The same to a GString, for the tag files and the log. */
  GPtrArray *problems; /* GError. */
  GPtrArray *litter;   /* The names of what a file manager added. None of it is read. */

  /* NULL unless the signature holds. */
  char *public_key;
  char *trusted_comment;
} TgBag;

/* Whether @path is a ZIP that holds a signed bag with a log. */
gboolean tg_bag_recognize (const char *path);

/* Checks every member against the manifests, and those against the signature. Unless it is NULL,
 * @evidence_folder gets the evidence. Fails if the ZIP cannot be read to its end. */
TgBag *tg_bag_read (const char *path, const char *evidence_folder, const TgProgress *progress,
                    GError **error);
void tg_bag_free (TgBag *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgBagWriter, tg_bag_writer_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgBag, tg_bag_free)
