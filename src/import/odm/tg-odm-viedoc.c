/* The flags of the Annotation say what was done. Each names a code list, which tells them apart. */
#include "import/odm/tg-odm-viedoc.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-rows.h"

static const char *
find_flag (const TgOdmImport *import, const TgXmlNode *annotation, const char *code_lists)
{
  TG_XML_FOR_EACH_CHILD (flag, annotation)
    {
      TG_XML_FOR_EACH_CHILD (part, flag)
        {
          if (tg_vocabulary_lists (import->viedoc, code_lists,
                                   tg_xml_node_get (part, "CodeListOID")))
            return tg_xml_node_get_text (part);
        }
    }
  return NULL;
}

/* In any namespace and at any depth. Returns how many there are. */
static guint
find_records (const TgXmlNode *node, const TgXmlNode **record)
{
  guint n_found = 0;

  if (tg_xml_name_is (node->name, "AuditRecord"))
    {
      *record = node;
      return 1;
    }
  TG_XML_FOR_EACH_CHILD (child, node)
    n_found += find_records (child, record);
  return n_found;
}

static void
read_query_state (TgOdmEvent *event, const TgXmlNode *annotation, const char *state)
{
  const char *comment = tg_xml_node_find_text (annotation, "Comment");

  tg_odm_event_set_action (event, event->import->viedoc, state, TG_EVENT_QUERY_UPDATED);
  tg_odm_event_set_query (event, tg_xml_node_get (annotation, "SeqNum"),
                          tg_string_is_blank (comment) ? event->event.text[TG_COLUMN_REASON].data
                                                       : comment);
}

static void
store_association (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *annotation,
                   const TgXmlNode *record, const char *kind)
{
  const char *query_state = find_flag (import, annotation, "query-state-lists");
  const char *review_state = find_flag (import, annotation, "review-state-lists");
  g_autofree char *flags = tg_odm_dup_flags (annotation);
  g_auto (TgOdmEvent) event;

  tg_odm_event_init (&event, import, place, "viedoc/1");
  tg_odm_event_identify_place (&event, place);
  tg_odm_event_identify (&event, tg_xml_node_get (annotation, "SeqNum"));
  tg_odm_event_identify (&event, flags);
  tg_odm_event_read_record (&event, record);
  /* Associations follow all the data, so only their clocks place them. */
  event.event.flags &= ~TG_FLAG_FILE_SEQUENCE;
  if (query_state != NULL)
    read_query_state (&event, annotation, query_state);
  else
    {
      tg_odm_event_set_action (&event, import->viedoc, kind, TG_EVENT_OTHER);
      if (review_state != NULL
          && !tg_vocabulary_lists (import->viedoc, "done-states", review_state))
        event.event.type = TG_EVENT_OTHER;
      tg_odm_event_add_detail (&event, "Comment", tg_xml_node_find_text (annotation, "Comment"));
    }
  tg_odm_event_add_detail (&event, "Flags", flags);
  tg_odm_event_add_extensions (&event, annotation);
  tg_odm_event_store (&event, &annotation->parent->location);
}

gboolean
tg_viedoc_read_association (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node)
{
  const TgXmlNode *annotation =
      tg_odm_is (node, "Association") ? tg_odm_find (node, "Annotation") : NULL;
  const char *kind = find_flag (import, annotation, "type-lists");
  const TgXmlNode *record = NULL;
  const guint n_records = kind != NULL ? find_records (node, &record) : 0;

  if (kind != NULL && n_records == 0)
    tg_sink_note (
        import->sink,
        N_ ("Some queries or reviews name no user and no time, and are kept as notes. Ask "
            "for an export that includes the Viedoc extensions."));
  if (n_records == 1)
    store_association (import, place, annotation, record, kind);
  return n_records == 1;
}
