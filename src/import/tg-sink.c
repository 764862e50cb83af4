#include "import/tg-sink.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-capacity.h"
#include "store/tg-event-day.h"

#define RECORDS_PER_REPORT 4096

/* A draft hashes so many events at a time, while their identities are still in the cache. */
#define EVENTS_PER_HASHING 32

struct _TgSink
{
  TgTrailBuilder *builder;
  TgSource *source;
  const TgImportOptions *options;
  const TgProgress *progress;
  const TgZone *zone; /* NULL if none was given. */
  char *stage;
  GString *subject_key;
  GString *details;
  TgFirstSpelling *first_spelling; /* NULL until it is asked for. */

  TgLocation location;
  gboolean awaits_outcome;
  gboolean follows_events; /* Earlier sources brought some. */

  /* A draft has these and a source of its own, and no builder. */
  TgBatch *batch;
  GArray *labels;
};

TgSink *
tg_sink_new (TgTrailBuilder *builder, TgSource *source, const TgImportOptions *options,
             const TgProgress *progress, GError **error)
{
  const TgTableRule *rule = tg_mapping_find_file_rule (options->mapping, source->path);
  const char *mapped_zone = tg_table_rule_get (rule, TG_RULE_TIMEZONE);
  const char *zone_name = mapped_zone != NULL ? mapped_zone : options->timezone;
  const TgZone *zone = zone_name != NULL ? tg_zone_lookup (zone_name, error) : NULL;
  TgSink *self;

  if (zone_name != NULL && zone == NULL)
    return NULL;

  self = g_new (TgSink, 1);
  *self = (TgSink){ .builder = builder,
                    .source = source,
                    .options = options,
                    .progress = progress,
                    .zone = zone,
                    .stage = tg_dup_for_user (N_ ("Reading %s"), source->path),
                    .subject_key = g_string_new (NULL),
                    .details = g_string_new (NULL) };
  if (options->keeps_repeats)
    tg_source_set_property (source, TG_PROPERTY_KEEPS_REPEATS, "yes");
  tg_source_set_property (source, TG_PROPERTY_GIVEN_ZONE, zone_name);
  tg_trail_builder_begin_source (builder, source);
  self->follows_events = tg_trail_builder_get_n_rows (builder) > 0;
  if (mapped_zone != NULL)
    tg_sink_use_rule (self, rule);
  return self;
}

void
tg_sink_free (TgSink *self)
{
  g_string_free (self->subject_key, TRUE);
  g_string_free (self->details, TRUE);
  g_clear_pointer (&self->first_spelling, tg_first_spelling_free);
  g_free (self->stage);
  if (self->batch != NULL)
    {
      tg_batch_free (self->batch);
      g_array_unref (self->labels);
      tg_source_unref (self->source);
    }
  g_free (self);
}

static gboolean
check_account (const TgSink *self, GError **error)
{
  g_autofree char *place = NULL;

  if (!self->awaits_outcome)
    return TRUE;
  place = tg_phrase_new (N_ ("line %lu"), (gulong) self->location.line);
  return tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, self->source->path, place,
                          _ ("Please report this fault in Trailglass."),
                          _ ("A record was neither stored nor rejected."));
}

gboolean
tg_sink_finish (TgSink *self, GError **error)
{
  const TgTimeDoubts doubts = tg_trail_builder_end_source (self->builder);

  if (doubts.undated > 0)
    tg_sink_note (self,
                  NN_ ("%s event has no readable time and is kept undated (line %lu).",
                       "%s events have no readable time and are kept undated (the first is "
                       "on line %lu).",
                       doubts.undated),
                  TG_COUNT (doubts.undated), (gulong) doubts.first_undated_line);
  if (doubts.zone_assumed > 0)
    tg_sink_note (self,
                  NN_ ("%s time has no time zone and was read as UTC.",
                       "%s times have no time zone and were read as UTC.", doubts.zone_assumed),
                  TG_COUNT (doubts.zone_assumed));
  if (doubts.hour_unclear > 0)
    tg_sink_note (self,
                  NN_ ("%s time falls in an hour that daylight saving repeats or skips.",
                       "%s times fall in an hour that daylight saving repeats or skips.",
                       doubts.hour_unclear),
                  TG_COUNT (doubts.hour_unclear));
  return check_account (self, error);
}

