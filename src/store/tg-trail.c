/* A trail's life cycle and its plain accessors. */
#include "core/tg-digest.h"
#include "store/tg-column-file.h"
#include "store/tg-event-day.h"
#include "store/tg-store-private.h"

TgContents *
tg_contents_new (void)
{
  TgContents *self = g_atomic_rc_box_new0 (TgContents);

  self->design = tg_design_new ();
  self->sources = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_source_unref);
  self->datasets = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_dataset_unref);
  return self;
}

static void
clear_contents (gpointer data)
{
  TgContents *self = data;

  tg_events_clear (&self->events);
  for (guint i = 0; i < TG_N_TEXT_COLUMNS; i++)
    g_clear_pointer (&self->dictionaries[i], tg_dictionary_free);
  tg_design_free (self->design);
  g_ptr_array_unref (self->sources);
  g_ptr_array_unref (self->datasets);
  tg_array_unref (self->repeats);
  tg_array_unref (self->stand_ins);
  g_clear_pointer (&self->columns, tg_columns_unref);
  g_clear_pointer (&self->earlier, tg_columns_unref);
  g_clear_pointer (&self->statuses, tg_statuses_free);
  g_clear_pointer (&self->fields, tg_fields_free);
}

void
tg_contents_unref (TgContents *self)
{
  g_atomic_rc_box_release_full (self, clear_contents);
}

void
tg_contents_spill (TgContents *self)
{
  tg_array_spill (self->events.ids);
  tg_array_spill (self->events.times);
  tg_array_spill (self->events.arrivals.data);
  tg_array_spill (self->repeats);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      if (column != TG_COLUMN_OLD_VALUE)
        tg_array_spill (self->events.codes[column].data);
      if (self->dictionaries[column] != NULL)
        tg_dictionary_spill (self->dictionaries[column]);
    }
  tg_arrays_release ();
}

/* By its key, else by its short name in the design. */
static TgCode
find_site (const TgTrail *self, const char *name)
{
  const TgDictionary *sites = tg_trail_get_dictionary (self, TG_COLUMN_SITE);
  const TgDesign *design = self->contents->design;
  TgCode site = tg_dictionary_find (sites, name);

  for (guint i = 0; site == TG_CODE_ABSENT && i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      if (entry->kind == TG_DESIGN_SITE && g_strcmp0 (entry->name, name) == 0)
        site = tg_dictionary_find (sites, entry->key);
    }
  return site;
}

static void
take_zones_from_table (TgTrail *self, const TgDataset *sites)
{
  const int site_column = tg_dataset_find_column (sites, "site");
  const int zone_column = tg_dataset_find_column (sites, "timezone");

  for (guint row = 0; row < tg_dataset_get_n_rows (sites); row++)
    {
      const char *zone = tg_dataset_get_cell (sites, row, zone_column);
      const TgCode site = find_site (self, tg_dataset_get_cell (sites, row, site_column));

      if (site != TG_CODE_ABSENT && !tg_code_is_blank (site) && zone != NULL && *zone != '\0')
        self->zones[site] = tg_zone_lookup (zone, NULL);
    }
}

TgTrail *
tg_trail_new (TgContents *contents)
{
  TgTrail *self = g_atomic_rc_box_new0 (TgTrail);

  self->contents = contents;
  self->searches = tg_searches_new ();
  self->zones =
      g_new0 (const TgZone *, tg_dictionary_get_size (contents->dictionaries[TG_COLUMN_SITE]));
  for (guint i = 0; i < contents->datasets->len; i++)
    if (g_strcmp0 (tg_dataset_get_role (contents->datasets->pdata[i]), "sites") == 0)
      take_zones_from_table (self, contents->datasets->pdata[i]);
  self->given_zones = g_new0 (const TgZone *, contents->sources->len);
  for (guint i = 0; i < contents->sources->len; i++)
    {
      const char *zone =
          tg_source_get_property (contents->sources->pdata[i], TG_PROPERTY_GIVEN_ZONE);

      self->given_zones[i] = zone != NULL ? tg_zone_lookup (zone, NULL) : NULL;
    }
  return self;
}

