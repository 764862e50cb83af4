/* What of a trail is saved, and under which names. */
#include "store/tg-index.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "store/tg-earlier.h"
#include "store/tg-index-events.h"

#include <errno.h>
#include <glib/gstdio.h>

/* Raise this whenever what is saved, or what a reader makes of a file, changes. */
#define FORMAT 11

/* Checking so many bytes takes a few hundredths of a second, and lets a damaged index be rebuilt
 * without stopping. */
#define MOST_CHECKED_AT_ONCE (128 * TG_MEBIBYTE)

#define SOURCES_TYPE "a(smstmsmsmstttttta(tttay)aaya{ss}ay)"
#define DATASET_TYPE "(smsmsuua(smsms))"
#define DESIGN_TYPE "(usmsmsmsmsmsmsmsmsmsubb)"

static char *
make_full_stamp (const char *stamp)
{
  return g_strdup_printf ("%d %d %d %d %s %s", FORMAT, G_BYTE_ORDER, TG_N_VECTORS, TG_N_EVENT_TYPES,
                          TG_VERSION, stamp);
}

static void
put_variant (TgBlocks *blocks, const char *name, GVariant *floating)
{
  g_autoptr (GVariant) value = g_variant_ref_sink (floating);

  tg_blocks_put (blocks, name, g_variant_get_data (value), g_variant_get_size (value));
}

static GVariant *
get_variant (TgBlocks *blocks, const char *name, const char *type)
{
  g_autoptr (GBytes) bytes = tg_blocks_get (blocks, name);

  return g_variant_ref_sink (g_variant_new_from_bytes (G_VARIANT_TYPE (type), bytes, FALSE));
}

static gboolean
holds_text (TgBlocks *blocks, const char *name, const char *text)
{
  g_autoptr (GBytes) bytes = tg_blocks_get (blocks, name);

  return tg_text_equal ((TgText){ g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) },
                        tg_text (text));
}

static GVariant *
pack_message (const TgMessage *message)
{
  gsize size;
  gconstpointer data = tg_message_get_data (message, &size);

  return g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, data, size, 1);
}

static TgMessage *
unpack_message (TgBlocks *blocks, GVariant *packed)
{
  TgMessage *message =
      tg_message_new_from_data (g_variant_get_data (packed), g_variant_get_size (packed));

  if (message != NULL)
    return message;
  tg_blocks_fail (blocks, _ ("a note is unreadable"));
  return tg_message_new_text ("");
}

static GVariant *
pack_source (const TgSource *source)
{
  GVariantBuilder rejections = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a(tttay)"));
  GVariantBuilder notes = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("aay"));
  GVariantBuilder properties = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a{ss}"));
  GHashTableIter iter;
  gpointer name;
  gpointer value;

  for (guint i = 0; i < source->rejections->len; i++)
    {
      const TgRejection *rejection = &g_array_index (source->rejections, TgRejection, i);

      g_variant_builder_add (&rejections, "(ttt@ay)", rejection->location.line,
                             rejection->location.offset, rejection->location.length,
                             pack_message (rejection->reason));
    }
  for (guint i = 0; i < source->notes->len; i++)
    g_variant_builder_add_value (&notes, pack_message (source->notes->items[i]));
  g_hash_table_iter_init (&iter, source->properties);
  while (g_hash_table_iter_next (&iter, &name, &value))
    g_variant_builder_add (&properties, "{ss}", name, value);

  return g_variant_new ("(smstmsmsmstttttt@a(tttay)@aay@a{ss}@ay)", source->path, source->sha256,
                        source->size, source->format, source->snapshot, source->import,
                        source->records, source->split, source->events, source->rows,
                        source->duplicates, source->rejected, g_variant_builder_end (&rejections),
                        g_variant_builder_end (&notes), g_variant_builder_end (&properties),
                        g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, source->duplicate_ids->data,
                                                   source->duplicate_ids->len * sizeof (TgEventId),
                                                   1));
}

