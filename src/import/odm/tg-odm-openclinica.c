/* Each AuditLog is an event. The reason for a change is not in its log entry but
 * in a note, which names only its user and its day. */
#include "import/odm/tg-odm-openclinica.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-openclinica-design.h"
#include "import/odm/tg-odm-openclinica-notes.h"
#include "import/odm/tg-odm-openclinica-subject.h"
#include "import/vendors/tg-openclinica.h"

typedef struct
{
  const TgXmlNode *node;
  guint64 number;
  TgOpenClinicaEntry written;
  TgOpenClinicaMeaning meaning;
  gboolean is_first_entry;
  const TgXmlNode *reason_note;
} Entry;

gboolean
tg_openclinica_is_history (const TgXmlNode *node)
{
  return tg_openclinica_is (node, "AuditLogs") || tg_openclinica_is (node, "DiscrepancyNotes");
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

static void
add_entries (TgOdmImport *import, const TgXmlNode *logs, GArray *entries)
{
  TG_XML_FOR_EACH_CHILD (log, logs)
    {
      Entry entry = {
        .node = log,
        .number = tg_openclinica_get_number (log),
        .written = { .action = tg_openclinica_get_action (log),
                     .value_type = tg_openclinica_get (log, "ValueType"),
                     .old_value = tg_openclinica_get (log, "OldValue"),
                     .new_value = tg_openclinica_get (log, "NewValue"),
                     .is_on_item = tg_odm_is_item (logs->parent) },
      };

      entry.meaning = tg_openclinica_interpret (import->openclinica, &entry.written);
      entry.is_first_entry = tg_vocabulary_lists (import->openclinica, "first-entry-marks",
                                                  tg_openclinica_get (log, "ReasonForChange"));
      g_array_append_val (entries, entry);
    }
}

static const char *
get_stated_reason (const Entry *entry)
{
  const char *reason = tg_openclinica_get (entry->node, "ReasonForChange");

  return entry->is_first_entry || tg_string_is_blank (reason) ? NULL : reason;
}

static gboolean
may_explain (const TgXmlNode *note, const Entry *entry)
{
  g_autofree char *note_user = tg_openclinica_dup_note_user (note);
  g_autofree char *entry_user = tg_odm_dup_trimmed (tg_openclinica_get (entry->node, "UserID"));
  const char *day = tg_openclinica_get (note, "DateCreated");
  const char *stamp = tg_openclinica_get (entry->node, "DateTimeStamp");

  return tg_event_type_is_value (entry->meaning.type) && entry->reason_note == NULL && day != NULL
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

  /* No account has this number: it is written where the database recorded none. */
  if (tg_string_is_blank (user.label) && g_str_equal (key, "USR_0"))
    user.label = "Unnamed user";
  if (*key != '\0' && !tg_string_is_blank (user.label))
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

/* A status that was put into words stays among the details as it was written. */
static void
set_value (TgOdmEvent *event, TgColumn column, const char *name, const char *written,
           const char *meant)
{
  tg_odm_event_set (event, column, meant);
  if (g_strcmp0 (written, meant) != 0)
    tg_odm_event_add_detail (event, name, written);
}

static void
store_entry (TgOdmImport *import, const TgOdmPlace *place, const Entry *entry, TgEventType type)
{
  const char *stamp = tg_openclinica_get (entry->node, "DateTimeStamp");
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
  tg_odm_event_identify (&event, entry->written.old_value);
  tg_odm_event_identify (&event, entry->written.new_value);
  tg_odm_event_set_author (&event, log, tg_openclinica_get (log, "UserID"), stamp);
  if (type != entry->meaning.type)
    tg_odm_event_identify (&event, "implied");

  event.event.type = type;
  tg_odm_event_set (&event, TG_COLUMN_SITE, tg_openclinica_get_site_at (import, place, stamp));
  if (type == TG_EVENT_SUBJECT_GROUP_ASSIGNED)
    {
      tg_odm_event_set (&event, TG_COLUMN_ITEM, TG_OPENCLINICA_GROUP_ITEM);
      tg_sink_add_design (import->sink, &(TgDesignEntry){ .kind = TG_DESIGN_ITEM,
                                                          .key = TG_OPENCLINICA_GROUP_ITEM,
                                                          .label = "Subject group" });
    }
  if (!entry->meaning.is_known)
    tg_odm_event_mark_unknown (&event, entry->written.action);
  if (entry->number > 0)
    {
      event.event.sequence = entry->number;
      event.event.flags |= TG_FLAG_FILE_SEQUENCE | TG_FLAG_AUDIT_NUMBER;
    }
  if (import->system == NULL)
    tg_odm_event_set (&event, TG_COLUMN_SYSTEM, "OpenClinica");
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, entry->written.action);
  set_value (&event, TG_COLUMN_OLD_VALUE, "OldValue", entry->written.old_value,
             entry->meaning.old_value);
  set_value (&event, TG_COLUMN_NEW_VALUE, "NewValue", entry->written.new_value,
             entry->meaning.new_value);
  tg_odm_event_set (&event, TG_COLUMN_REASON, reason != NULL ? reason : noted_reason);
  tg_odm_event_set (&event, TG_COLUMN_REFERENCE, tg_openclinica_get (entry->reason_note, "ID"));
  tg_odm_event_add_detail (&event, "ID", tg_openclinica_get (log, "ID"));
  tg_odm_event_add_detail (&event, "ValueType", entry->written.value_type);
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

      if (tg_event_type_is_value (entry->meaning.type))
        return tg_text_equal (tg_text (tg_openclinica_get (entry->node, "NewValue")),
                              tg_text (tg_xml_node_get (entity, "Value")));
    }
  return FALSE;
}

static void
read_notes (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *notes, GArray *entries)
{
  g_autoptr (GPtrArray) writes = g_ptr_array_new ();
  g_autoptr (GPtrArray) reason_notes = g_ptr_array_new ();

  for (guint i = 0; i < entries->len; i++)
    if (tg_event_type_is_value (g_array_index (entries, Entry, i).meaning.type))
      g_ptr_array_add (writes, (gpointer) g_array_index (entries, Entry, i).node);
  TG_XML_FOR_EACH_CHILD (thread, notes)
    {
      tg_openclinica_read_thread (import, place, thread, writes, reason_notes);
    }
  match_reason_notes (entries, reason_notes);
}

void
tg_openclinica_read_study (TgOdmImport *import, const TgXmlNode *study)
{
  tg_openclinica_keep_site (import, study);
  tg_openclinica_keep_ranges (import, study);
}

gboolean
tg_openclinica_read_history (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *entity)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));

  tg_openclinica_enter (import, place, entity);
  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (tg_openclinica_is (child, "AuditLogs"))
        add_entries (import, child, entries);
    }
  g_array_sort (entries, compare_entries);
  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (tg_openclinica_is (child, "DiscrepancyNotes"))
        read_notes (import, place, child, entries);
    }
  for (guint i = 0; i < entries->len; i++)
    {
      const Entry *entry = &g_array_index (entries, Entry, i);

      if (entry->meaning.implied != TG_EVENT_OTHER)
        store_entry (import, place, entry, entry->meaning.implied);
      store_entry (import, place, entry, entry->meaning.type);
    }
  return ends_in_present_value (entries, entity);
}