gboolean
tg_sink_pulse (TgSink *self, GError **error)
{
  return tg_progress_step (self->progress, self->stage, -1, error);
}

static gboolean
report (const TgSink *self, guint64 position, GError **error)
{
  const double fraction = MIN (1.0, (double) position / (double) MAX (1, self->source->size));

  return tg_trail_builder_check_capacity (self->builder, fraction, error)
         && tg_progress_step (self->progress, self->stage, fraction, error);
}

gboolean
tg_sink_begin_record (TgSink *self, const TgLocation *location, guint64 position, GError **error)
{
  if (!check_account (self, error))
    return FALSE;

  self->location = *location;
  self->awaits_outcome = TRUE;
  return self->source->records++ % RECORDS_PER_REPORT != 0 || self->batch != NULL
         || report (self, position, error);
}

static void
count_outcome (TgSink *self)
{
  self->source->split += !self->awaits_outcome;
  self->awaits_outcome = FALSE;
}

static void
add_site_to_subject (TgSink *self, TgEvent *event)
{
  const TgText site = event->text[TG_COLUMN_SITE];
  const TgText subject = event->text[TG_COLUMN_SUBJECT];

  if (site.length == 0 || subject.length == 0)
    return;
  g_string_truncate (self->subject_key, 0);
  g_string_append_len (self->subject_key, site.data, (gssize) site.length);
  g_string_append_c (self->subject_key, '/');
  g_string_append_len (self->subject_key, subject.data, (gssize) subject.length);
  event->text[TG_COLUMN_SUBJECT] = (TgText){ self->subject_key->str, self->subject_key->len };
}

static const char *
resolve (const TgSink *self, TgColumn column, TgText text)
{
  return self->options->aliases != NULL ? tg_aliases_resolve (self->options->aliases, column, text)
                                        : NULL;
}

TgText
tg_sink_resolve (const TgSink *self, const char *name, TgText text)
{
  TgColumn column = TG_N_COLUMNS;
  const char *key = self->options->aliases != NULL && name != NULL
                            && tg_column_parse (name, &column) && column < TG_N_TEXT_COLUMNS
                        ? resolve (self, column, text)
                        : NULL;

  return key != NULL ? tg_text (key) : text;
}

/* The spelling that the source had stays among the details. */
static void
replace_alias (TgSink *self, TgEvent *event, TgColumn column, TgColumn kind)
{
  const char *key = resolve (self, kind, event->text[column]);
  TgText *details = &event->text[TG_COLUMN_DETAILS];

  if (key == NULL)
    return;
  if (details->data != self->details->str)
    g_string_append_len (g_string_truncate (self->details, 0), details->data,
                         (gssize) details->length);
  g_string_append_printf (self->details, "%s%s as written: %.*s",
                          self->details->len > 0 ? "\n" : "", tg_column_get_name (column),
                          (int) event->text[column].length, event->text[column].data);
  *details = (TgText){ self->details->str, self->details->len };
  event->text[column] = tg_text (key);
}

static void
replace_aliases (TgSink *self, TgEvent *event)
{
  replace_alias (self, event, TG_COLUMN_SUBJECT, TG_COLUMN_SUBJECT);
  replace_alias (self, event, TG_COLUMN_USER, TG_COLUMN_USER);
  if (g_str_equal (tg_event_type_get_category (event->type), "AUTHORIZATION"))
    replace_alias (self, event, TG_COLUMN_ITEM, TG_COLUMN_USER);
}

