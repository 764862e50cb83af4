/* Each event is one SubjectData, with an AuditRecord on the element that it concerns. Whatever ODM
 * cannot say, or cannot say exactly, goes beside it in an Annotation, as a JSON object by column.
 * import/odm/tg-odm-trailglass.c reads that back. The standard elements alone give every value. */
#include "report/export/tg-odm-export.h"

#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "report/export/tg-odm-implied.h"
#include "report/export/tg-odm-metadata.h"
#include "table/tg-table-write.h"

#include <stdbool.h>

typedef struct
{
  const TgTrail *trail;
  const TgEvents *events;
  const TgOdmMetadata *metadata;
  TgXmlWriter *xml;
  TgRow row;
  const char *said[TG_N_TEXT_COLUMNS]; /* Of the row, in ODM's own terms. */
} Writer;

/* Every row in time order, except that a field's events follow its history where the source's own
 * order outranks a wrong clock: a reader of ODM goes by the order in the file. */
static TgRow *
order_by_history (const TgTrail *trail)
{
  const TgFields *fields = tg_trail_get_fields (trail);
  TgRow *order = g_new (TgRow, tg_trail_get_n_rows (trail));
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (guint field = 0; field < fields->n_fields; field++)
    {
      const TgRow *history = fields->rows + fields->starts[field];

      g_array_append_vals (g_array_set_size (places, 0), history,
                           fields->starts[field + 1] - fields->starts[field]);
      g_array_sort (places, tg_row_compare);
      for (guint i = 0; i < places->len; i++)
        order[g_array_index (places, TgRow, i)] = history[i];
    }
  return order;
}

GArray *
tg_odm_export_arrange (const TgTrail *trail, const GArray *rows, TgMessages *notes)
{
  const TgEvents *events = tg_trail_get_events (trail);
  g_autofree TgRow *order = order_by_history (trail);
  g_autofree bool *is_kept = g_new0 (bool, events->n_rows);
  GArray *arranged = g_array_new (FALSE, FALSE, sizeof (TgRow));
  guint n_undated = 0, n_apart = 0;

  for (guint i = 0; i < rows->len; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);

      if (events->times[row] == TG_TIME_NONE)
        n_undated++;
      else if (tg_events_get_code (events, row, TG_COLUMN_SUBJECT) == TG_CODE_NULL
               && !tg_event_type_is_value (tg_events_get_type (events, row)))
        n_apart++;
      else
        is_kept[row] = true;
    }
  for (guint i = 0; i < events->n_rows; i++)
    if (is_kept[order[i]])
      g_array_append_val (arranged, order[i]);

  if (n_apart > 0)
    tg_messages_add (notes,
                     NN_ ("%u event that concerns no subject, such as a login, is left out.",
                          "%u events that concern no subject, such as logins, are left out.",
                          n_apart),
                     n_apart);
  if (n_undated > 0)
    tg_messages_add (notes,
                     NN_ ("%u undated event is left out, as ODM requires a time.",
                          "%u undated events are left out, as ODM requires a time.", n_undated),
                     n_undated);
  return arranged;
}

static const char *
say_text (Writer *self, TgColumn column)
{
  return self->said[column] = tg_trail_get_text (self->trail, self->row, column);
}

static const char *
say_oid (Writer *self, TgColumn column)
{
  return self->said[column] = tg_odm_metadata_get_oid (self->metadata, self->row, column);
}

/* Whether a reader that trims text, and gets only what XML can hold, would have it right. */
static gboolean
is_said_exactly (const Writer *self, TgColumn column, const char *text)
{
  g_autofree char *mended = text != NULL ? tg_xml_dup_mended (text) : NULL;

  return g_strcmp0 (self->said[column], text) == 0 && mended == NULL
         && (text == NULL || tg_text_trim (tg_text (text)).length == strlen (text));
}

static void
add_unless_usual (const Writer *self, JsonObject *rest, TgColumn column, const char *usual)
{
  g_autofree char *text = tg_trail_dup_cell (self->trail, self->row, column);

  if (text != NULL && g_strcmp0 (text, usual) != 0)
    json_object_set_string_member (rest, tg_column_get_name (column), text);
}

