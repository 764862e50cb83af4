/* Each note of a query is an event, typed by the status that it set. Any other note is a row.
 *
 * A note names only its day, and midnight would put a query before the value that it doubts. So it
 * is placed at one of that day's writes of the value, and stays marked as a bare date. */
#include "import/odm/tg-odm-openclinica-notes.h"

#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-openclinica-design.h"
#include "import/odm/tg-odm-openclinica-subject.h"
#include "import/odm/tg-odm-rows.h"

/* Puts a note after any log entry of the same time. */
#define FIRST_NOTE_SEQUENCE (G_GUINT64_CONSTANT (1) << 31)

typedef struct
{
  TgOdmImport *import;
  const TgOdmPlace *place;
  const TgXmlNode *node;
  const GPtrArray *writes;
} Thread;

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

const char *
tg_openclinica_get_action (const TgXmlNode *log)
{
  const char *action = tg_openclinica_get (log, "AuditType");

  if (action == NULL)
    action = tg_openclinica_get (log, "Type");
  return action != NULL ? action : "";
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

static gboolean
is_on_day (const TgXmlNode *write, const char *day)
{
  const char *stamp = tg_openclinica_get (write, "DateTimeStamp");

  return day != NULL && stamp != NULL && strlen (day) == TG_OPENCLINICA_DAY_LENGTH
         && g_str_has_prefix (stamp, day);
}

/* A query opens after the first entry, and its other steps follow the last write of their day. So
 * it is open for any change that it may have been open for. */
static const TgXmlNode *
find_write_before (const Thread *thread, const char *day, gboolean opens)
{
  const GPtrArray *writes = thread->writes;

  for (guint i = opens ? MIN (writes->len, 1) : writes->len; i-- > 0;)
    if (is_on_day (writes->pdata[i], day)
        && (!opens || tg_string_is_blank (tg_openclinica_get (writes->pdata[i], "OldValue"))))
      return writes->pdata[i];
  return NULL;
}

/* The note of a failed validation is saved with the value that failed: one that its user wrote that
 * day, and of those one that breaks the range which it quotes, if any does. */
static GPtrArray *
list_failing_writes (const Thread *thread, const TgOdmNote *facts)
{
  g_autoptr (GPtrArray) by_user = g_ptr_array_new ();
  g_autoptr (GPtrArray) out_of_range = g_ptr_array_new ();

  for (guint i = 0; i < thread->writes->len; i++)
    {
      TgXmlNode *write = thread->writes->pdata[i];
      g_autofree char *user = tg_odm_dup_trimmed (tg_openclinica_get (write, "UserID"));

      if (!is_on_day (write, facts->date) || !g_str_equal (user, facts->user))
        continue;
      g_ptr_array_add (by_user, write);
      if (tg_openclinica_breaks_range (thread->import, thread->place->keys[TG_COLUMN_ITEM],
                                       tg_openclinica_get (write, "NewValue"), facts->text))
        g_ptr_array_add (out_of_range, write);
    }
  return g_ptr_array_ref (out_of_range->len > 0 ? out_of_range : by_user);
}

/* @write, which may be NULL, lends it its time. */
static void
start_event (TgOdmEvent *event, const Thread *thread, const TgXmlNode *note, const TgOdmNote *facts,
             const TgXmlNode *write)
{
  const TgOdmPlace *place = thread->place;
  const char *stamp = tg_openclinica_get (write, "DateTimeStamp");
  TgParsedTime parsed;

  tg_odm_event_init (event, thread->import, place, "openclinica-note/1");
  tg_odm_event_identify (event, place->keys[TG_COLUMN_SUBJECT]);
  tg_odm_event_identify (event, place->keys[TG_COLUMN_ITEM]);
  tg_odm_event_identify (event, facts->id);
  tg_odm_event_identify (event, facts->status);
  tg_odm_event_set_author (event, note, facts->user, facts->date);
  if (stamp != NULL
      && tg_time_parse (tg_text (stamp), TG_DATE_ORDER_UNKNOWN, &parsed) == TG_TIME_READ)
    {
      tg_sink_set_time (thread->import->sink, &event->event, &parsed, NULL);
      event->event.flags |= TG_FLAG_DATE_ONLY;
    }
  event->event.sequence = FIRST_NOTE_SEQUENCE + tg_openclinica_get_number (note);
  event->event.flags &= ~TG_FLAG_FILE_SEQUENCE;

  tg_odm_event_set (
      event, TG_COLUMN_SITE,
      tg_openclinica_get_site_at (thread->import, place, stamp != NULL ? stamp : facts->date));
  if (thread->import->system == NULL)
    tg_odm_event_set (event, TG_COLUMN_SYSTEM, "OpenClinica");
  tg_odm_event_add_detail (event, "ID", facts->id);
  tg_odm_event_add_detail (event, "Date", facts->date);
  tg_odm_event_add_detail (event, "EntityName", tg_openclinica_get (thread->node, "EntityName"));
}

static void
store_event (TgOdmEvent *event, const Thread *thread, const TgXmlNode *note)
{
  TgLocation location = thread->node->location;

  location.line = note->location.line;
  tg_odm_event_store (event, &location);
}

static void
store_query_step (const Thread *thread, const TgXmlNode *note, const TgOdmNote *facts,
                  gboolean opens, const TgXmlNode *write)
{
  g_autofree char *action = g_strjoin (": ", facts->type, facts->status, NULL);
  g_auto (TgOdmEvent) event;

  start_event (&event, thread, note, facts, write);
  tg_odm_event_set_action (&event, thread->import->openclinica, facts->status,
                           TG_EVENT_QUERY_UPDATED);
  if (opens && event.event.type == TG_EVENT_QUERY_UPDATED)
    event.event.type = TG_EVENT_QUERY_CREATED;
  tg_odm_event_set_query (&event, tg_openclinica_get (thread->node, "ID"), facts->text);
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, action);
  store_event (&event, thread, note);
}

