/* Each event is identified by its place, its audit record and what it writes. */
#include "import/odm/tg-odm-scope.h"

#include "import/mapping/tg-layouts.h"
#include "import/odm/tg-odm-admin.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-label.h"
#include "import/odm/tg-odm-rows.h"

gboolean
tg_odm_scope_is (const TgOdmScope *scope, const char *name)
{
  return g_strcmp0 (scope->transaction, name) == 0;
}

static void
describe_annotation (TgOdmEvent *event, const TgXmlNode *annotation)
{
  const char *number = tg_xml_node_get (annotation, "SeqNum");
  g_autofree char *name = g_strjoin (" ", "Annotation", number, NULL);
  g_autofree char *flags = tg_odm_dup_flags (annotation);

  tg_odm_event_add_detail (event, name, tg_xml_node_get (annotation, "TransactionType"));
  tg_odm_event_add_detail (event, "Comment", tg_odm_get_comment (annotation));
  tg_odm_event_add_detail (event, "Flags", flags);
}

/* What a standard element carries beside its keys and its value. */
static void
describe_parts (TgOdmEvent *event, const TgOdmScope *scope, const TgXmlNode *node)
{
  const char *id = tg_odm_is_item (node) ? tg_xml_node_get (node, "AnnotationID") : NULL;
  const TgXmlNode *pooled = id != NULL ? tg_odm_pool_use (scope->pool, "Annotation", id) : NULL;

  if (pooled != NULL)
    describe_annotation (event, pooled);
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (tg_odm_is (child, "Annotation"))
        describe_annotation (event, child);
      else if (tg_odm_is (child, "ArchiveLayoutRef"))
        tg_odm_event_add_detail (event, "ArchiveLayoutOID",
                                 tg_xml_node_get (child, "ArchiveLayoutOID"));
    }
}

/* A subject's audit record also vouches for its investigator and its site. */
static void
describe_subject (TgOdmEvent *event, const TgOdmScope *scope, const TgXmlNode *subject)
{
  tg_odm_event_add_detail (event, "InvestigatorRef",
                           tg_odm_find_reference (subject, "InvestigatorRef", "UserOID"));
  if (scope->left_site == NULL && scope->place.keys[TG_COLUMN_VISIT] != NULL)
    return;
  tg_odm_event_add_detail (event, "SiteRef",
                           tg_odm_find_reference (subject, "SiteRef", "LocationOID"));
  tg_odm_event_add_detail (event, "Earlier SiteRef", scope->left_site);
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
  describe_parts (event, scope, node);
  if (tg_odm_is (record->parent, "SubjectData"))
    describe_subject (event, scope, record->parent);
  for (; !tg_odm_is_standard (node) && node->parent != NULL && !tg_odm_is_standard (node->parent);
       node = node->parent)
    tg_odm_event_add_extensions (event, node);
  tg_odm_event_add_extensions (event, node);
}

void
tg_odm_store_plain (const TgOdmScope *scope, const TgXmlNode *node, const TgXmlNode *record,
                    TgEventType type)
{
  g_autofree char *value = NULL;
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, node, record);
  event.event.type = type;
  if (tg_odm_is_item (node))
    {
      tg_odm_item_dup_value (node, &value);
      tg_odm_event_add_detail (&event, "Value", value);
      tg_odm_event_add_detail (&event, "MeasurementUnitOID", tg_odm_item_get_unit (node));
    }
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
  scope->audit->is_used = TRUE;
}

/* secuTrial repeats the whole form at each save, with the form's status for a reason. */
static gboolean
take_secutrial_status (TgEvent *event)
{
  const TgText reason = event->text[TG_COLUMN_REASON];
  g_autofree char *word = NULL;
  const TgActionWord *status = NULL;

  if (!tg_text_equal (event->text[TG_COLUMN_SYSTEM], tg_text ("secuTrial")))
    return FALSE;
  word = g_strndup (reason.length > 0 ? reason.data : "", reason.length);
  status = tg_table_rule_find_action (tg_layouts_find_vendor ("secuTrial form"), word);
  if (status != NULL && status->type != TG_EVENT_OTHER)
    {
      event->text[TG_COLUMN_SOURCE_TYPE] = reason;
      event->text[TG_COLUMN_REASON] = tg_text (NULL);
      event->flags |= TG_FLAG_NO_REASON_FIELD;
    }
  return TRUE;
}