static TgSource *
unpack_source (TgBlocks *blocks, GVariant *packed)
{
  TgSource *source = tg_source_new ("", NULL, 0, NULL);
  g_autoptr (GVariantIter) rejections = NULL;
  g_autoptr (GVariantIter) notes = NULL;
  g_autoptr (GVariantIter) properties = NULL;
  g_autoptr (GVariant) ids = NULL;
  GVariant *message = NULL;
  TgLocation location;
  const char *name;
  const char *text;

  g_free (source->path);
  g_variant_get (packed, "(smstmsmsmstttttta(tttay)aaya{ss}@ay)", &source->path, &source->sha256,
                 &source->size, &source->format, &source->snapshot, &source->import,
                 &source->records, &source->split, &source->events, &source->rows,
                 &source->duplicates, &source->rejected, &rejections, &notes, &properties, &ids);
  while (g_variant_iter_loop (rejections, "(ttt@ay)", &location.line, &location.offset,
                              &location.length, &message))
    tg_source_add_rejection (source, &location, unpack_message (blocks, message));
  while (g_variant_iter_loop (notes, "@ay", &message))
    tg_source_add_note (source, unpack_message (blocks, message));
  while (g_variant_iter_next (properties, "{&s&s}", &name, &text))
    tg_source_set_property (source, name, text);
  g_array_append_vals (source->duplicate_ids, g_variant_get_data (ids),
                       (guint) (g_variant_get_size (ids) / sizeof (TgEventId)));
  return source;
}

static void
put_sources (TgBlocks *blocks, const GPtrArray *sources)
{
  GVariantBuilder all = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE (SOURCES_TYPE));

  for (guint i = 0; i < sources->len; i++)
    g_variant_builder_add_value (&all, pack_source (sources->pdata[i]));
  put_variant (blocks, "sources", g_variant_builder_end (&all));
}

static void
get_sources (TgBlocks *blocks, GPtrArray *sources)
{
  g_autoptr (GVariant) all = get_variant (blocks, "sources", SOURCES_TYPE);

  for (gsize i = 0; i < g_variant_n_children (all); i++)
    {
      g_autoptr (GVariant) packed = g_variant_get_child_value (all, i);

      g_ptr_array_add (sources, unpack_source (blocks, packed));
    }
}

static void
put_design (TgBlocks *blocks, const TgDesign *design)
{
  GVariantBuilder all = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a" DESIGN_TYPE));

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      g_variant_builder_add (&all, DESIGN_TYPE, entry->kind, entry->key, entry->label, entry->name,
                             entry->parent, entry->parent_study, entry->study, entry->version,
                             entry->data_type, entry->code_list, entry->unit, entry->order,
                             entry->mandatory, entry->derived);
    }
  put_variant (blocks, "design", g_variant_builder_end (&all));
}

static void
get_design (TgBlocks *blocks, TgDesign *design)
{
  g_autoptr (GVariant) all = get_variant (blocks, "design", "a" DESIGN_TYPE);
  TgDesignEntry entry;
  GVariantIter iter;

  g_variant_iter_init (&iter, all);
  while (g_variant_iter_next (&iter, "(u&sm&sm&sm&sm&sm&sm&sm&sm&sm&subb)", &entry.kind, &entry.key,
                              &entry.label, &entry.name, &entry.parent, &entry.parent_study,
                              &entry.study, &entry.version, &entry.data_type, &entry.code_list,
                              &entry.unit, &entry.order, &entry.mandatory, &entry.derived))
    if (entry.kind < TG_N_DESIGN_KINDS)
      tg_design_add (design, &entry);
}

static void
put_datasets (TgColumnFile *file, const GPtrArray *datasets)
{
  GVariantBuilder all = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a" DATASET_TYPE));

  for (guint i = 0; i < datasets->len; i++)
    {
      const TgDataset *dataset = datasets->pdata[i];
      g_autofree char *owner = g_strconcat ("dataset/", dataset->name, NULL);
      GVariantBuilder columns = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a(smsms)"));

      tg_index_put_dictionary (file, owner, dataset->texts);
      tg_index_put_vector (file, owner, 0, &dataset->lines);
      for (guint j = 0; j < dataset->columns->len; j++)
        {
          const TgDatasetColumn *column = tg_dataset_get_column (dataset, j);

          g_variant_builder_add (&columns, "(smsms)", column->name, column->label, column->format);
          tg_index_put_vector (file, owner, j + 1, &g_array_index (dataset->codes, TgVector, j));
        }
      g_variant_builder_add (&all, DATASET_TYPE, dataset->name, dataset->label, dataset->role,
                             dataset->source, dataset->lines.length, &columns);
    }
  put_variant (tg_column_file_get_blocks (file), "datasets", g_variant_builder_end (&all));
}

