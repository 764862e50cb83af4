/* The action decides what a Rave record means, not its TransactionType: a query or a review is an
 * Upsert too, and writes nothing. */
#include "import/odm/tg-odm-rave.h"

#include "import/odm/tg-odm-event.h"

typedef struct
{
  gboolean is_known;
  TgEventType type;
  const char *sets; /* The attribute that holds what it set, or NULL. */
} Meaning;

/* A file has few actions and many records, and the vocabulary folds each word that it is asked. */
static const Meaning *
get_meaning (const TgOdmImport *import, const char *action)
{
  Meaning *meaning = g_hash_table_lookup (import->rave_actions, action);

  if (meaning != NULL)
    return meaning;
  meaning = g_new0 (Meaning, 1);
  meaning->is_known = tg_vocabulary_find_type (import->rave, action, NULL, &meaning->type);
  meaning->sets = tg_vocabulary_get_meaning (import->rave, "sets", action);
  g_hash_table_insert (import->rave_actions, g_strdup (action), meaning);
  return meaning;
}

const char *
tg_rave_get_action (const TgXmlNode *clinical_data)
{
  return tg_xml_node_get_in (clinical_data, TG_RAVE_NAMESPACE, "AuditSubCategoryName");
}

static gboolean
find_type_of_part (const TgVocabulary *words, const char *name, const char *state,
                   TgEventType *type)
{
  g_autofree char *part = g_strconcat ("mdsol:", name, NULL);

  return tg_vocabulary_find_type (words, part, state, type);
}

static const char *
get_state (const TgXmlNode *part)
{
  const char *state = tg_xml_node_get (part, "TransactionType");

  if (tg_xml_name_is (part->name, "Query"))
    return tg_xml_node_get (part, "Status");
  return tg_xml_name_is (part->name, "Review") ? tg_xml_node_get (part, "Reviewed") : state;
}

static TgEventType
find_type_by_parts (const TgVocabulary *words, const TgXmlNode *entity)
{
  TgEventType type = TG_EVENT_OTHER;

  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (tg_xml_node_is_in (child, TG_RAVE_NAMESPACE)
          && find_type_of_part (words, child->name, get_state (child), &type))
        return type;
    }
  for (guint i = 0; i < entity->n_attributes && type == TG_EVENT_OTHER; i++)
    if (entity->attributes[i].uri != NULL)
      find_type_of_part (words, entity->attributes[i].name, entity->attributes[i].value, &type);
  return type;
}

/* An unknown action is judged by what it does to the data, so that no change is missed. */
static TgEventType
find_type (TgOdmEvent *event, const char *action, const TgXmlNode *entity, gboolean has_value)
{
  const Meaning *meaning = get_meaning (event->import, action);

  if (meaning->is_known)
    return meaning->type;
  tg_odm_event_mark_unknown (event, action);
  if (g_strcmp0 (tg_xml_node_get (entity, "TransactionType"), "Remove") == 0)
    return TG_EVENT_RECORD_DELETED;
  return has_value ? TG_EVENT_ITEM_VALUE_ENTERED : find_type_by_parts (event->import->rave, entity);
}

static const char *
get_shown_value (const TgXmlNode *item, const char *value)
{
  const char *specified = tg_xml_node_get_in (item, TG_RAVE_NAMESPACE, "SpecifyValue");

  return g_strcmp0 (value, "Specify") == 0 && !tg_string_is_blank (specified) ? specified : value;
}

/* A query, comment or deviation lends the event its text and its key. */
static void
read_remark (TgOdmEvent *event, const TgXmlNode *remark)
{
  g_autofree char *key_attribute = g_strconcat (remark->name, "RepeatKey", NULL);
  const char *key = tg_xml_node_get (remark, key_attribute);
  const char *response = tg_xml_node_get (remark, "Response");
  gboolean is_answer =
      event->event.type == TG_EVENT_QUERY_RESPONDED && !tg_string_is_blank (response);

  if (key == NULL)
    return;
  tg_odm_event_set (event, TG_COLUMN_REFERENCE, key);
  tg_odm_event_set (event, TG_COLUMN_REASON,
                    is_answer ? response : tg_xml_node_get (remark, "Value"));
}

/* The status, name or date that the action set, or NULL. */
static const char *
get_what_is_set (const TgOdmEvent *event, const TgXmlNode *entity)
{
  const TgVocabulary *words = event->import->rave;
  const char *attribute =
      event->event.type == TG_EVENT_RECORD_RENAMED
          ? tg_vocabulary_get_meaning (words, "names", entity->name)
          : get_meaning (event->import, event->event.text[TG_COLUMN_SOURCE_TYPE].data)->sets;

  return attribute != NULL ? tg_xml_node_get_in (entity, TG_RAVE_NAMESPACE, attribute) : NULL;
}

