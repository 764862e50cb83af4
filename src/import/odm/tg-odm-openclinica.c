/* Each AuditLog is one event, and each note one row. The reason for a change is not in its log
 * entry but in a note, which names only its user and its day. */
#include "import/odm/tg-odm-openclinica.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-rows.h"

#define DAY_LENGTH (sizeof "2024-01-31" - 1)

typedef struct
{
  const TgXmlNode *node;
  guint64 number;
  const char *action;
  TgEventType type;
  gboolean is_first_entry;
  const TgXmlNode *reason_note;
} Entry;

static gboolean
is_named (const TgXmlNode *node, const char *name)
{
  return g_str_equal (node->name, name) && tg_xml_node_is_in (node, TG_OPENCLINICA_NAMESPACE);
}

gboolean
tg_openclinica_is_history (const TgXmlNode *node)
{
  return is_named (node, "AuditLogs") || is_named (node, "DiscrepancyNotes");
}

/* Versions differ in whether they put attributes in the namespace. */
static const char *
get (const TgXmlNode *node, const char *name)
{
  const char *value = tg_xml_node_get (node, name);

  return value != NULL ? value : tg_xml_node_get_in (node, TG_OPENCLINICA_NAMESPACE, name);
}

static gboolean
is_empty (const char *value)
{
  return value == NULL || *value == '\0';
}

/* 9502 for "AL_9502"; 0 if there is no number. */
static guint64
get_number (const TgXmlNode *node)
{
  const char *id = get (node, "ID");

  return id != NULL ? g_ascii_strtoull (id + strcspn (id, "0123456789"), NULL, 10) : 0;
}

static int
compare_numbers (const TgXmlNode *a, const TgXmlNode *b)
{
  guint64 number_a = get_number (a);
  guint64 number_b = get_number (b);

  return (number_a > number_b) - (number_a < number_b);
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  const Entry *first = a;
  const Entry *second = b;

  if (first->number != second->number)
    return first->number < second->number ? -1 : 1;
  return g_strcmp0 (get (first->node, "DateTimeStamp"), get (second->node, "DateTimeStamp"));
}

static int
compare_latest_first (gconstpointer a, gconstpointer b)
{
  return compare_numbers (*(const TgXmlNode *const *) b, *(const TgXmlNode *const *) a);
}

/* An unknown action that changes an item counts as a change, so that none is missed. */
static TgEventType
find_type (TgOdmImport *import, const TgXmlNode *log, const char *action, gboolean is_on_item)
{
  const char *old_value = get (log, "OldValue");
  const char *new_value = get (log, "NewValue");
  TgEventType type = TG_EVENT_OTHER;

  if (!tg_vocabulary_find_type (import->openclinica, action, new_value, &type))
    {
      tg_odm_import_note_unknown_action (import, action);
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
      const char *action =
          get (log, "AuditType") != NULL ? get (log, "AuditType") : get (log, "Type");
      Entry entry = { .node = log,
                      .number = get_number (log),
                      .action = action != NULL ? action : "" };

      entry.type = find_type (import, log, entry.action, tg_odm_is_item (logs->parent));
      entry.is_first_entry = tg_vocabulary_lists (import->openclinica, "first-entry-marks",
                                                  get (log, "ReasonForChange"));
      g_array_append_val (entries, entry);
    }
}

static const char *
get_stated_reason (const Entry *entry)
{
  const char *reason = get (entry->node, "ReasonForChange");

  return entry->is_first_entry || tg_odm_is_blank (reason) ? NULL : reason;
}

static char *
dup_trimmed (const char *text)
{
  return g_strstrip (g_strdup (text != NULL ? text : ""));
}

static char *
dup_note_user (const TgXmlNode *note)
{
  const TgXmlNode *reference = tg_odm_find (note, "UserRef");

  return dup_trimmed (
      get (reference != NULL ? reference : tg_xml_node_find (note, "UserRef"), "UserOID"));
}

static char *
dup_note_text (const TgOdmImport *import, const TgXmlNode *note)
{
  g_autofree char *summary = dup_trimmed (tg_xml_node_find_text (note, "Description"));
  g_autofree char *detail = dup_trimmed (tg_xml_node_find_text (note, "DetailedNote"));

  if (*detail == '\0' || g_str_equal (summary, detail)
      || tg_vocabulary_lists (import->openclinica, "note-prompts", detail))
    return g_steal_pointer (&summary);
  return *summary == '\0' ? g_steal_pointer (&detail) : g_strconcat (summary, " – ", detail, NULL);
}

static void
add_note_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *thread,
              const TgXmlNode *note)
{
  g_autofree char *user = dup_note_user (note);
  g_autofree char *text = dup_note_text (import, note);
  TgOdmNote row = {
    .id = get (note, "ID"),
    .type = get (thread, "NoteType"),
    .status = get (note, "Status"),
    .user = user,
    .date = get (note, note == thread ? "DateUpdated" : "DateCreated"),
    .text = text,
  };

  tg_odm_add_note_row (import, place, note, &row);
}