/* An item's own validation puts its message in brackets under the user's words. A rule writes its
 * OID and then its message. Both texts are cut in place. */
static const char *
find_message (char *summary, char *detail, const char **rule)
{
  const gsize oid_length = strspn (summary, G_CSET_A_2_Z G_CSET_DIGITS "_");

  if (*detail == '[' && g_str_has_suffix (detail, "]"))
    {
      detail[strlen (detail) - 1] = '\0';
      return detail + 1;
    }
  if (summary[oid_length] != ' ' || memchr (summary, '_', oid_length) == NULL)
    return summary;
  summary[oid_length] = '\0';
  *rule = summary;
  return summary + oid_length + 1;
}

/* Where only one write can have failed, its time is the firing's own. */
static void
store_firing (const Thread *thread, const TgXmlNode *note, const TgOdmNote *facts,
              const TgXmlNode *write, gboolean is_only_write)
{
  g_autofree char *summary = tg_odm_dup_trimmed (tg_xml_node_find_text (note, "Description"));
  g_autofree char *detail = tg_odm_dup_trimmed (tg_xml_node_find_text (note, "DetailedNote"));
  const char *reference = tg_openclinica_get (thread->node, "ID");
  const char *message = find_message (summary, detail, &reference);
  g_auto (TgOdmEvent) event;

  start_event (&event, thread, note, facts, write);
  tg_odm_event_identify (&event, "fired");
  event.event.type = TG_EVENT_EDIT_CHECK_FIRED;
  event.event.sequence--;
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, facts->type);
  tg_odm_event_set (&event, TG_COLUMN_REFERENCE, reference);
  tg_odm_event_set (&event, TG_COLUMN_REASON, message);
  if (is_only_write)
    {
      event.event.flags &= ~TG_FLAG_DATE_ONLY;
      tg_odm_event_add_detail (&event, "Time taken from the entry",
                               tg_openclinica_get (write, "ID"));
    }
  store_event (&event, thread, note);
}

static void
store_failed_validation (const Thread *thread, const TgXmlNode *note, const TgOdmNote *facts)
{
  g_autoptr (GPtrArray) failing = list_failing_writes (thread, facts);
  const TgXmlNode *write =
      failing->len > 0 ? failing->pdata[0] : find_write_before (thread, facts->date, TRUE);

  store_firing (thread, note, facts, write, failing->len == 1);
  store_query_step (thread, note, facts, TRUE, write);
}

/* @note is the thread itself where that lists none. */
static void
store_note (const Thread *thread, const TgXmlNode *note, gboolean is_first)
{
  const TgVocabulary *words = thread->import->openclinica;
  const gboolean is_listed = note != thread->node;
  g_autofree char *user = tg_openclinica_dup_note_user (note);
  g_autofree char *text = tg_openclinica_dup_note_text (thread->import, note);
  const TgOdmNote facts = {
    .id = tg_openclinica_get (note, "ID"),
    .type = tg_openclinica_get (thread->node, "NoteType"),
    .status = tg_openclinica_get (note, "Status"),
    .user = user,
    .date = tg_openclinica_get (note, is_listed ? "DateCreated" : "DateUpdated"),
    .text = text,
  };

  if (is_first && is_listed && tg_vocabulary_lists (words, "edit-check-note-types", facts.type))
    store_failed_validation (thread, note, &facts);
  else if (tg_vocabulary_lists (words, "query-note-types", facts.type))
    store_query_step (thread, note, &facts, is_first && is_listed,
                      find_write_before (thread, facts.date, is_first));
  else
    tg_odm_add_note_row (thread->import, thread->place, note, &facts);
}

void
tg_openclinica_read_thread (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *thread,
                            const GPtrArray *writes, GPtrArray *reason_notes)
{
  const Thread reading = { import, place, thread, writes };
  g_autoptr (GPtrArray) notes = g_ptr_array_new ();

  TG_XML_FOR_EACH_CHILD (note, thread)
    {
      if (tg_openclinica_is (note, "ChildNote"))
        g_ptr_array_add (notes, (gpointer) note);
    }
  g_ptr_array_sort (notes, tg_openclinica_compare_notes);
  if (notes->len == 0)
    store_note (&reading, thread, TRUE);
  for (guint i = 0; i < notes->len; i++)
    store_note (&reading, notes->pdata[i], i == 0);
  if (tg_vocabulary_lists (import->openclinica, "reason-note-types",
                           tg_openclinica_get (thread, "NoteType")))
    g_ptr_array_extend (reason_notes, notes, NULL, NULL);
}