static TgDataset *
get_dataset (TgColumnFile *file, GVariant *packed)
{
  TgDataset *dataset = tg_dataset_new (NULL, NULL, NULL);
  g_autoptr (GVariantIter) columns = NULL;
  g_autofree char *owner = NULL;
  TgDatasetColumn column;
  guint n_rows;

  g_variant_get (packed, DATASET_TYPE, &dataset->name, &dataset->label, &dataset->role,
                 &dataset->source, &n_rows, &columns);
  owner = g_strconcat ("dataset/", dataset->name, NULL);
  tg_dictionary_free (dataset->texts);
  dataset->texts = tg_index_get_dictionary (file, owner);
  dataset->lines = tg_index_get_vector (file, owner, 0, n_rows, G_MAXUINT64);
  while (g_variant_iter_next (columns, "(&sm&sm&s)", &column.name, &column.label, &column.format))
    {
      const guint index = tg_dataset_add_column (dataset, &column);

      g_array_index (dataset->codes, TgVector, index) = tg_index_get_vector (
          file, owner, index + 1, n_rows, tg_dictionary_get_size (dataset->texts) - 1);
    }
  return dataset;
}

static void
get_datasets (TgColumnFile *file, TgContents *contents)
{
  TgBlocks *blocks = tg_column_file_get_blocks (file);
  g_autoptr (GVariant) all = get_variant (blocks, "datasets", "a" DATASET_TYPE);

  for (gsize i = 0; i < g_variant_n_children (all); i++)
    {
      g_autoptr (GVariant) packed = g_variant_get_child_value (all, i);
      TgDataset *dataset = get_dataset (file, packed);

      if (dataset->source >= contents->sources->len)
        tg_blocks_fail (blocks, _ ("a dataset has no source"));
      g_ptr_array_add (contents->datasets, dataset);
    }
}

static char *
dup_columns_path (const char *path)
{
  return g_strconcat (path, TG_INDEX_COLUMNS_SUFFIX, NULL);
}

static char *
dup_settled_path (const char *path)
{
  return g_strconcat (path, TG_INDEX_COLUMNS_SUFFIX TG_SETTLED_SUFFIX, NULL);
}

static const TgColumns *
get_columns (const TgTrail *base)
{
  return base != NULL ? base->contents->columns : NULL;
}

static gboolean
save (const char *path, const TgTrail *trail, TgSharedColumns shared, const char *stamp,
      GError **error)
{
  g_autoptr (TgBlocks) blocks = tg_blocks_open (path, TG_BLOCKS_CREATE);
  g_autofree char *full_stamp = make_full_stamp (stamp);
  g_autofree char *columns_path = dup_columns_path (path);
  g_autoptr (TgColumnFile) columns =
      tg_column_file_create (columns_path, blocks, full_stamp, shared);
  TgContents *contents = trail->contents;

  tg_blocks_put (blocks, "stamp", full_stamp, strlen (full_stamp));
  put_sources (blocks, contents->sources);
  put_design (blocks, contents->design);
  put_datasets (columns, contents->datasets);
  tg_index_put_events (columns, trail);
  tg_column_file_flush (columns);
  return tg_blocks_finish (blocks, error);
}

static TgTrail *
load (const char *path, TgSharedColumns shared, const char *stamp, TgColumnChecks checks,
      GError **error)
{
  g_autoptr (TgBlocks) blocks = tg_blocks_open (path, TG_BLOCKS_READ);
  g_autofree char *full_stamp = make_full_stamp (stamp);
  g_autofree char *columns_path = dup_columns_path (path);
  g_autoptr (TgColumnFile) columns = NULL;
  TgContents *contents;

  if (holds_text (blocks, "stamp", full_stamp))
    columns = tg_column_file_open (columns_path, blocks, full_stamp, shared, checks);
  if (columns == NULL)
    {
      if (!g_file_test (path, G_FILE_TEST_EXISTS) || tg_blocks_finish (blocks, error))
        tg_fail (error, TG_ERROR_NOT_FOUND, _ ("%s is missing or out of date."), path);
      return NULL;
    }

  contents = tg_contents_new ();
  get_sources (blocks, contents->sources);
  get_design (blocks, contents->design);
  get_datasets (columns, contents);
  tg_index_get_events (columns, contents);
  contents->columns = tg_column_file_steal_columns (columns);
  contents->fingerprint = tg_blocks_get_fingerprint (blocks) | 1;
  if (tg_blocks_finish (blocks, error))
    return tg_trail_new (contents);
  tg_contents_unref (contents);
  return NULL;
}