static void
read_thread (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *thread,
             GPtrArray *reason_notes)
{
  gboolean gives_reasons =
      tg_vocabulary_lists (import->openclinica, "reason-note-types", get (thread, "NoteType"));

  if (tg_xml_node_find (thread, "ChildNote") == NULL)
    add_note_row (import, place, thread, thread);
  TG_XML_FOR_EACH_CHILD (note, thread)
    {
      if (!is_named (note, "ChildNote"))
        continue;
      add_note_row (import, place, thread, note);
      if (gives_reasons)
        g_ptr_array_add (reason_notes, (gpointer) note);
    }
}

static gboolean
may_explain (const TgXmlNode *note, const Entry *entry)
{
  g_autofree char *note_user = dup_note_user (note);
  g_autofree char *entry_user = dup_trimmed (get (entry->node, "UserID"));
  const char *day = get (note, "DateCreated");
  const char *stamp = get (entry->node, "DateTimeStamp");

  return tg_event_type_is_value (entry->type) && entry->reason_note == NULL && day != NULL
         && stamp != NULL && strncmp (day, stamp, DAY_LENGTH) == 0
         && g_str_equal (note_user, entry_user);
}

/* A reason is demanded only once a form is complete, so where a user's changes of one day outnumber
 * the notes, the notes belong to the last of them. */
static void
match_reason_notes (GArray *entries, GPtrArray *notes)
{
  g_ptr_array_sort (notes, compare_latest_first);
  for (guint i = 0; i < notes->len; i++)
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
  g_autofree char *key = dup_trimmed (get (log, "UserID"));
  TgDesignEntry user = {
    .kind = TG_DESIGN_USER, .key = key, .label = get (log, "Name"), .name = get (log, "UserName")
  };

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
  tg_sink_note (event->import->sink, "%s",
                _ ("This export has no discrepancy notes, where OpenClinica keeps the reasons for "
                   "changes. To check reasons, ask for an export that includes them."));
}

static void
store_entry (TgOdmImport *import, const TgOdmPlace *place, const Entry *entry)
{
  const TgXmlNode *log = entry->node;
  const char *reason = get_stated_reason (entry);
  g_autofree char *noted_reason = dup_note_text (import, entry->reason_note);
  TgLocation location = log->location;
  g_auto (TgOdmEvent) event;

  /* Without the form and site, which change when data moves to another version or site. */
  tg_odm_event_init (&event, import, place, "openclinica/1");
  tg_odm_event_identify (&event, place->keys[TG_COLUMN_SUBJECT]);
  tg_odm_event_identify (&event, place->keys[TG_COLUMN_ITEM]);
  tg_odm_event_identify (&event, get (log, "ID"));
  tg_odm_event_identify (&event, get (log, "OldValue"));
  tg_odm_event_identify (&event, get (log, "NewValue"));
  tg_odm_event_set_author (&event, log, get (log, "UserID"), get (log, "DateTimeStamp"));

  event.event.type = entry->type;
  if (entry->number > 0)
    {
      event.event.sequence = entry->number;
      event.event.flags |= TG_FLAG_FILE_SEQUENCE | TG_FLAG_AUDIT_NUMBER;
    }
  if (import->system == NULL)
    tg_odm_event_set (&event, TG_COLUMN_SYSTEM, "OpenClinica");
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, entry->action);
  tg_odm_event_set (&event, TG_COLUMN_OLD_VALUE, get (log, "OldValue"));
  tg_odm_event_set (&event, TG_COLUMN_NEW_VALUE, get (log, "NewValue"));
  tg_odm_event_set (&event, TG_COLUMN_REASON, reason != NULL ? reason : noted_reason);
  tg_odm_event_set (&event, TG_COLUMN_REFERENCE, get (entry->reason_note, "ID"));
  tg_odm_event_add_detail (&event, "ID", get (log, "ID"));
  tg_odm_event_add_detail (&event, "ValueType", get (log, "ValueType"));
  if (entry->is_first_entry)
    tg_odm_event_add_detail (&event, "ReasonForChange", get (log, "ReasonForChange"));
  flag_if_reason_withheld (&event);

  /* The whole item is quoted, so that the note is seen with the entry it was matched to. */
  if (entry->reason_note != NULL)
    {
      tg_odm_event_add_detail (&event, "Note matched by user and day",
                               get (entry->reason_note, "ID"));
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
        return tg_text_equal (tg_text (get (entry->node, "NewValue")),
                              tg_text (tg_xml_node_get (entity, "Value")));
    }
  return FALSE;
}

gboolean
tg_openclinica_read_history (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *entity)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_autoptr (GPtrArray) reason_notes = g_ptr_array_new ();

  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (is_named (child, "AuditLogs"))
        add_entries (import, child, entries);
      else if (is_named (child, "DiscrepancyNotes"))
        TG_XML_FOR_EACH_CHILD (thread, child)
          {
            read_thread (import, place, thread, reason_notes);
          }
    }
  g_array_sort (entries, compare_entries);
  match_reason_notes (entries, reason_notes);
  for (guint i = 0; i < entries->len; i++)
    store_entry (import, place, &g_array_index (entries, Entry, i));
  return ends_in_present_value (entries, entity);
}
