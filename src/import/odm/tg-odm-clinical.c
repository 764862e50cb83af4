/* An element without an AuditRecord or TransactionType of its own takes its nearest ancestor's.
 * Every audit record gives at least one event, and every value an event or a row. */
#include "import/odm/tg-odm-clinical.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-design.h"
#include "import/odm/tg-odm-event.h"
#include "import/odm/tg-odm-inform.h"
#include "import/odm/tg-odm-openclinica.h"
#include "import/odm/tg-odm-query.h"
#include "import/odm/tg-odm-rave.h"
#include "import/odm/tg-odm-rows.h"
#include "import/odm/tg-odm-viedoc.h"

/* An audit record in force. */
typedef struct
{
  const TgXmlNode *record;
  const TgXmlNode *owner; /* NULL for the record of a whole ClinicalData. */
  gboolean is_used;
} Audit;

/* All that an element inherits. */
typedef struct
{
  TgOdmImport *import;
  TgOdmPool *pool;
  TgOdmPlace place;
  const TgXmlNode *rave_data; /* The ClinicalData, where it is one of Rave's audit records. */
  const char *transaction;
  Audit *audit;
  gboolean is_removed; /* An ancestor's removal is accounted for, and covers this element. */
} Scope;

static const char *const record_names[] = { "SubjectData", "StudyEventData", "FormData",
                                            "ItemGroupData", NULL };
static const char *const transaction_names[] = { "Insert", "Update",  "Upsert",
                                                 "Remove", "Context", NULL };

static void read_element (Scope scope, const TgXmlNode *node);

static gboolean
is_transaction (const Scope *scope, const char *name)
{
  return g_strcmp0 (scope->transaction, name) == 0;
}

static void
start_event (TgOdmEvent *event, const Scope *scope, const TgXmlNode *node, const TgXmlNode *record)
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

/* An audit record that says only that something was done to @node. */
static void
store_plain (const Scope *scope, const TgXmlNode *node, const TgXmlNode *record, TgEventType type)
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
store_audited (const Scope *scope, TgOdmEvent *event, const TgXmlNode *node)
{
  TgLocation location = (scope->audit->owner != NULL ? scope->audit->owner : node)->location;

  if (scope->audit->owner == NULL)
    tg_odm_event_add_detail (event, "AuditRecord of", "ClinicalData");
  location.line = node->location.line;
  scope->audit->is_used = TRUE;
  tg_odm_event_store (event, &location);
}

static void
store_removal (const Scope *scope, const TgXmlNode *node, const char *value)
{
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, node, scope->audit->record);
  tg_odm_event_identify (&event, "Remove");
  tg_odm_event_set_removed (&event);
  tg_odm_event_add_detail (&event, "Value", value);
  store_audited (scope, &event, node);
}

/* An Update of a form may bring an item's first value, so that alone proves no correction. */
static void
store_write (const Scope *scope, const TgXmlNode *item, const char *value)
{
  const char *unit = tg_odm_find_reference (item, "MeasurementUnitRef", "MeasurementUnitOID");
  gboolean is_correction = FALSE;
  g_auto (TgOdmEvent) event;

  start_event (&event, scope, item, scope->audit->record);
  is_correction = is_transaction (scope, "Update")
                  && (tg_xml_node_get (item, "TransactionType") != NULL
                      || event.event.text[TG_COLUMN_REASON].length > 0);
  tg_odm_event_identify (&event, "Value");
  tg_odm_event_identify (&event, value);
  tg_odm_event_set_written (&event, value, is_correction);
  tg_odm_event_add_detail (&event, "MeasurementUnitOID",
                           unit != NULL ? unit : tg_xml_node_get (item, "MeasurementUnitOID"));
  store_audited (scope, &event, item);
}

static void
store_signature (const Scope *scope, const TgXmlNode *signed_node, const TgXmlNode *signature)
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

static const TgXmlNode *
use_pooled (const Scope *scope, const TgXmlNode *node, const char *element, const char *attribute)
{
  const char *id = tg_xml_node_get (node, attribute);
  const TgXmlNode *pooled =
      tg_odm_is_blank (id) ? NULL : tg_odm_pool_use (scope->pool, element, id);

  if (pooled == NULL && !tg_odm_is_blank (id)
      && tg_odm_import_begin_record (scope->import, &node->location))
    tg_sink_reject (scope->import->sink, _ ("%s “%s” is missing from the file, or occurs twice."),
                    element, id);
  return pooled;
}

/* The standard allows one. Of several, the latest explains the data; the rest are events apart. */
static const TgXmlNode *
find_own_record (const Scope *scope, const TgXmlNode *node)
{
  const TgXmlNode *latest = use_pooled (scope, node, "AuditRecord", "AuditRecordID");

  TG_XML_FOR_EACH_CHILD (child, node)
    {
      const TgXmlNode *earlier = child;

      if (!tg_odm_is (child, "AuditRecord"))
        continue;
      if (latest == NULL
          || tg_odm_get_record_time (scope->import, child)
                 >= tg_odm_get_record_time (scope->import, latest))
        {
          earlier = latest;
          latest = child;
        }
      if (earlier != NULL)
        store_plain (scope, node, earlier, TG_EVENT_OTHER);
    }
  return latest;
}

