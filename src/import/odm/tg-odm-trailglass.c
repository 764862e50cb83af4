/* The annotation is a JSON object by column. Its members stand in place of what the standard
 * elements say; one that is no stored column goes to the event's details. */
#include "import/odm/tg-odm-trailglass.h"

#include "core/tg-json.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-rows.h"

static void
apply_members (TgOdmEvent *event, JsonObject *rest)
{
  g_autoptr (GList) names = json_object_get_members (rest);

  g_string_assign (event->details, tg_json_get_string (rest, "details") != NULL
                                       ? tg_json_get_string (rest, "details")
                                       : "");
  for (const GList *name = names; name != NULL; name = name->next)
    {
      const char *text = tg_json_get_string (rest, name->data);
      TgColumn column = TG_N_COLUMNS;

      tg_column_parse (name->data, &column);
      if (column < TG_N_TEXT_COLUMNS)
        tg_odm_event_set (event, column, text);
      else if (g_str_equal (name->data, "nested"))
        event->event.flags |= TG_FLAG_NESTED_GROUP;
      else if (column != TG_COLUMN_TYPE && column != TG_COLUMN_SUBJECT_LABEL)
        tg_odm_event_add_detail (event, name->data, text);
    }
}

/* Only the event's own, never one that an earlier event stated. */
static const char *
find_site (const TgXmlNode *node)
{
  while (node != NULL && !tg_odm_is (node, "SubjectData"))
    node = node->parent;
  return tg_odm_find_reference (node, "SiteRef", "LocationOID");
}

/* It spells out for other programs what an event does, and is no event itself. */
static void
store_implied (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node, const char *id)
{
  const TgOdmNote note = { .id = id,
                           .type = "Implied",
                           .text = tg_xml_node_get (node, "Value"),
                           .transaction = tg_xml_node_get (node, "TransactionType") };

  tg_odm_add_note_row (import, place, node, &note);
}

static void
store_event (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node, JsonObject *rest,
             TgEventType type)
{
  const char *label = tg_json_get_string (rest, "subject_label");
  const char *unit = tg_odm_item_get_unit (node);
  g_autofree char *line = tg_json_to_line (rest);
  g_auto (TgOdmEvent) event;

  tg_odm_event_init (&event, import, place, "trailglass/1");
  tg_odm_event_identify_place (&event, place);
  tg_odm_event_read_record (&event, tg_odm_find (node, "AuditRecord"));
  tg_odm_event_identify (&event, tg_xml_node_get (node, "Value"));
  tg_odm_event_identify (&event, line);
  if (unit != NULL)
    tg_odm_event_identify (&event, unit);
  event.event.type = type;
  event.event.flags &= ~TG_FLAG_DERIVE_SITE;
  tg_odm_event_set (&event, TG_COLUMN_SITE, find_site (node));
  tg_odm_event_set (&event, TG_COLUMN_UNIT, unit);
  tg_odm_event_set (&event, TG_COLUMN_SYSTEM, NULL);
  tg_odm_event_set (&event, TG_COLUMN_ACTOR_TYPE, NULL);
  tg_odm_event_set (&event, TG_COLUMN_NEW_VALUE, tg_xml_node_get (node, "Value"));
  apply_members (&event, rest);
  tg_odm_event_store (&event, &node->location);
  if (label != NULL && place->keys[TG_COLUMN_SUBJECT] != NULL)
    tg_sink_add_design (import->sink, &(TgDesignEntry){ .kind = TG_DESIGN_SUBJECT,
                                                        .key = place->keys[TG_COLUMN_SUBJECT],
                                                        .label = label });
}

gboolean
tg_trailglass_read_data (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node)
{
  const gboolean is_own =
      g_strcmp0 (import->system, "Trailglass") == 0 && tg_odm_find (node, "AuditRecord") != NULL;
  const char *comment =
      is_own ? tg_xml_node_find_text (tg_odm_find (node, "Annotation"), "Comment") : NULL;
  g_autoptr (JsonNode) parsed =
      comment != NULL ? tg_json_parse_object (comment, strlen (comment)) : NULL;
  JsonObject *rest = parsed != NULL ? json_node_get_object (parsed) : NULL;
  const char *type_name = tg_json_get_string (rest, "type");
  const char *implied_by = tg_json_get_string (rest, "implied_by");
  guint n_parts = 0;
  TgEventType type = TG_EVENT_OTHER;

  if (implied_by == NULL && (type_name == NULL || !tg_event_type_parse (type_name, &type)))
    return FALSE;

  /* Anything more inside it would be lost. */
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      n_parts += !tg_odm_is (child, "SiteRef") && !tg_odm_is (child, "MeasurementUnitRef");
    }
  if (n_parts == 2 && implied_by != NULL)
    store_implied (import, place, node, implied_by);
  else if (n_parts == 2)
    store_event (import, place, node, rest, type);
  return n_parts == 2;
}