TgTrail *
tg_index_save (const char *path, const TgTrail *trail, const TgTrail *base, const char *stamp,
               GError **error)
{
  const TgContents *contents = trail->contents;
  const TgSharedColumns shared = { get_columns (base), tg_array_has_head (contents->events.ids)
                                                           ? contents->earlier
                                                           : NULL };

  g_return_val_if_fail (base == NULL || shared.base != NULL, NULL);
  return save (path, trail, shared, stamp, error)
             ? load (path, shared, stamp, TG_COLUMNS_JUST_WRITTEN, error)
             : NULL;
}

TgTrail *
tg_index_load (const char *path, const char *stamp, GError **error)
{
  return load (path, (TgSharedColumns){ 0 }, stamp, TG_COLUMNS_CHECKED_AT_ONCE, error);
}

/* Columns that could not be removed would stop the program every time. Whoever checked all of
 * the base, as verify does, wants damage reported and nothing removed. */
TgTrail *
tg_index_open (const char *path, const TgTrail *base, const char *stamp, GError **error)
{
  g_autofree char *columns_path = dup_columns_path (path);
  g_autofree char *settled_path = dup_settled_path (path);
  g_autofree char *folder = g_path_get_dirname (path);
  const gboolean waits =
      tg_file_stamp_read (columns_path).size + tg_file_stamp_read (settled_path).size
          > MOST_CHECKED_AT_ONCE
      && g_access (folder, W_OK) == 0
      && (base == NULL || tg_columns_get_checks (get_columns (base)) != TG_COLUMNS_CHECKED_AT_ONCE);

  return load (path, (TgSharedColumns){ .base = get_columns (base) }, stamp,
               waits ? TG_COLUMNS_CHECKED_AS_TOUCHED : TG_COLUMNS_CHECKED_AT_ONCE, error);
}

/* A delivery that only appended has written no settled file, and leaves the one that is there. */
static gboolean
move_settled (const TgTrail *saved, const char *from, const char *to)
{
  g_autofree char *settled_from = dup_settled_path (from);
  g_autofree char *settled_to = dup_settled_path (to);

  if (!tg_columns_have_settled (get_columns (saved)))
    return g_remove (settled_to) == 0 || errno == ENOENT;
  return g_rename (settled_from, settled_to) == 0 || errno == ENOENT;
}

void
tg_index_move (const TgTrail *saved, const char *from, const char *to)
{
  g_autofree char *columns_from = dup_columns_path (from);
  g_autofree char *columns_to = dup_columns_path (to);

  /* The database goes first and comes last, so that it never lies beside another's columns. */
  if ((g_remove (to) == 0 || errno == ENOENT) && move_settled (saved, from, to)
      && g_rename (columns_from, columns_to) == 0)
    g_rename (from, to);
}

void
tg_index_remove (const char *path)
{
  g_autofree char *columns_path = dup_columns_path (path);
  g_autofree char *settled_path = dup_settled_path (path);

  g_remove (path);
  g_remove (columns_path);
  g_remove (settled_path);
}

gboolean
tg_index_has_files (const char *path)
{
  g_autofree char *columns_path = dup_columns_path (path);
  g_autofree char *settled_path = dup_settled_path (path);

  return g_file_test (path, G_FILE_TEST_EXISTS) || g_file_test (columns_path, G_FILE_TEST_EXISTS)
         || g_file_test (settled_path, G_FILE_TEST_EXISTS);
}

gboolean
tg_index_has_true_orders (const TgTrail *loaded)
{
  g_autoptr (TgTrail) bare = tg_trail_new_earlier (loaded, tg_trail_get_n_sources (loaded));

  return tg_fields_equal (tg_trail_get_fields (loaded), tg_trail_get_fields (bare))
         && tg_statuses_equal (tg_trail_get_statuses (loaded), tg_trail_get_statuses (bare));
}

guint64
tg_index_get_fingerprint (const TgTrail *trail)
{
  return trail->contents->fingerprint;
}