static void
enter_transaction (Scope *scope, const TgXmlNode *node)
{
  const char *stated = tg_xml_node_get (node, "TransactionType");
  g_autofree char *problem = NULL;

  if (tg_odm_is_blank (stated))
    return;
  for (guint i = 0; transaction_names[i] != NULL; i++)
    if (g_ascii_strcasecmp (stated, transaction_names[i]) == 0)
      {
        scope->transaction = transaction_names[i];
        return;
      }
  problem = g_strdup_printf (_ ("“%s” is not a transaction type of ODM."), stated);
  tg_odm_import_fail (scope->import, TG_ERROR_MALFORMED, node,
                      _ ("Ask for an export that follows the standard."), problem);
}

static void
enter_study (Scope *scope, const char *study)
{
  const char *parent =
      study != NULL ? g_hash_table_lookup (scope->import->parent_studies, study) : NULL;

  scope->place.keys[TG_COLUMN_STUDY] = parent != NULL ? parent : study;
  scope->place.keys[TG_COLUMN_SITE] = parent != NULL ? study : NULL;
}

static void
read_children (const Scope *scope, const TgXmlNode *node)
{
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (!tg_odm_is (child, "AuditRecord") && !tg_openclinica_is_history (child))
        read_element (*scope, child);
    }
}

static void
read_item (const Scope *scope, const TgXmlNode *item, gboolean has_own_record, gboolean is_logged)
{
  const TgXmlNode *signature = use_pooled (scope, item, "Signature", "SignatureID");
  const TgXmlNode *annotation = use_pooled (scope, item, "Annotation", "AnnotationID");
  g_autofree char *value = NULL;
  gboolean writes = tg_odm_item_dup_value (item, &value);
  gboolean is_bare = item->first_child == NULL && !has_own_record && !scope->is_removed;
  gboolean removes = is_transaction (scope, "Remove") && (has_own_record || !scope->is_removed);

  if (scope->audit != NULL && removes)
    store_removal (scope, item, value);
  else if (scope->audit != NULL && writes && !is_transaction (scope, "Context")
           && !is_transaction (scope, "Remove"))
    store_write (scope, item, value);
  else if ((writes || removes || is_bare) && !is_logged)
    tg_odm_add_value_row (scope->import, &scope->place, item, value, scope->transaction);

  if (signature != NULL)
    store_signature (scope, item, signature);
  if (annotation != NULL)
    tg_odm_add_annotation_row (scope->import, &scope->place, annotation);
}

static void
read_record (Scope *scope, const TgXmlNode *node, gboolean has_own_record)
{
  gboolean is_subject = g_str_equal (node->name, "SubjectData");
  /* OpenEDC's record on a subject marks its creation and nothing beneath. */
  gboolean marks_creation = is_subject && scope->import->is_openedc;

  if (is_transaction (scope, "Remove") && (has_own_record || !scope->is_removed))
    {
      scope->is_removed = scope->audit != NULL;
      if (scope->audit != NULL)
        store_removal (scope, node, NULL);
      else
        tg_odm_add_value_row (scope->import, &scope->place, node, NULL, scope->transaction);
    }
  else if (is_subject && has_own_record && (marks_creation || is_transaction (scope, "Insert")))
    {
      store_plain (scope, node, scope->audit->record, TG_EVENT_SUBJECT_CREATED);
      scope->audit->is_used = TRUE;
    }
  if (marks_creation)
    scope->audit = NULL;
}

static gboolean
is_form (const TgOdmPlace *place)
{
  return place->keys[TG_COLUMN_FORM] != NULL && place->keys[TG_COLUMN_GROUP] == NULL
         && place->keys[TG_COLUMN_ITEM] == NULL;
}

static void
read_standard_data (Scope scope, const TgXmlNode *node)
{
  Audit own = { find_own_record (&scope, node), node, FALSE };
  gboolean is_logged = scope.import->is_openclinica
                       && tg_openclinica_read_history (scope.import, &scope.place, node);

  /* A value whose own record is missing is not credited to whoever saved the form. */
  if (own.record != NULL || !tg_odm_is_blank (tg_xml_node_get (node, "AuditRecordID")))
    scope.audit = own.record != NULL ? &own : NULL;
  if (tg_odm_is_item (node))
    read_item (&scope, node, own.record != NULL, is_logged);
  else
    read_record (&scope, node, own.record != NULL);
  read_children (&scope, node);

  if (own.record != NULL && !own.is_used)
    store_plain (&scope, node, own.record,
                 is_form (&scope.place) && !is_transaction (&scope, "Context") ? TG_EVENT_FORM_SAVED
                                                                               : TG_EVENT_OTHER);
}

/* Rave inherits nothing: the ancestors of what was audited are only the path to it. */
static void
read_rave_data (const Scope *scope, const TgXmlNode *node)
{
  g_autofree char *value = NULL;

  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (tg_odm_is (child, "AuditRecord"))
        tg_rave_read_record (scope->import, &scope->place, scope->rave_data, child);
    }
  if (tg_odm_find (node, "AuditRecord") == NULL && tg_odm_is_item (node)
      && tg_odm_item_dup_value (node, &value))
    tg_odm_add_value_row (scope->import, &scope->place, node, value, scope->transaction);
  read_children (scope, node);
}