static void
store (TgSink *self, const TgEvent *event)
{
  if (self->batch == NULL)
    {
      tg_trail_builder_add_event (self->builder, event, &self->location);
      return;
    }
  tg_batch_add_event (self->batch, event, &self->location);
  if (self->batch->length % EVENTS_PER_HASHING == 0)
    tg_batch_make_ids (self->batch);
}

static void
add_with_other_keys (TgSink *self, TgEvent event)
{
  if (self->first_spelling != NULL)
    event.identity = tg_first_spelling_apply (self->first_spelling, event.identity);
  replace_alias (self, &event, TG_COLUMN_SITE, TG_COLUMN_SITE);
  if (self->options->subjects_per_site)
    add_site_to_subject (self, &event);
  if (self->options->aliases != NULL)
    replace_aliases (self, &event);
  store (self, &event);
}

void
tg_sink_add_event (TgSink *self, const TgEvent *event)
{
  if (self->options->subjects_per_site || self->options->aliases != NULL
      || self->first_spelling != NULL)
    add_with_other_keys (self, *event);
  else
    store (self, event);
  count_outcome (self);
}

void
tg_sink_add_row (TgSink *self, TgDataset *dataset, const TgText *cells)
{
  tg_dataset_add_row (dataset, cells, self->location.line);
  self->source->rows++;
  count_outcome (self);
}

void
tg_sink_reject (TgSink *self, const char *reason_format, ...)
{
  TgMessage *reason;
  va_list args;

  va_start (args, reason_format);
  reason = tg_message_new_valist (reason_format, args);
  va_end (args);

  tg_source_add_rejection (self->source, &self->location, reason);
  self->source->rejected++;
  count_outcome (self);
}

void
tg_sink_set_time (TgSink *self, TgEvent *event, const TgParsedTime *parsed, const TgZone *zone)
{
  TgWallTime kind;

  event->flags &= ~(TG_FLAG_ZONE_GIVEN | TG_FLAG_ZONE_ASSUMED | TG_FLAG_HOUR_REPEATED
                    | TG_FLAG_HOUR_SKIPPED | TG_FLAG_DATE_ONLY);
  event->time = parsed != NULL ? parsed->time : TG_TIME_NONE;
  if (parsed == NULL || parsed->has_zone)
    return;

  if (zone == NULL)
    zone = self->zone;
  event->time = tg_zone_to_utc (zone, parsed->time, &kind);
  event->flags |= zone != NULL ? TG_FLAG_ZONE_GIVEN : TG_FLAG_ZONE_ASSUMED;
  if (!parsed->has_clock)
    event->flags |= TG_FLAG_DATE_ONLY;
  else if (kind != TG_WALL_TIME_UNIQUE)
    event->flags |= kind == TG_WALL_TIME_REPEATED ? TG_FLAG_HOUR_REPEATED : TG_FLAG_HOUR_SKIPPED;
}

TgDataset *
tg_sink_add_dataset (TgSink *self, const char *name, const char *label, const char *role)
{
  g_autoptr (TgDataset) dataset = tg_dataset_new (name, label, role);

  /* The builder's reference is the one that lasts. */
  tg_trail_builder_add_dataset (self->builder, dataset);
  return dataset;
}

static void
add_to_design (TgSink *self, const TgDesignEntry *entry)
{
  const char *kind = entry->kind == TG_DESIGN_SITE      ? "site"
                     : entry->kind == TG_DESIGN_SUBJECT ? "subject"
                     : entry->kind == TG_DESIGN_USER    ? "user"
                                                        : NULL;
  TgDesign *design = tg_trail_builder_get_design (self->builder);
  TgDesignEntry resolved = *entry;

  /* Our own ODM only names what its events use, and must not pass for the study's design. */
  if (self->follows_events && tg_source_is_own_odm (self->source)
      && (kind == NULL || tg_design_find (design, entry->kind, entry->key) != NULL))
    return;
  resolved.key = tg_sink_resolve (self, kind, tg_text (entry->key)).data;
  if (kind != NULL)
    resolved.parent = tg_sink_resolve (self, "site", tg_text (entry->parent)).data;
  tg_design_add (design, &resolved);
}

