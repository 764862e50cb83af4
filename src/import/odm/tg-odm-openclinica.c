/* Each AuditLog is one event. The reason for a change is not in its log
 * entry but in a note, which names only its user and its day. */
#include "import/odm/tg-odm-openclinica.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-openclinica-notes.h"

typedef struct
{
  const TgXmlNode *node;
  guint64 number;
  const char *action;
  TgEventType type;
  gboolean is_unknown;
  gboolean is_first_entry;
  const TgXmlNode *reason_note;
} Entry;

gboolean
tg_openclinica_is_history (const TgXmlNode *node)
{
  return tg_openclinica_is (node, "AuditLogs") || tg_openclinica_is (node, "DiscrepancyNotes");
}

static gboolean
is_empty (const char *value)
{
  return value == NULL || *value == '\0';
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  const Entry *first = a;
  const Entry *second = b;

  if (first->number != second->number)
    return first->number < second->number ? -1 : 1;
  return g_strcmp0 (tg_openclinica_get (first->node, "DateTimeStamp"),
                    tg_openclinica_get (second->node, "DateTimeStamp"));
}

/* An unknown action that changes an item counts as a change, so that none is missed. */
static TgEventType
find_type (const TgOdmImport *import, Entry *entry, gboolean is_on_item)
{
  const char *old_value = tg_openclinica_get (entry->node, "OldValue");
  const char *new_value = tg_openclinica_get (entry->node, "NewValue");
  TgEventType type = TG_EVENT_OTHER;

  if (!tg_vocabulary_find_type (import->openclinica, entry->action, new_value, &type))
    {
      entry->is_unknown = TRUE;
      if (is_on_item && g_strcmp0 (old_value, new_value) != 0)
        type = TG_EVENT_ITEM_VALUE_ENTERED;
    }
  if (type != TG_EVENT_ITEM_VALUE_ENTERED || is_empty (old_value))
    return type;
  return is_empty (new_value) ? TG_EVENT_ITEM_VALUE_DELETED : TG_EVENT_ITEM_VALUE_MODIFIED;
}

static void
add_entries (TgOdmImport *import, const TgXmlNode *logs, GArray *entries)
{
  TG_XML_FOR_EACH_CHILD (log, logs)
    {
      const char *action = tg_openclinica_get (log, "AuditType") != NULL
                               ? tg_openclinica_get (log, "AuditType")
                               : tg_openclinica_get (log, "Type");
      Entry entry = { .node = log,
                      .number = tg_openclinica_get_number (log),
                      .action = action != NULL ? action : "" };

      entry.type = find_type (import, &entry, tg_odm_is_item (logs->parent));
      entry.is_first_entry = tg_vocabulary_lists (import->openclinica, "first-entry-marks",
                                                  tg_openclinica_get (log, "ReasonForChange"));
      g_array_append_val (entries, entry);
    }
}

static const char *
get_stated_reason (const Entry *entry)
{
  const char *reason = tg_openclinica_get (entry->node, "ReasonForChange");

  return entry->is_first_entry || tg_odm_is_blank (reason) ? NULL : reason;
}

static gboolean
may_explain (const TgXmlNode *note, const Entry *entry)
{
  g_autofree char *note_user = tg_openclinica_dup_note_user (note);
  g_autofree char *entry_user = tg_odm_dup_trimmed (tg_openclinica_get (entry->node, "UserID"));
  const char *day = tg_openclinica_get (note, "DateCreated");
  const char *stamp = tg_openclinica_get (entry->node, "DateTimeStamp");

  return tg_event_type_is_value (entry->type) && entry->reason_note == NULL && day != NULL
         && stamp != NULL && strncmp (day, stamp, TG_OPENCLINICA_DAY_LENGTH) == 0
         && g_str_equal (note_user, entry_user);
}

/* A reason is demanded only once a form is complete, so where a user's changes of one day outnumber
 * the notes, the notes belong to the last of them. */
static void
match_reason_notes (GArray *entries, GPtrArray *notes)
{
  g_ptr_array_sort (notes, tg_openclinica_compare_notes);
  for (guint i = notes->len; i-- > 0;)
    for (guint j = entries->len; j-- > 0;)
      if (may_explain (notes->pdata[i], &g_array_index (entries, Entry, j)))
        {
          g_array_index (entries, Entry, j).reason_note = notes->pdata[i];
          break;
        }
}

static void
read_user_name (TgOdmImport *import, const TgXmlNode *log)
{
  g_autofree char *key = tg_odm_dup_trimmed (tg_openclinica_get (log, "UserID"));
  TgDesignEntry user = { .kind = TG_DESIGN_USER,
                         .key = key,
                         .label = tg_openclinica_get (log, "Name"),
                         .name = tg_openclinica_get (log, "UserName") };

  if (*key != '\0' && !tg_odm_is_blank (user.label))
    tg_sink_add_design (import->sink, &user);
}