/* An Update of a form may bring an item's first value, so that alone proves no correction. */
void
tg_odm_store_write (const TgOdmScope *scope, const TgXmlNode *item, const char *value)
{
  gboolean is_correction = FALSE;
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, item, scope->audit->record);
  is_correction = !take_secutrial_status (&event.event) && tg_odm_scope_is (scope, "Update")
                  && (tg_xml_node_get (item, "TransactionType") != NULL
                      || event.event.text[TG_COLUMN_REASON].length > 0);
  tg_odm_event_identify (&event, "Value");
  tg_odm_event_identify_value (&event, item, value);
  tg_odm_event_set_written (&event, value, is_correction);
  tg_odm_event_read_unit (&event, item);
  tg_odm_event_add_detail (&event, "MeasurementUnitOID", tg_odm_item_get_unit (item));
  if (value != NULL)
    tg_odm_event_add_detail (&event, "IsNull", tg_xml_node_get (item, "IsNull"));
  store_audited (scope, &event, item);
  scope->audit->is_used = TRUE;
}

/* Ids are permanent. So under its own record it keeps the identity of tg_odm_store_plain(), and an
 * inherited record still makes the event that it would make without it. */
void
tg_odm_store_unit (const TgOdmScope *scope, const TgXmlNode *item)
{
  const gboolean has_own_record = scope->audit->owner == item;
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, item, scope->audit->record);
  if (!has_own_record)
    {
      tg_odm_event_identify (&event, "Unit");
      tg_odm_event_identify (&event, tg_odm_item_get_unit (item));
    }
  event.event.flags |= TG_FLAG_DERIVE_NEW_VALUE | TG_FLAG_DERIVE_OLD_VALUE;
  tg_odm_event_read_unit (&event, item);
  store_audited (scope, &event, item);
  scope->audit->is_used |= has_own_record;
}

void
tg_odm_store_signature (const TgOdmScope *scope, const TgXmlNode *signed_node,
                        const TgXmlNode *signature)
{
  const char *oid = tg_odm_find_reference (signature, "SignatureRef", "SignatureOID");
  const TgXmlNode *kind =
      tg_odm_find_signature_definition (scope->import, scope->place.keys[TG_COLUMN_STUDY], oid);
  g_autofree char *meaning = tg_odm_dup_label (tg_xml_node_find_text (kind, "Meaning"));
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, signature, signature);
  tg_odm_event_identify (&event, oid);
  event.event.type = signed_node == NULL                ? TG_EVENT_UNREFERENCED_RECORD
                     : tg_odm_is_standard (signed_node) ? TG_EVENT_DATA_SIGNED
                                                        : TG_EVENT_OTHER;
  /* A signature is listed before the data that it signs, so only its clock places it. */
  event.event.flags &= ~TG_FLAG_FILE_SEQUENCE;
  tg_odm_event_set (&event, TG_COLUMN_SOURCE_TYPE, "Signature");
  tg_odm_event_add_detail (&event, "SignatureOID", oid);
  tg_odm_event_add_detail (&event, "Meaning", meaning);
  tg_odm_event_add_detail (&event, "LegalReason", tg_xml_node_find_text (kind, "LegalReason"));
  tg_odm_event_add_detail (&event, "Methodology", tg_xml_node_get (kind, "Methodology"));
  tg_odm_event_add_detail (&event, "CryptoBindingManifest",
                           tg_xml_node_find_text (signature, "CryptoBindingManifest"));
  tg_odm_event_store (&event, &signature->location);
}
