/* Each note of a query is an event, typed by the status that it set. Any other note is a row. */
#include "import/odm/tg-odm-openclinica-notes.h"

#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-rows.h"

/* Puts a note after any log entry of the same time. */
#define FIRST_NOTE_SEQUENCE (G_GUINT64_CONSTANT (1) << 31)

gboolean
tg_openclinica_is (const TgXmlNode *node, const char *name)
{
  return tg_xml_name_is (node->name, name) && tg_xml_node_is_in (node, TG_OPENCLINICA_NAMESPACE);
}

const char *
tg_openclinica_get (const TgXmlNode *node, const char *name)
{
  const char *value = tg_xml_node_get (node, name);

  return value != NULL ? value : tg_xml_node_get_in (node, TG_OPENCLINICA_NAMESPACE, name);
}

guint64
tg_openclinica_get_number (const TgXmlNode *node)
{
  const char *id = tg_openclinica_get (node, "ID");

  return id != NULL ? g_ascii_strtoull (id + strcspn (id, "0123456789"), NULL, 10) : 0;
}

int
tg_openclinica_compare_notes (gconstpointer a, gconstpointer b)
{
  const guint64 first = tg_openclinica_get_number (*(const TgXmlNode *const *) a);
  const guint64 second = tg_openclinica_get_number (*(const TgXmlNode *const *) b);

  return (first > second) - (first < second);
}

char *
tg_openclinica_dup_note_user (const TgXmlNode *note)
{
  const TgXmlNode *reference = tg_odm_find (note, "UserRef");

  return tg_odm_dup_trimmed (tg_openclinica_get (
      reference != NULL ? reference : tg_xml_node_find (note, "UserRef"), "UserOID"));
}

char *
tg_openclinica_dup_note_text (const TgOdmImport *import, const TgXmlNode *note)
{
  g_autofree char *summary = tg_odm_dup_trimmed (tg_xml_node_find_text (note, "Description"));
  g_autofree char *detail = tg_odm_dup_trimmed (tg_xml_node_find_text (note, "DetailedNote"));

  if (*detail == '\0' || g_str_equal (summary, detail)
      || tg_vocabulary_lists (import->openclinica, "note-prompts", detail))
    return g_steal_pointer (&summary);
  return *summary == '\0' ? g_steal_pointer (&detail) : g_strconcat (summary, " – ", detail, NULL);
}

/* A note names only its day. Midnight would put a query before the value that it doubts, so one
 * from the day of the first entry takes that entry's time, and stays marked as a bare date. */
static void
place_after_entry (TgOdmEvent *event, const char *day, const char *entered)
{
  TgParsedTime parsed;

  if (day == NULL || entered == NULL || strlen (day) != TG_OPENCLINICA_DAY_LENGTH
      || !g_str_has_prefix (entered, day)
      || tg_time_parse (tg_text (entered), TG_DATE_ORDER_UNKNOWN, &parsed) != TG_TIME_READ)
    return;
  tg_sink_set_time (event->import->sink, &event->event, &parsed, NULL);
  event->event.flags |= TG_FLAG_DATE_ONLY;
}

static void
store_query_step (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *thread,
                  const TgXmlNode *note, const TgOdmNote *facts, gboolean opens,
                  const char *entered)
{
  g_autofree char *action = g_strjoin (": ", facts->type, facts->status, NULL);
  TgLocation location = thread->location;
  g_auto (TgOdmEvent) event;

  tg_odm_event_init (&event, import, place, "openclinica-note/1");
  tg_odm_event_identify (&event, place->keys[TG_COLUMN_SUBJECT]);
  tg_odm_event_identify (&event, place->keys[TG_COLUMN_ITEM]);
  tg_odm_event_identify (&event, facts->id);
  tg_odm_event_identify (&event, facts->status);
  tg_odm_event_set_author (&event, note, facts->user, facts->date);
  place_after_entry (&event, facts->date, entered);
  event.event.sequence = FIRST_NOTE_SEQUENCE + tg_openclinica_get_number (note);
  event.event.flags &= ~TG_FLAG_FILE_SEQUENCE;

  tg_odm_event_set_action (&event, import->openclinica, facts->status, TG_EVENT_QUERY_UPDATED);
  if (opens && event.event.type == TG_EVENT_QUERY_UPDATED)
    event.event.type = TG_EVENT_QUERY_CREATED;
  tg_odm_event_set_query (&event, tg_openclinica_get (thread, "ID"), facts->text);
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, action);
  if (import->system == NULL)
    tg_odm_event_set (&event, TG_COLUMN_SYSTEM, "OpenClinica");
  tg_odm_event_add_detail (&event, "ID", facts->id);
  tg_odm_event_add_detail (&event, "Date", facts->date);
  tg_odm_event_add_detail (&event, "EntityName", tg_openclinica_get (thread, "EntityName"));
  location.line = note->location.line;
  tg_odm_event_store (&event, &location);
}

static void
store_note (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *thread,
            const TgXmlNode *note, gboolean opens, const char *entered)
{
  g_autofree char *user = tg_openclinica_dup_note_user (note);
  g_autofree char *text = tg_openclinica_dup_note_text (import, note);
  const TgOdmNote facts = {
    .id = tg_openclinica_get (note, "ID"),
    .type = tg_openclinica_get (thread, "NoteType"),
    .status = tg_openclinica_get (note, "Status"),
    .user = user,
    .date = tg_openclinica_get (note, note == thread ? "DateUpdated" : "DateCreated"),
    .text = text,
  };

  if (tg_vocabulary_lists (import->openclinica, "query-note-types", facts.type))
    store_query_step (import, place, thread, note, &facts, opens, entered);
  else
    tg_odm_add_note_row (import, place, note, &facts);
}

void
tg_openclinica_read_thread (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *thread,
                            const char *entered, GPtrArray *reason_notes)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new ();

  TG_XML_FOR_EACH_CHILD (note, thread)
    {
      if (tg_openclinica_is (note, "ChildNote"))
        g_ptr_array_add (notes, (gpointer) note);
    }
  g_ptr_array_sort (notes, tg_openclinica_compare_notes);
  if (notes->len == 0)
    store_note (import, place, thread, thread, FALSE, entered);
  for (guint i = 0; i < notes->len; i++)
    store_note (import, place, thread, notes->pdata[i], i == 0, entered);
  if (tg_vocabulary_lists (import->openclinica, "reason-note-types",
                           tg_openclinica_get (thread, "NoteType")))
    g_ptr_array_extend (reason_notes, notes, NULL, NULL);
}
