/* A query's status is a word; a form's or an item's is a set of Yes or No attributes. */
#include "import/odm/tg-odm-inform.h"

#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-rows.h"

static gboolean
is_named (const TgXmlNode *node, const char *name)
{
  return tg_xml_name_is (node->name, name) && tg_xml_node_is_in (node, TG_INFORM_NAMESPACE);
}

gboolean
tg_inform_is_response (const TgXmlNode *node)
{
  return tg_xml_name_is (node->name, "ResponseODM") && tg_xml_node_get (node, "FileOID") != NULL;
}

void
tg_inform_enter (TgOdmPlace *place, const TgXmlNode *node)
{
  if (is_named (node, "InFormItemData"))
    place->keys[TG_COLUMN_ITEM] = tg_xml_node_get (node, "InFormItemOID");
}

/* The audit record's reason is the question, the answer or the remark on closing. */
static void
read_query_status (TgOdmEvent *event, const TgXmlNode *status, const TgXmlNode *record)
{
  const TgXmlNode *query = status->parent;
  const char *key = tg_xml_node_get (query, "OID");
  const char *text = tg_xml_node_find_text (record, "ReasonForChange");

  tg_odm_event_identify (event, key);
  tg_odm_event_set_action (event, event->import->inform, tg_xml_node_get (status, "Status"),
                           TG_EVENT_QUERY_UPDATED);
  if (tg_string_is_blank (text) && event->event.type == TG_EVENT_QUERY_CREATED)
    text = tg_xml_node_get (query, "Text");
  tg_odm_event_set_query (event, key, text);
  tg_odm_event_add_extensions (event, query);
}

/* Where several states are listed, the file does not say which of them changed. */
static TgEventType
find_state_type (const TgOdmImport *import, const TgXmlNode *status)
{
  TgEventType type = TG_EVENT_OTHER;
  guint n_known = 0;

  for (guint i = 0; i < status->n_attributes; i++)
    {
      const TgXmlAttribute *state = &status->attributes[i];
      g_autofree char *action = g_strconcat (status->name, " ", state->name, NULL);

      n_known += tg_vocabulary_find_type (import->inform, action, state->value, &type);
    }
  return n_known == 1 ? type : TG_EVENT_OTHER;
}

/* "FormStatus Frozen=Yes", without the revision numbers that InForm puts in its namespace. */
static char *
dup_action (const TgXmlNode *status)
{
  GString *action = g_string_new (status->name);

  for (guint i = 0; i < status->n_attributes; i++)
    if (status->attributes[i].uri == NULL)
      g_string_append_printf (action, " %s=%s", status->attributes[i].name,
                              status->attributes[i].value);
  return g_string_free (action, FALSE);
}

static void
store_status (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *status,
              const TgXmlNode *record)
{
  const gboolean is_query = is_named (status, "QueryStatus");
  g_autofree char *action = dup_action (status);
  TgLocation location = is_query ? status->parent->location : status->location;
  g_auto (TgOdmEvent) event;

  tg_odm_event_init (&event, import, place, "inform/1");
  tg_odm_event_identify_place (&event, place);
  tg_odm_event_identify (&event, action);
  tg_odm_event_read_record (&event, record);
  /* A status is listed apart from the values that it concerns, so only its clock places it. */
  event.event.flags &= ~TG_FLAG_FILE_SEQUENCE;
  if (is_query)
    read_query_status (&event, status, record);
  else
    {
      event.event.type = find_state_type (import, status);
      tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, action);
    }
  tg_odm_event_add_extensions (&event, status);
  location.line = status->location.line;
  tg_odm_event_store (&event, &location);
}

gboolean
tg_inform_read_status (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node)
{
  if (!is_named (node, "QueryStatus") && !is_named (node, "FormStatus")
      && !is_named (node, "ItemStatus"))
    return FALSE;
  if (tg_odm_find (node, "AuditRecord") == NULL)
    {
      g_autofree char *action = dup_action (node);
      TgOdmNote note = { .id = tg_xml_node_get (node->parent, "OID"),
                         .type = node->name,
                         .status = action,
                         .text = tg_xml_node_get (node->parent, "Text") };

      tg_odm_add_note_row (import, place, node, &note);
    }
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (tg_odm_is (child, "AuditRecord"))
        store_status (import, place, node, child);
    }
  return TRUE;
}
