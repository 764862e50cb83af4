/* A reader's events go into batches. A second thread hashes them and takes them in, but only once
 * a source has filled one. */
#include "store/tg-trail-builder.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-parallel.h"
#include "store/tg-capacity.h"
#include "store/tg-column-file.h"
#include "store/tg-intake.h"
#include "store/tg-repeats.h"
#include "store/tg-statement.h"
#include "store/tg-subject-sites.h"

/* Of a file, enough to judge the whole by. */
#define TELLING_FRACTION 0.02
#define TELLING_EVENTS 20000

struct _TgTrailBuilder
{
  TgTrail *base;
  TgContents *contents;
  GHashTable *dataset_names; /* In lower case, each with the last number that a twin was given. */

  TgIntake *intake;
  TgPipe *pipe;
  TgBatch *batches[TG_PIPE_DEPTH + 1];
  guint filling;
  int n_rows, n_expected; /* Atomic. */
  guint first_row;        /* Of the present source. */
  TgCapacity capacity;
};

static const TgEvents *
get_base_events (const TgTrailBuilder *self)
{
  static const TgEvents none;

  return self->base != NULL ? tg_trail_get_events (self->base) : &none;
}

static void
copy_base (TgTrailBuilder *self, const TgContents *base)
{
  TgContents *contents = self->contents;

  tg_design_free (contents->design);
  contents->design = tg_design_copy (base->design);
  contents->earlier = base->columns != NULL ? tg_columns_ref (base->columns) : NULL;
  contents->repeats = tg_array_ref (base->repeats);
  contents->n_repeats = base->n_repeats;
  for (guint i = 0; i < base->sources->len; i++)
    g_ptr_array_add (contents->sources, tg_source_ref (base->sources->pdata[i]));
  for (guint i = 0; i < base->datasets->len; i++)
    {
      g_ptr_array_add (contents->datasets, tg_dataset_ref (base->datasets->pdata[i]));
      g_hash_table_insert (self->dataset_names,
                           g_ascii_strdown (tg_dataset_get_name (base->datasets->pdata[i]), -1),
                           GUINT_TO_POINTER (1));
    }
}

static void
take_batch (gpointer batch, gpointer data)
{
  TgTrailBuilder *self = data;
  const guint n_expected = (guint) g_atomic_int_get (&self->n_expected);

  g_atomic_int_set (&self->n_rows, (int) tg_intake_take (self->intake, batch, n_expected));
}

static void
catch_up (TgTrailBuilder *self)
{
  tg_pipe_drain (self->pipe);
  take_batch (self->batches[self->filling], self);
}

TgTrailBuilder *
tg_trail_builder_new (const TgTrail *base)
{
  TgTrailBuilder *self = g_new0 (TgTrailBuilder, 1);

  self->base = base != NULL ? tg_trail_ref ((TgTrail *) base) : NULL;
  self->contents = tg_contents_new ();
  self->dataset_names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->intake = tg_intake_new (base != NULL ? base->contents : NULL, self->contents->dictionaries);
  self->capacity = (TgCapacity){ G_MAXUINT64, G_MAXUINT64 };
  self->pipe = tg_pipe_new (take_batch, self);
  self->batches[0] = tg_batch_new ();

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (tg_column_get_dictionary_owner (column) == column)
      self->contents->dictionaries[column] =
          base != NULL ? tg_dictionary_copy (tg_trail_get_dictionary (base, column))
                       : tg_dictionary_new ();
  if (base != NULL)
    copy_base (self, base->contents);
  return self;
}

void
tg_trail_builder_free (TgTrailBuilder *self)
{
  tg_pipe_free (self->pipe);
  for (gsize i = 0; i < G_N_ELEMENTS (self->batches); i++)
    g_clear_pointer (&self->batches[i], tg_batch_free);
  tg_intake_free (self->intake);
  g_clear_pointer (&self->contents, tg_contents_unref);
  g_clear_pointer (&self->base, tg_trail_unref);
  g_hash_table_unref (self->dataset_names);
  g_free (self);
}

TgTimeDoubts
tg_trail_builder_end_source (TgTrailBuilder *self)
{
  const GPtrArray *sources = self->contents->sources;

  catch_up (self);
  if (tg_intake_get_filled_columns (self->intake) != 0)
    tg_source_set_filled_columns (sources->pdata[sources->len - 1],
                                  tg_intake_get_filled_columns (self->intake));
  return tg_intake_get_doubts (self->intake);
}

void
tg_trail_builder_begin_source (TgTrailBuilder *self, TgSource *source)
{
  tg_trail_builder_end_source (self);
  self->first_row = tg_trail_builder_get_n_rows (self);
  tg_intake_begin_source (self->intake, source, self->contents->sources->len);
  g_ptr_array_add (self->contents->sources, tg_source_ref (source));
}

static void
pass_batch_on (TgTrailBuilder *self)
{
  if (tg_pipe_is_full (self->pipe))
    tg_batch_make_ids (self->batches[self->filling]);
  tg_pipe_push (self->pipe, self->batches[self->filling]);
  self->filling = (self->filling + 1) % G_N_ELEMENTS (self->batches);
  if (self->batches[self->filling] == NULL)
    self->batches[self->filling] = tg_batch_new ();
}