static char *
dup_rest (const Writer *self)
{
  g_autoptr (JsonObject) rest = json_object_new ();
  g_autofree char *line = NULL;
  GString *escaped;

  add_unless_usual (self, rest, TG_COLUMN_TYPE, NULL);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      const char *text = tg_trail_get_text (self->trail, self->row, column);

      if (!is_said_exactly (self, column, text))
        json_object_set_string_member (rest, tg_column_get_name (column), text);
    }
  add_unless_usual (self, rest, TG_COLUMN_SUBJECT_LABEL, self->said[TG_COLUMN_SUBJECT]);
  add_unless_usual (self, rest, TG_COLUMN_TIME_BASIS, "stated");
  add_unless_usual (self, rest, TG_COLUMN_OLD_VALUE_ORIGIN, "stated");
  if ((tg_events_get_flags (self->events, self->row) & TG_FLAG_NESTED_GROUP) != 0)
    json_object_set_string_member (rest, "nested", "yes");

  /* JSON takes these two characters as they are, but XML does not. */
  line = tg_json_to_line (rest);
  escaped = g_string_new (line);
  g_string_replace (escaped, "\xef\xbf\xbe", "\\ufffe", 0);
  g_string_replace (escaped, "\xef\xbf\xbf", "\\uffff", 0);
  return g_string_free (escaped, FALSE);
}

static void
write_audit_record (Writer *self, TgRow row)
{
  g_autofree char *time = tg_time_to_string (self->events->times[row]);
  g_autofree char *id = tg_trail_dup_cell (self->trail, row, TG_COLUMN_ID);
  const char *user = tg_odm_metadata_get_oid (self->metadata, row, TG_COLUMN_USER);
  const char *reason = tg_trail_get_text (self->trail, row, TG_COLUMN_REASON);

  self->said[TG_COLUMN_USER] = user;
  self->said[TG_COLUMN_REASON] = reason;
  tg_xml_writer_open (self->xml, "AuditRecord", NULL);
  tg_xml_writer_add (self->xml, "UserRef", NULL, "UserOID", user, NULL);
  tg_xml_writer_add (self->xml, "LocationRef", NULL, "LocationOID",
                     tg_odm_metadata_get_oid (self->metadata, row, TG_COLUMN_SITE), NULL);
  tg_xml_writer_add (self->xml, "DateTimeStamp", time, NULL);
  if (reason != NULL)
    tg_xml_writer_add (self->xml, "ReasonForChange", reason, NULL);
  tg_xml_writer_add (self->xml, "SourceID", id, NULL);
  tg_xml_writer_close (self->xml);
}

static void
write_unit (Writer *self, TgColumn column)
{
  if (tg_events_get_code (self->events, self->row, column) != TG_CODE_NULL)
    tg_xml_writer_add (self->xml, "MeasurementUnitRef", NULL, "MeasurementUnitOID",
                       say_oid (self, column), NULL);
}

/* Ends the elements down to @depth with an annotation. Takes @comment. */
static void
close_levels (const Writer *self, TgLevel depth, char *comment)
{
  tg_xml_writer_open (self->xml, "Annotation", "SeqNum", "1", NULL);
  tg_xml_writer_add (self->xml, "Comment", comment, NULL);
  tg_xml_writer_close (self->xml);
  for (TgLevel level = TG_LEVEL_SUBJECT; level <= depth; level++)
    tg_xml_writer_close (self->xml);
  g_free (comment);
}

/* Upsert holds whether or not the receiver has what came before, which a filter may have cut. */
static const char *
get_transaction (TgEventType type, TgLevel level, TgLevel depth)
{
  if (type == TG_EVENT_ITEM_VALUE_MODIFIED && level == depth)
    return "Update";
  if (level == depth && (type == TG_EVENT_ITEM_VALUE_DELETED || type == TG_EVENT_RECORD_DELETED))
    return "Remove";
  return tg_event_type_is_value (type) || type == TG_EVENT_SUBJECT_CREATED ? "Upsert" : "Context";
}

static void
open_level (Writer *self, TgLevel level, const char *transaction, TgColumn value_column)
{
  const TgOdmLevel *at = &tg_odm_levels[level];
  const char *key = level == TG_LEVEL_SUBJECT ? say_text (self, at->key) : say_oid (self, at->key);
  const gboolean writes = level == TG_LEVEL_ITEM && *transaction == 'U';
  const char *value = writes ? say_text (self, value_column) : NULL;

  if (key == NULL)
    key = self->said[at->key] = TG_ODM_NO_KEY;
  tg_xml_writer_open (self->xml, at->element, at->key_attribute, key,
                      at->repeat_attribute != NULL ? at->repeat_attribute : "Value",
                      at->repeat_attribute != NULL ? say_text (self, at->repeat) : value, "IsNull",
                      writes && value == NULL ? "Yes" : NULL, "TransactionType", transaction, NULL);
}