void
tg_sink_add_design (TgSink *self, const TgDesignEntry *entry)
{
  if (self->batch == NULL)
    add_to_design (self, entry);
  else
    g_array_append_vals (self->labels,
                         &(TgDesignEntry){ .kind = entry->kind,
                                           .key = g_strdup (entry->key),
                                           .label = g_strdup (entry->label) },
                         1);
}

void
tg_sink_use_rule (TgSink *self, const TgTableRule *rule)
{
  const char *zone = tg_table_rule_get (rule, TG_RULE_TIMEZONE);

  tg_source_set_property (self->source, TG_PROPERTY_RULE, rule->name);
  if (zone != NULL)
    tg_sink_note (self, N_ ("Read by a mapping, which takes times without a zone to be in %s."),
                  zone);
  else
    tg_sink_note (self, N_ ("Read by a mapping."));
}

void
tg_sink_note (TgSink *self, const char *format, ...)
{
  TgMessage *note;
  va_list args;

  va_start (args, format);
  note = tg_message_new_valist (format, args);
  va_end (args);

  tg_source_add_note (self->source, note);
}

TgFirstSpelling *
tg_sink_get_first_spelling (TgSink *self)
{
  if (self->first_spelling == NULL)
    self->first_spelling = tg_first_spelling_new ();
  return self->first_spelling;
}

TgSource *
tg_sink_get_source (TgSink *self)
{
  return self->source;
}

/* A first spelling has a buffer, which threads cannot share. */
gboolean
tg_sink_allows_drafts (const TgSink *self)
{
  return self->first_spelling == NULL;
}

static void
clear_label (gpointer entry)
{
  g_free ((char *) ((TgDesignEntry *) entry)->key);
  g_free ((char *) ((TgDesignEntry *) entry)->label);
}

TgSink *
tg_sink_new_draft (const TgSink *self)
{
  TgSink *draft = g_new (TgSink, 1);

  *draft = (TgSink){ .source = tg_source_new (self->source->path, NULL, 0, NULL),
                     .options = self->options,
                     .zone = self->zone,
                     .subject_key = g_string_new (NULL),
                     .details = g_string_new (NULL),
                     .batch = tg_batch_new (),
                     .labels = g_array_new (FALSE, FALSE, sizeof (TgDesignEntry)) };
  g_array_set_clear_func (draft->labels, clear_label);
  return draft;
}

void
tg_sink_empty_draft (TgSink *draft)
{
  g_autoptr (TgSource) used = draft->source;

  draft->source = tg_source_new (used->path, NULL, 0, NULL);
  draft->awaits_outcome = FALSE;
  tg_batch_empty (draft->batch);
  g_array_set_size (draft->labels, 0);
}

gboolean
tg_sink_draft_has_room (const TgSink *draft)
{
  return draft->source->rejected == 0 && !tg_batch_is_full (draft->batch);
}

const GArray *
tg_sink_get_draft_labels (const TgSink *draft)
{
  return draft->labels;
}

gboolean
tg_sink_can_adopt (const TgSink *self, const TgSink *draft)
{
  for (guint i = 0; i < draft->source->notes->len; i++)
    if (!tg_messages_contain (self->source->notes, draft->source->notes->items[i]))
      return FALSE;
  return draft->source->records == draft->batch->length && draft->source->split == 0;
}

gboolean
tg_sink_adopt (TgSink *self, TgSink *draft, TgSinkShift shift, guint64 position, GError **error)
{
  TgBatch *batch = draft->batch;

  for (guint i = 0, length = batch->length; i < length; i++)
    {
      batch->origins[TG_ORIGIN_LINE][i] += shift.lines;
      batch->origins[TG_ORIGIN_SEQUENCE][i] += shift.sequence;
    }
  self->source->records += batch->length;
  tg_trail_builder_add_batch (self->builder, batch);
  return check_account (self, error) && report (self, position, error);
}