void
tg_trail_builder_add_event (TgTrailBuilder *self, const TgEvent *event, const TgLocation *location)
{
  tg_batch_add_event (self->batches[self->filling], event, location);
  if (tg_batch_is_full (self->batches[self->filling]))
    pass_batch_on (self);
}

void
tg_trail_builder_add_batch (TgTrailBuilder *self, TgBatch *batch)
{
  catch_up (self);
  take_batch (batch, self);
}

void
tg_trail_builder_add_dataset (TgTrailBuilder *self, TgDataset *dataset)
{
  g_autofree char *name = g_strdup (dataset->name);
  char *lower = g_ascii_strdown (name, -1);
  char *taken = g_strdup (lower);
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->dataset_names, lower));

  while (g_hash_table_contains (self->dataset_names, taken))
    {
      number++;
      g_free (dataset->name);
      dataset->name = g_strdup_printf ("%s (%u)", name, number);
      g_free (taken);
      taken = g_ascii_strdown (dataset->name, -1);
    }
  g_hash_table_insert (self->dataset_names, taken, GUINT_TO_POINTER (1));
  g_hash_table_insert (self->dataset_names, lower, GUINT_TO_POINTER (MAX (number, 1)));
  dataset->source = self->contents->sources->len - 1;
  g_ptr_array_add (self->contents->datasets, tg_dataset_ref (dataset));
}

TgDesign *
tg_trail_builder_get_design (TgTrailBuilder *self)
{
  return self->contents->design;
}

guint
tg_trail_builder_get_n_rows (const TgTrailBuilder *self)
{
  return (guint) g_atomic_int_get (&self->n_rows);
}

void
tg_trail_builder_set_capacity (TgTrailBuilder *self, const TgCapacity *capacity)
{
  self->capacity = *capacity;
}

/* The file's events are not added to the earlier ones, since the rest of it may repeat those. */
gboolean
tg_trail_builder_check_capacity (TgTrailBuilder *self, double fraction, GError **error)
{
  const GPtrArray *sources = self->contents->sources;
  const char *path = ((const TgSource *) sources->pdata[sources->len - 1])->path;
  const guint n_rows = tg_trail_builder_get_n_rows (self);
  const guint n_new = n_rows - self->first_row;
  const guint64 n_in_file =
      fraction >= TELLING_FRACTION && n_new >= TELLING_EVENTS ? (guint64) (n_new / fraction) : 0;

  g_atomic_int_set (&self->n_expected, (int) MIN (n_in_file, TG_MAX_EVENTS));
  if (n_rows > TG_MAX_EVENTS)
    return tg_fail_in_file (error, TG_ERROR_LIMIT, path, NULL,
                            _ ("Divide the study between several cases."),
                            _ ("A case holds at most %u events."), TG_MAX_EVENTS);
  return tg_capacity_check (&self->capacity, MAX (n_rows, n_in_file), path, error);
}

static void
shrink_dictionaries (TgContents *contents)
{
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (contents->dictionaries[column] != NULL)
      tg_dictionary_shrink (contents->dictionaries[column]);
}

/* The table outranks what any study's own file calls the site. */
static void
name_site (TgDesign *design, TgDesignEntry entry)
{
  const GPtrArray *earlier = tg_design_find_all (design, TG_DESIGN_SITE, entry.key);

  for (guint i = earlier->len; i-- > 0;)
    {
      entry.study = ((const TgDesignEntry *) earlier->pdata[i])->study;
      tg_design_add (design, &entry);
    }
  entry.study = NULL;
  tg_design_add (design, &entry);
}

static void
take_site_names (TgDesign *design, const TgDataset *sites)
{
  const int site_column = tg_dataset_find_column (sites, "site");
  const int name_column = tg_dataset_find_column (sites, "name");

  for (guint row = 0; row < tg_dataset_get_n_rows (sites); row++)
    {
      const TgDesignEntry entry = { .kind = TG_DESIGN_SITE,
                                    .key = tg_dataset_get_cell (sites, row, site_column),
                                    .label = tg_dataset_get_cell (sites, row, name_column) };

      if (entry.key != NULL && entry.label != NULL && *entry.label != '\0')
        name_site (design, entry);
    }
}

TgTrail *
tg_trail_builder_finish (TgTrailBuilder *self)
{
  TgContents *contents;
  TgEvents added;
  TgTrail *trail;
  gboolean has_new_keys; /* Earlier events may have. */

  tg_trail_builder_end_source (self);
  contents = g_steal_pointer (&self->contents);
  shrink_dictionaries (contents);
  tg_intake_finish (self->intake, &added);
  tg_events_merge (get_base_events (self), &added, &contents->events);
  has_new_keys = tg_contents_complete (contents);
  has_new_keys |= tg_contents_derive_sites (contents);
  if (tg_contents_drop_repeats (contents,
                                self->base != NULL ? tg_trail_get_n_sources (self->base) : 0))
    tg_contents_derive_sites (contents);
  shrink_dictionaries (contents);
  tg_contents_spill (contents);

  for (guint i = 0; i < contents->datasets->len; i++)
    if (g_strcmp0 (tg_dataset_get_role (contents->datasets->pdata[i]), "sites") == 0)
      take_site_names (contents->design, contents->datasets->pdata[i]);

  trail = tg_trail_new (contents);
  if (self->base != NULL && !has_new_keys && contents->n_repeats == 0)
    tg_trail_continue_fields (trail, self->base);
  tg_trail_replay (trail);
  tg_arrays_release ();
  return trail;
}
