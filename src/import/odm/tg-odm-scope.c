/* Each event is identified by its place, its audit record and what it writes. */
#include "import/odm/tg-odm-scope.h"

#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-rows.h"

gboolean
tg_odm_scope_is (const TgOdmScope *scope, const char *name)
{
  return g_strcmp0 (scope->transaction, name) == 0;
}

static void
start_event (TgOdmEvent *event, const TgOdmScope *scope, const TgXmlNode *node,
             const TgXmlNode *record)
{
  gboolean is_standard = tg_odm_is_standard (node);

  tg_odm_event_init (event, scope->import, &scope->place, "odm/1");
  tg_odm_event_identify_place (event, &scope->place);
  tg_odm_event_identify (event, is_standard ? NULL : node->name);
  tg_odm_event_read_record (event, record);
  tg_odm_event_set (event, TG_COLUMN_SOURCE_TYPE,
                    is_standard && scope->transaction != NULL ? scope->transaction : node->name);
  if (node == record)
    return;
  for (; !tg_odm_is_standard (node) && node->parent != NULL && !tg_odm_is_standard (node->parent);
       node = node->parent)
    tg_odm_event_add_extensions (event, node);
  tg_odm_event_add_extensions (event, node);
}

void
tg_odm_store_plain (const TgOdmScope *scope, const TgXmlNode *node, const TgXmlNode *record,
                    TgEventType type)
{
  g_autofree char *flags = tg_odm_dup_flags (tg_odm_find (node, "Annotation"));
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, node, record);
  event.event.type = type;
  tg_odm_event_add_detail (&event, "Flags", flags);
  tg_odm_event_store (&event, tg_odm_is_standard (node) && record->parent == node
                                  ? &record->location
                                  : &node->location);
}

/* Quoted from the element that holds the audit record, so that who and what are seen together. */
static void
store_audited (const TgOdmScope *scope, TgOdmEvent *event, const TgXmlNode *node)
{
  TgLocation location = (scope->audit->owner != NULL ? scope->audit->owner : node)->location;

  if (scope->audit->owner == NULL)
    tg_odm_event_add_detail (event, "AuditRecord of", "ClinicalData");
  location.line = node->location.line;
  scope->audit->is_used = TRUE;
  tg_odm_event_store (event, &location);
}

void
tg_odm_store_removal (const TgOdmScope *scope, const TgXmlNode *node, const char *value)
{
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, node, scope->audit->record);
  tg_odm_event_identify (&event, "Remove");
  tg_odm_event_set_removed (&event);
  tg_odm_event_add_detail (&event, "Value", value);
  store_audited (scope, &event, node);
}

/* An Update of a form may bring an item's first value, so that alone proves no correction. */
void
tg_odm_store_write (const TgOdmScope *scope, const TgXmlNode *item, const char *value)
{
  const char *unit = tg_odm_find_reference (item, "MeasurementUnitRef", "MeasurementUnitOID");
  gboolean is_correction = FALSE;
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, item, scope->audit->record);
  is_correction = tg_odm_scope_is (scope, "Update")
                  && (tg_xml_node_get (item, "TransactionType") != NULL
                      || event.event.text[TG_COLUMN_REASON].length > 0);
  tg_odm_event_identify (&event, "Value");
  tg_odm_event_identify (&event, value);
  tg_odm_event_set_written (&event, value, is_correction);
  tg_odm_event_add_detail (&event, "MeasurementUnitOID",
                           unit != NULL ? unit : tg_xml_node_get (item, "MeasurementUnitOID"));
  store_audited (scope, &event, item);
}

void
tg_odm_store_signature (const TgOdmScope *scope, const TgXmlNode *signed_node,
                        const TgXmlNode *signature)
{
  const char *oid = tg_odm_find_reference (signature, "SignatureRef", "SignatureOID");
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, signature, signature);
  tg_odm_event_identify (&event, oid);
  event.event.type = tg_odm_is_standard (signed_node) ? TG_EVENT_DATA_SIGNED : TG_EVENT_OTHER;
  /* A signature is listed before the data that it signs, so only its clock places it. */
  event.event.flags &= ~TG_FLAG_FILE_SEQUENCE;
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, "Signature");
  tg_odm_event_add_detail (&event, "SignatureOID", oid);
  if (oid != NULL)
    tg_odm_event_add_detail (&event, "Meaning",
                             g_hash_table_lookup (scope->import->signature_meanings, oid));
  tg_odm_event_store (&event, &signature->location);
}