static void
read_data (Scope scope, const TgXmlNode *node)
{
  g_autofree char *nested_repeat = NULL;

  if (scope.import->is_odm_2 && g_str_equal (node->name, "ItemGroupData"))
    nested_repeat = tg_odm_place_enter_nested (&scope.place, node);
  else
    tg_odm_place_enter (&scope.place, node);
  /* Replay cannot tell that one group lies in another, so each needs a removal of its own. */
  if (nested_repeat != NULL)
    scope.is_removed = FALSE;
  enter_transaction (&scope, node);
  if (g_str_equal (node->name, "SubjectData"))
    {
      tg_odm_place_find_site (&scope.place, scope.import,
                              tg_odm_find_reference (node, "SiteRef", "LocationOID"));
      tg_odm_read_subject_label (scope.import, &scope.place, node);
    }
  if (scope.rave_data != NULL)
    read_rave_data (&scope, node);
  else
    read_standard_data (scope, node);
}

static void
enter_section (Scope *scope, const TgXmlNode *section)
{
  enter_study (scope, tg_xml_node_get (section, "StudyOID"));
  scope->place.version = tg_xml_node_get (section, "MetaDataVersionOID");
  if (tg_rave_get_action (section) != NULL)
    scope->rave_data = section;
}

/* Anything else, a vendor's element above all, may hold audit records of its own. */
static void
read_other (Scope scope, const TgXmlNode *node)
{
  if (tg_odm_is (node, "ClinicalData") || tg_odm_is (node, "Association"))
    enter_section (&scope, node);
  if (tg_odm_is (node, "Association") && tg_odm_find (node, "KeySet") != NULL)
    {
      tg_odm_place_enter (&scope.place, tg_odm_find (node, "KeySet"));
      tg_odm_place_find_site (&scope.place, scope.import, NULL);
    }
  if (tg_odm_is (node, "Location"))
    scope.place.keys[TG_COLUMN_SITE] = tg_xml_node_get (node, "OID");
  tg_inform_enter (&scope.place, node);
  if (tg_inform_read_status (scope.import, &scope.place, node)
      || tg_viedoc_read_association (scope.import, &scope.place, node))
    return;
  if (scope.import->is_openclinica)
    tg_openclinica_read_history (scope.import, &scope.place, node);

  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (g_str_equal (child->name, "AuditRecord"))
        store_plain (&scope, node, child, TG_EVENT_OTHER);
      else if (!tg_openclinica_is_history (child))
        read_element (scope, child);
    }
}

static void
read_element (Scope scope, const TgXmlNode *node)
{
  if (tg_odm_is_item (node)
      || (tg_odm_is_standard (node) && g_strv_contains (record_names, node->name)))
    read_data (scope, node);
  else if (g_str_equal (node->name, "AuditRecord"))
    store_plain (&scope, node, node, TG_EVENT_OTHER);
  else if (tg_odm_is (node, "Query"))
    tg_odm_read_query (scope.import, &scope.place, node);
  else if (tg_odm_is (node, "Signature"))
    {
      /* Rave audits the signing too, and that record is the event. */
      if (scope.rave_data == NULL || tg_odm_find (node->parent, "AuditRecord") == NULL)
        store_signature (&scope, node->parent, node);
    }
  else if (!tg_odm_is_pool (node))
    {
      if (tg_odm_is (node, "Annotation"))
        tg_odm_add_annotation_row (scope.import, &scope.place, node);
      else if (g_str_equal (node->name, "Query") && node->first_child == NULL
               && scope.rave_data == NULL)
        tg_odm_add_query_row (scope.import, &scope.place, node);
      read_other (scope, node);
    }
}

void
tg_odm_read_tree (TgOdmImport *import, TgOdmPool *pool, const TgXmlNode *tree)
{
  Audit shared = { tg_odm_pool_find_section_record (pool, tree->parent), NULL, FALSE };
  Scope scope = { .import = import, .pool = pool, .audit = shared.record != NULL ? &shared : NULL };

  enter_section (&scope, tree->parent);
  read_element (scope, tree);
}

static void
read_unused (const TgXmlNode *entry, const char *study, gpointer user_data)
{
  Scope scope = { .import = user_data };

  enter_study (&scope, study);
  if (tg_odm_is (entry, "Annotation"))
    {
      tg_odm_add_annotation_row (scope.import, &scope.place, entry);
      return;
    }
  if (tg_odm_is (entry, "Signature"))
    store_signature (&scope, NULL, entry);
  else
    store_plain (&scope, entry, entry, TG_EVENT_OTHER);
  tg_sink_note (scope.import->sink, "%s",
                _ ("No value refers to some of the audit records or signatures. They are kept as "
                   "events of type Other, without a subject."));
}

void
tg_odm_read_unused_pool (TgOdmImport *import, const TgOdmPool *pool)
{
  tg_odm_pool_for_each_unused (pool, read_unused, import);
}
