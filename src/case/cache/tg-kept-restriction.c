#include "case/cache/tg-kept-restriction.h"

#include "core/tg-durable.h"
#include "core/tg-free-space.h"
#include "store/tg-index.h"
#include "store/tg-redaction.h"
#include "store/tg-trail-differences.h"

#include <glib/gstdio.h>

/* Several times what it takes, since the disk must have room for the next delivery too. */
#define FREE_BYTES_PER_EVENT 150

typedef struct
{
  const TgTrail *whole;
  const TgPlan *plan;
  const char *scope;
  char *path;
  guint64 fingerprint; /* Of the index at the path, when writing. */
} Context;

static GHashTable *
new_texts (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static void
pack_texts (TgPacker *packer, GHashTable *set)
{
  g_autofree GStrv texts =
      tg_packer_is_reading (packer) ? NULL : (GStrv) g_hash_table_get_keys_as_array (set, NULL);

  tg_pack_strings (packer, &texts);
  for (GStrv text = texts; tg_packer_is_reading (packer) && *text != NULL; text++)
    g_hash_table_add (set, *text);
}

static void
pack_datasets (TgPacker *packer, GHashTable *set, const TgTrail *whole)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (whole); i++)
    {
      gpointer dataset = (gpointer) tg_trail_get_dataset (whole, i);

      if (tg_pack_number (packer, g_hash_table_contains (set, dataset), TRUE + 1)
          && tg_packer_is_reading (packer))
        g_hash_table_add (set, dataset);
    }
}

static void
load_trail (TgPacker *packer, TgRestriction *self, const Context *context, guint64 fingerprint)
{
  TgTrail *trail = packer->is_broken
                       ? NULL
                       : tg_index_open (context->path, context->whole, context->scope, NULL);

  tg_packer_require (packer, trail != NULL && tg_index_get_fingerprint (trail) == fingerprint);
  if (trail != NULL)
    tg_trail_unref (tg_restriction_swap_trail (self, trail, context->plan));
}

static gpointer
pack_restriction (TgPacker *packer, gpointer value, gconstpointer data)
{
  const Context *context = data;
  TgRestriction *self =
      value != NULL ? value : tg_restriction_new_open ((TgTrail *) context->whole);
  guint64 fingerprint = context->fingerprint;

  TG_PACK_INTEGERS (packer, fingerprint);
  pack_datasets (packer, self->masked_tables, context->whole);
  pack_datasets (packer, self->secret_tables, context->whole);
  if (tg_pack_number (packer, self->treatments != NULL, TRUE + 1) && value == NULL)
    {
      self->treatments = new_texts ();
      self->treatment_items = new_texts ();
    }
  if (self->treatments != NULL)
    {
      pack_texts (packer, self->treatments);
      pack_texts (packer, self->treatment_items);
    }
  if (value == NULL)
    load_trail (packer, self, context, fingerprint);
  return self;
}

static gboolean
sets_equal (GHashTable *a, GHashTable *b)
{
  GHashTableIter iter;
  gpointer key;

  if (a == NULL || b == NULL)
    return a == b;
  for (g_hash_table_iter_init (&iter, a); g_hash_table_iter_next (&iter, &key, NULL);)
    if (!g_hash_table_contains (b, key))
      return FALSE;
  return g_hash_table_size (a) == g_hash_table_size (b);
}

static gboolean
stand_ins_equal (const TgTrail *a, const TgTrail *b)
{
  guint n_of_a, n_of_b;
  const TgStandIn *of_a = tg_trail_get_stand_ins (a, &n_of_a);
  const TgStandIn *of_b = tg_trail_get_stand_ins (b, &n_of_b);

  return n_of_a == n_of_b && (n_of_a == 0 || memcmp (of_a, of_b, n_of_a * sizeof *of_a) == 0);
}

static gboolean
restrictions_equal (gconstpointer kept, gconstpointer fresh)
{
  const TgRestriction *a = kept, *b = fresh;
  const TgTrailDifferences differences = tg_trail_count_differences (b->trail, a->trail);

  return memcmp (&differences, &(TgTrailDifferences){ 0 }, sizeof differences) == 0
         && tg_index_has_true_orders (a->trail) && stand_ins_equal (a->trail, b->trail)
         && sets_equal (a->masked_tables, b->masked_tables)
         && sets_equal (a->secret_tables, b->secret_tables)
         && sets_equal (a->treatments, b->treatments)
         && sets_equal (a->treatment_items, b->treatment_items);
}

static void
complete_key (TgCacheKey *key, const Context *context)
{
  static const TgCacheKind kind = { pack_restriction, (GDestroyNotify) tg_restriction_free,
                                    restrictions_equal };

  key->kind = &kind;
  key->context = context;
  key->name = "events";
}

TgRestriction *
tg_cache_recall_restriction (TgCache *self, TgCacheKey key, const TgTrail *whole,
                             const TgViewer *viewer)
{
  g_autofree char *path = self != NULL ? tg_cache_dup_path (self, key.scope) : NULL;
  const Context context = { whole, key.plan, key.scope, path, 0 };
  TgRestriction *restriction;

  complete_key (&key, &context);
  restriction = tg_cache_recall (self, &key);
  if (restriction == NULL)
    return NULL;
  restriction->blinded = g_strdupv (viewer->blinded);
  restriction->sites = g_strdupv (viewer->sites);
  return restriction;
}

/* Returns the fingerprint of what it wrote, or 0. */
static guint64
write_trail (TgCache *cache, const TgTrail *trail, const Context *context, gboolean *is_busy)
{
  g_autofree char *folder = g_path_get_dirname (context->path);
  g_autofree char *next = tg_cache_dup_path (cache, "next");
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (folder, TG_LOCK_WRITE_IF_FREE, NULL);
  g_autoptr (TgTrail) written = NULL;

  *is_busy = lock == NULL;
  if (lock == NULL
      || tg_measure_free_disk (folder) / FREE_BYTES_PER_EVENT < tg_trail_get_n_rows (trail))
    return 0;
  written = tg_index_save (next, trail, context->whole, context->scope, NULL);
  if (written == NULL)
    {
      tg_index_remove (next);
      return 0;
    }
  g_chmod (next, 0600);
  tg_index_move (written, next, context->path);
  return tg_index_get_fingerprint (written);
}

gboolean
tg_cache_keep_restriction (TgCache *self, TgCacheKey key, const TgTrail *whole,
                           const TgRestriction *restriction)
{
  g_autofree char *path = self != NULL ? tg_cache_dup_path (self, key.scope) : NULL;
  Context context = { whole, key.plan, key.scope, path, 0 };
  gboolean is_busy = FALSE;

  complete_key (&key, &context);
  if (tg_cache_may_save (self))
    context.fingerprint = write_trail (self, restriction->trail, &context, &is_busy);
  if (context.fingerprint != 0 || tg_cache_is_auditor (self))
    tg_cache_keep (self, &key, restriction, (char *[]){ (char *) "", NULL });
  tg_cache_save (self);
  return !is_busy;
}