/* Where no data changes, ReasonForChange holds a status or a review group. */
static void
read_action (TgOdmEvent *event, TgEventType type, const TgXmlNode *record, const char *value)
{
  const TgXmlNode *entity = record->parent;

  event->event.type = type;
  tg_odm_event_set (event, TG_COLUMN_REASON, NULL);
  tg_odm_event_add_detail (event, "ReasonForChange",
                           tg_xml_node_find_text (record, "ReasonForChange"));
  tg_odm_event_add_detail (event, "Value", value);
  tg_odm_event_set (event, TG_COLUMN_NEW_VALUE, get_what_is_set (event, entity));
  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (tg_xml_node_is_in (child, TG_RAVE_NAMESPACE))
        read_remark (event, child);
    }
}

static void
add_details (TgOdmEvent *event, const TgXmlNode *entity)
{
  const TgXmlNode *signature = tg_odm_find (entity, "Signature");

  tg_odm_event_add_extensions (event, entity);
  tg_odm_event_add_detail (
      event, "MeasurementUnitOID",
      tg_odm_find_reference (entity, "MeasurementUnitRef", "MeasurementUnitOID"));
  tg_odm_event_add_detail (event, "SignatureOID",
                           tg_odm_find_reference (signature, "SignatureRef", "SignatureOID"));
  TG_XML_FOR_EACH_CHILD (child, entity)
    {
      if (!tg_odm_is_standard (child))
        tg_odm_event_add_extensions (event, child);
    }
}

static void
set_audit_number (TgOdmEvent *event, const TgXmlNode *record)
{
  g_autofree char *digits = tg_odm_dup_trimmed (tg_xml_node_find_text (record, "SourceID"));

  if (g_ascii_string_to_unsigned (digits, 10, 0, G_MAXUINT64, &event->event.sequence, NULL))
    event->event.flags |= TG_FLAG_FILE_SEQUENCE | TG_FLAG_AUDIT_NUMBER;
  else
    event->event.flags &= ~TG_FLAG_FILE_SEQUENCE;
}

static void
start_event (TgOdmEvent *event, TgOdmImport *import, const TgOdmPlace *place, const char *action,
             const TgXmlNode *record, const char *value)
{
  tg_odm_event_init (event, import, place, "rave/1");
  tg_odm_event_identify_place (event, place);
  tg_odm_event_identify (event, action);
  tg_odm_event_identify_value (event, record->parent, value);
  tg_odm_event_read_record (event, record);
  if (import->system == NULL)
    tg_odm_event_set (event, TG_COLUMN_SYSTEM, "Rave");
  tg_odm_event_set (event, TG_COLUMN_SOURCE_TYPE, action);
  set_audit_number (event, record);
}

/* The change that breaks a signature says so, and no record of its own does. */
static void
store_broken_signature (TgOdmImport *import, const TgOdmPlace *place,
                        const TgXmlNode *clinical_data, const TgXmlNode *record)
{
  g_auto (TgOdmEvent) event;

  start_event (&event, import, place, "SignatureBroken", record, NULL);
  event.event.type = TG_EVENT_SIGNATURE_BROKEN;
  tg_odm_event_set (&event, TG_COLUMN_REASON, NULL);
  tg_odm_event_store (&event, &clinical_data->location);
}

void
tg_rave_read_record (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *clinical_data,
                     const TgXmlNode *record)
{
  const TgXmlNode *entity = record->parent;
  const char *action = tg_rave_get_action (clinical_data);
  g_autofree char *value = NULL;
  gboolean has_value = tg_odm_is_item (entity) && tg_odm_item_dup_value (entity, &value);
  TgEventType type = TG_EVENT_OTHER;
  g_auto (TgOdmEvent) event;

  start_event (&event, import, place, action, record, value);
  type = find_type (&event, action, entity, has_value);

  if (tg_event_type_is_value (type))
    {
      tg_odm_event_set_written (&event, get_shown_value (entity, value),
                                tg_event_type_is_change (type));
      tg_odm_event_read_unit (&event, entity);
    }
  else if (type == TG_EVENT_RECORD_DELETED)
    {
      /* Inactivating a row logs each of its items. They keep their values, and can be restored. */
      event.event.type = type;
      event.event.flags |= TG_FLAG_DERIVE_OLD_VALUE;
    }
  else if (type == TG_EVENT_RECORD_RESTORED)
    event.event.type = type;
  else
    read_action (&event, type, record, value);
  add_details (&event, entity);
  tg_odm_event_store (&event, &clinical_data->location);
  if (type != TG_EVENT_SIGNATURE_BROKEN
      && g_strcmp0 (tg_xml_node_get_in (entity, TG_RAVE_NAMESPACE, "SignatureBroken"), "Yes") == 0)
    store_broken_signature (import, place, clinical_data, record);
}
