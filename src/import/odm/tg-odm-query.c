/* A Query inherits no audit record. Its own do not say which state each led to, so the earliest of
 * several is taken to open it, and only the latest is given the State. */
#include "import/odm/tg-odm-query.h"

#include "import/odm/tg-odm-event.h"

static const char *const described_attributes[] = { "State",  "Name", "Source",
                                                    "Target", "Type", NULL };

static int
compare_records (gconstpointer a, gconstpointer b, gpointer import)
{
  const TgTime first = tg_odm_get_record_time (import, *(const TgXmlNode *const *) a);
  const TgTime second = tg_odm_get_record_time (import, *(const TgXmlNode *const *) b);

  return (first > second) - (first < second);
}

/* The State is no part of an audited step's identity: a later export gives a later one. */
static void
read_author (TgOdmEvent *event, const TgXmlNode *query, const TgXmlNode *record)
{
  const char *updated = tg_xml_node_get (query, "LastUpdateDatetime");

  if (record != NULL)
    {
      tg_odm_event_read_record (event, record);
      return;
    }
  tg_odm_event_identify (event, tg_xml_node_get (query, "State"));
  tg_odm_event_set_author (event, query, NULL,
                           updated != NULL ? updated : tg_xml_node_get (query, "LastUpdateDate"));
}

/* A step with a NULL @state has the type @presumed. */
static void
store_step (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *query,
            const TgXmlNode *record, const char *state, TgEventType presumed)
{
  const char *key = tg_xml_node_get (query, "OID");
  const char *question = tg_xml_node_get_text (tg_odm_find (query, "Value"));
  const char *remark = tg_xml_node_find_text (record, "ReasonForChange");
  g_auto (TgOdmEvent) event;

  tg_odm_event_init (&event, import, place, "odm-query/1");
  tg_odm_event_identify_place (&event, place);
  tg_odm_event_identify (&event, key);
  read_author (&event, query, record);
  event.event.flags &= ~TG_FLAG_FILE_SEQUENCE;
  tg_odm_event_set_action (&event, import->standard, state, presumed);
  if (state == NULL)
    tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, "Query");
  if (event.event.type == TG_EVENT_QUERY_CREATED && !tg_string_is_blank (question))
    {
      tg_odm_event_add_detail (&event, "ReasonForChange", remark);
      remark = question;
    }
  else
    tg_odm_event_add_detail (&event, "Query", question);
  tg_odm_event_set_query (&event, key, remark);

  for (const char *const *name = described_attributes; *name != NULL; name++)
    tg_odm_event_add_detail (&event, *name, tg_xml_node_get (query, *name));
  tg_odm_event_add_extensions (&event, query);
  tg_odm_event_store (&event, &query->location);
}

void
tg_odm_read_query (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *query)
{
  g_autoptr (GPtrArray) records = g_ptr_array_new ();

  TG_XML_FOR_EACH_CHILD (child, query)
    {
      if (tg_odm_is (child, "AuditRecord"))
        g_ptr_array_add (records, (gpointer) child);
    }
  g_ptr_array_sort_with_data (records, compare_records, import);
  for (guint i = 0; i + 1 < records->len; i++)
    store_step (import, place, query, records->pdata[i], NULL,
                i == 0 ? TG_EVENT_QUERY_CREATED : TG_EVENT_QUERY_UPDATED);
  store_step (import, place, query, records->len > 0 ? records->pdata[records->len - 1] : NULL,
              tg_xml_node_get (query, "State"), TG_EVENT_QUERY_UPDATED);
}