TgTrail *
tg_trail_new_with_zones (TgTrail *self, GHashTable *zones)
{
  TgTrail *copy = tg_trail_new (g_atomic_rc_box_acquire (self->contents));
  const TgDictionary *sites = tg_trail_get_dictionary (self, TG_COLUMN_SITE);

  for (TgCode site = TG_CODE_NULL; site < tg_dictionary_get_size (sites); site++)
    {
      const TgZone *zone = tg_code_is_blank (site)
                               ? NULL
                               : g_hash_table_lookup (zones, tg_dictionary_get (sites, site));

      if (zone != NULL || copy->zones[site] == NULL)
        copy->zones[site] = zone != NULL ? zone : g_hash_table_lookup (zones, "*");
    }
  return copy;
}

static void
clear_trail (gpointer data)
{
  TgTrail *self = data;

  tg_contents_unref (self->contents);
  g_free (self->zones);
  g_free (self->given_zones);
  tg_searches_free (self->searches);
  if (self->week_hours != NULL)
    tg_vector_clear (self->week_hours);
  g_free (self->week_hours);
}

TgTrail *
tg_trail_ref (TgTrail *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_trail_unref (TgTrail *self)
{
  g_atomic_rc_box_release_full (self, clear_trail);
}

const TgEvents *
tg_trail_get_events (const TgTrail *self)
{
  return &self->contents->events;
}

guint
tg_trail_get_n_rows (const TgTrail *self)
{
  return self->contents->events.n_rows;
}

const TgDictionary *
tg_trail_get_dictionary (const TgTrail *self, TgColumn column)
{
  return self->contents->dictionaries[tg_column_get_dictionary_owner (column)];
}

const char *
tg_trail_get_text (const TgTrail *self, TgRow row, TgColumn column)
{
  return tg_dictionary_get (tg_trail_get_dictionary (self, column),
                            tg_events_get_code (&self->contents->events, row, column));
}

const TgZone *
tg_trail_get_site_zone (const TgTrail *self, TgCode site)
{
  return self->zones[site];
}

TgTime
tg_trail_get_local_time (const TgTrail *self, TgRow row)
{
  const TgEvents *events = &self->contents->events;

  return tg_zone_to_local (self->zones[tg_events_get_code (events, row, TG_COLUMN_SITE)],
                           events->times[row]);
}

TgLocation
tg_trail_get_location (const TgTrail *self, TgRow row)
{
  const TgEvents *events = &self->contents->events;

  return (TgLocation){ tg_events_get_origin (events, row, TG_ORIGIN_LINE),
                       tg_events_get_origin (events, row, TG_ORIGIN_OFFSET),
                       tg_events_get_origin (events, row, TG_ORIGIN_LENGTH) };
}

void
tg_event_id_append (GString *out, const TgEventId *id)
{
  g_string_append (out, TG_EVENT_ID_PREFIX);
  tg_append_hex (out, id->bytes, sizeof id->bytes);
}

const TgDesign *
tg_trail_get_design (const TgTrail *self)
{
  return self->contents->design;
}

guint
tg_trail_get_n_sources (const TgTrail *self)
{
  return self->contents->sources->len;
}

const TgSource *
tg_trail_get_source (const TgTrail *self, guint index)
{
  return self->contents->sources->pdata[index];
}

const TgSource *
tg_trail_get_row_source (const TgTrail *self, TgRow row)
{
  return tg_trail_get_source (self, (guint) tg_vector_get (&self->contents->events.sources, row));
}

guint
tg_trail_get_n_datasets (const TgTrail *self)
{
  return self->contents->datasets->len;
}

const TgDataset *
tg_trail_get_dataset (const TgTrail *self, guint index)
{
  return self->contents->datasets->pdata[index];
}

const TgDataset *
tg_trail_find_dataset (const TgTrail *self, const char *name)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (self); i++)
    if (g_ascii_strcasecmp (tg_trail_get_dataset (self, i)->name, name) == 0)
      return tg_trail_get_dataset (self, i);
  return NULL;
}