static void
write_event (Writer *self)
{
  const TgLevel depth = tg_odm_get_depth (self->events, self->row);
  const TgEventType type = tg_events_get_type (self->events, self->row);

  for (TgLevel level = TG_LEVEL_SUBJECT; level <= depth; level++)
    {
      open_level (self, level, get_transaction (type, level, depth), TG_COLUMN_NEW_VALUE);
      if (level == depth)
        write_audit_record (self, self->row);

      /* A stand-in would move the subject from its site. */
      if (level == TG_LEVEL_SUBJECT
          && tg_events_get_code (self->events, self->row, TG_COLUMN_SITE) != TG_CODE_NULL)
        tg_xml_writer_add (self->xml, "SiteRef", NULL, "LocationOID",
                           say_oid (self, TG_COLUMN_SITE), NULL);
    }
  if (tg_event_type_is_value (type) && type != TG_EVENT_ITEM_VALUE_DELETED)
    write_unit (self, TG_COLUMN_UNIT);
  close_levels (self, depth, dup_rest (self));
}

static void
write_implied (Writer *self, const TgOdmImplied *implied)
{
  const TgColumn column = tg_value_get_column (implied->value);
  g_autofree char *id = tg_trail_dup_cell (self->trail, implied->cause, TG_COLUMN_ID);

  for (TgLevel level = TG_LEVEL_SUBJECT; level <= TG_LEVEL_ITEM; level++)
    open_level (self, level, implied->is_removed && level == TG_LEVEL_ITEM ? "Remove" : "Upsert",
                column);
  write_audit_record (self, implied->cause);
  if (!implied->is_removed)
    write_unit (self, tg_column_get_unit (column));
  close_levels (self, TG_LEVEL_ITEM, g_strdup_printf ("{\"implied_by\":\"%s\"}", id));
}

/* Begins a ClinicalData if the row's version is not that of the row before. */
static void
move_to (Writer *self, TgRow row)
{
  const char *version_before = self->said[TG_COLUMN_METADATA_VERSION];

  self->row = row;
  memset (self->said, 0, sizeof self->said);
  say_oid (self, TG_COLUMN_STUDY);
  if (say_oid (self, TG_COLUMN_METADATA_VERSION) == version_before)
    return;
  if (version_before != NULL)
    tg_xml_writer_close (self->xml);
  tg_xml_writer_open (self->xml, "ClinicalData", "StudyOID", self->said[TG_COLUMN_STUDY],
                      "MetaDataVersionOID", self->said[TG_COLUMN_METADATA_VERSION], NULL);
}

gboolean
tg_odm_export_write (const TgTrail *trail, const GArray *rows, const char *description,
                     GOutputStream *stream, const TgProgress *progress, GError **error)
{
  g_autoptr (TgOdmMetadata) metadata = tg_odm_metadata_new (trail, rows);
  g_autoptr (GHashTable) implied = tg_odm_find_implied (trail, rows);
  g_autoptr (TgXmlWriter) xml = tg_xml_writer_new (stream);
  g_autofree char *file_oid = g_uuid_string_random ();
  g_autofree char *now = tg_time_to_string (g_get_real_time ());
  Writer self = {
    .trail = trail, .events = tg_trail_get_events (trail), .metadata = metadata, .xml = xml
  };

  tg_xml_writer_open (xml, "ODM", "xmlns", "http://www.cdisc.org/ns/odm/v1.3", "ODMVersion",
                      "1.3.2", "FileType", "Transactional", "FileOID", file_oid, "CreationDateTime",
                      now, "SourceSystem", "Trailglass", "SourceSystemVersion", TG_VERSION,
                      "Description", description, NULL);
  tg_odm_metadata_write (metadata, xml);
  for (guint i = 0; i < rows->len && !tg_xml_writer_has_failed (xml); i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);
      const GArray *following = g_hash_table_lookup (implied, GUINT_TO_POINTER (row));

      if (!tg_export_step (progress, i, rows->len, error))
        return FALSE;
      move_to (&self, row);
      write_event (&self);
      for (guint j = 0; following != NULL && j < following->len; j++)
        {
          const TgOdmImplied *next = &g_array_index (following, TgOdmImplied, j);

          move_to (&self, next->value.row);
          write_implied (&self, next);
        }
    }
  return tg_xml_writer_finish (xml, error);
}