static void
flag_if_reason_withheld (TgOdmEvent *event)
{
  if (event->import->has_discrepancy_notes || !tg_event_type_is_change (event->event.type)
      || event->event.text[TG_COLUMN_REASON].length > 0)
    return;
  event->event.flags |= TG_FLAG_NO_REASON_FIELD;
  tg_sink_note (event->import->sink,
                N_ ("This export has no discrepancy notes, where OpenClinica keeps the reasons for "
                    "changes. To check reasons, ask for an export that includes them."));
}

static void
store_entry (TgOdmImport *import, const TgOdmPlace *place, const Entry *entry)
{
  const TgXmlNode *log = entry->node;
  const char *reason = get_stated_reason (entry);
  g_autofree char *noted_reason = tg_openclinica_dup_note_text (import, entry->reason_note);
  TgLocation location = log->location;
  g_auto (TgOdmEvent) event;

  /* Without the form and site, which change when data moves to another version or site. */
  tg_odm_event_init (&event, import, place, "openclinica/1");
  tg_odm_event_identify (&event, place->keys[TG_COLUMN_SUBJECT]);
  tg_odm_event_identify (&event, place->keys[TG_COLUMN_ITEM]);
  tg_odm_event_identify (&event, tg_openclinica_get (log, "ID"));
  tg_odm_event_identify (&event, tg_openclinica_get (log, "OldValue"));
  tg_odm_event_identify (&event, tg_openclinica_get (log, "NewValue"));
  tg_odm_event_set_author (&event, log, tg_openclinica_get (log, "UserID"),
                           tg_openclinica_get (log, "DateTimeStamp"));

  event.event.type = entry->type;
  if (entry->is_unknown)
    tg_odm_event_mark_unknown (&event, entry->action);
  if (entry->number > 0)
    {
      event.event.sequence = entry->number;
      event.event.flags |= TG_FLAG_FILE_SEQUENCE | TG_FLAG_AUDIT_NUMBER;
    }
  if (import->system == NULL)
    tg_odm_event_set (&event, TG_COLUMN_SYSTEM, "OpenClinica");
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, entry->action);
  tg_odm_event_set (&event, TG_COLUMN_OLD_VALUE, tg_openclinica_get (log, "OldValue"));
  tg_odm_event_set (&event, TG_COLUMN_NEW_VALUE, tg_openclinica_get (log, "NewValue"));
  tg_odm_event_set (&event, TG_COLUMN_REASON, reason != NULL ? reason : noted_reason);
  tg_odm_event_set (&event, TG_COLUMN_REFERENCE, tg_openclinica_get (entry->reason_note, "ID"));
  tg_odm_event_add_detail (&event, "ID", tg_openclinica_get (log, "ID"));
  tg_odm_event_add_detail (&event, "ValueType", tg_openclinica_get (log, "ValueType"));
  if (entry->is_first_entry)
    tg_odm_event_add_detail (&event, "ReasonForChange",
                             tg_openclinica_get (log, "ReasonForChange"));
  flag_if_reason_withheld (&event);

  /* The whole item is quoted, so that the note is seen with the entry it was matched to. */
  if (entry->reason_note != NULL)
    {
      tg_odm_event_add_detail (&event, "Note matched by user and day",
                               tg_openclinica_get (entry->reason_note, "ID"));
      location.offset = log->parent->parent->location.offset;
      location.length = log->parent->parent->location.length;
    }
  tg_odm_event_store (&event, &location);
  read_user_name (import, log);
}

static gboolean
ends_in_present_value (const GArray *entries, const TgXmlNode *entity)
{
  for (guint i = entries->len; i-- > 0;)
    {
      const Entry *entry = &g_array_index (entries, Entry, i);

      if (tg_event_type_is_value (entry->type))
        return tg_text_equal (tg_text (tg_openclinica_get (entry->node, "NewValue")),
                              tg_text (tg_xml_node_get (entity, "Value")));
    }
  return FALSE;
}

static const char *
find_first_entry_stamp (const GArray *entries)
{
  const Entry *first = entries->len > 0 ? &g_array_index (entries, Entry, 0) : NULL;

  return first != NULL && first->type == TG_EVENT_ITEM_VALUE_ENTERED
             ? tg_openclinica_get (first->node, "DateTimeStamp")
             : NULL;
}

gboolean
tg_openclinica_read_history (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *entity)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_autoptr (GPtrArray) reason_notes = g_ptr_array_new ();

  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (tg_openclinica_is (child, "AuditLogs"))
        add_entries (import, child, entries);
    }
  g_array_sort (entries, compare_entries);
  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (tg_openclinica_is (child, "DiscrepancyNotes"))
        TG_XML_FOR_EACH_CHILD (thread, child)
          {
            tg_openclinica_read_thread (import, place, thread, find_first_entry_stamp (entries),
                                        reason_notes);
          }
    }
  match_reason_notes (entries, reason_notes);
  for (guint i = 0; i < entries->len; i++)
    store_entry (import, place, &g_array_index (entries, Entry, i));
  return ends_in_present_value (entries, entity);
}
