/* An element without an AuditRecord or TransactionType of its own takes its nearest ancestor's.
 * Every audit record gives at least one event, and every value an event or a row. */
#include "import/odm/tg-odm-clinical.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-design.h"
#include "import/odm/tg-odm-inform.h"
#include "import/odm/tg-odm-openclinica.h"
#include "import/odm/tg-odm-query.h"
#include "import/odm/tg-odm-rave.h"
#include "import/odm/tg-odm-rows.h"
#include "import/odm/tg-odm-scope.h"
#include "import/odm/tg-odm-trailglass.h"
#include "import/odm/tg-odm-viedoc.h"

static const char *const record_names[] = { "SubjectData", "StudyEventData", "FormData",
                                            "ItemGroupData", NULL };
static const char *const transaction_names[] = { "Insert", "Update",  "Upsert",
                                                 "Remove", "Context", NULL };

static void read_element (TgOdmScope scope, const TgXmlNode *node);

static gboolean
is_record (const TgXmlNode *node)
{
  for (guint i = 0; record_names[i] != NULL; i++)
    if (tg_odm_is (node, record_names[i]))
      return TRUE;
  return FALSE;
}

static const TgXmlNode *
use_pooled (const TgOdmScope *scope, const TgXmlNode *node, const char *element,
            const char *attribute)
{
  const char *id = tg_xml_node_get (node, attribute);
  const TgXmlNode *pooled =
      tg_string_is_blank (id) ? NULL : tg_odm_pool_use (scope->pool, element, id);

  if (pooled == NULL && !tg_string_is_blank (id)
      && tg_odm_import_begin_record (scope->import, &node->location))
    tg_sink_reject (scope->import->sink, N_ ("%s “%s” is missing from the file, or occurs twice."),
                    element, id);
  return pooled;
}

/* The standard allows one. Of several, the latest explains the data; the rest are events apart. */
static const TgXmlNode *
find_own_record (const TgOdmScope *scope, const TgXmlNode *node)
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
        tg_odm_store_plain (scope, node, earlier, TG_EVENT_OTHER);
    }
  return latest;
}

static void
enter_transaction (TgOdmScope *scope, const TgXmlNode *node)
{
  const char *stated = tg_xml_node_get (node, "TransactionType");
  g_autofree char *problem = NULL;

  if (tg_string_is_blank (stated))
    return;
  for (guint i = 0; transaction_names[i] != NULL; i++)
    if (g_ascii_strcasecmp (stated, transaction_names[i]) == 0)
      {
        scope->transaction = transaction_names[i];
        return;
      }
  problem = tg_phrase_new (N_ ("“%s” is not a transaction type of ODM."), stated);
  tg_odm_import_fail (scope->import, TG_ERROR_MALFORMED, node,
                      _ ("Ask for an export that follows the standard."), problem);
}

static void
enter_study (TgOdmScope *scope, const char *study)
{
  const char *resolved = tg_odm_import_resolve_study (scope->import, study);

  scope->place.keys[TG_COLUMN_STUDY] = resolved;
  scope->place.keys[TG_COLUMN_SITE] = resolved != study ? study : NULL;
  tg_odm_import_add_study (scope->import, resolved);
}

static void
read_children (const TgOdmScope *scope, const TgXmlNode *node)
{
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (!tg_odm_is (child, "AuditRecord") && !tg_openclinica_is_history (child))
        read_element (*scope, child);
    }
}

/* Rave inherits nothing, but may have a record beside the annotation. */
static void
read_annotation (const TgOdmScope *scope, const TgXmlNode *annotation)
{
  tg_odm_add_annotation_row (scope->import, &scope->place, annotation,
                             scope->audit != NULL ? scope->audit->record
                                                  : tg_odm_find (annotation->parent, "AuditRecord"),
                             scope->transaction);
}

static gboolean
may_change_unit (const TgOdmScope *scope, const TgXmlNode *item)
{
  return (tg_odm_scope_is (scope, "Update") || tg_odm_scope_is (scope, "Upsert"))
         && tg_odm_item_get_unit (item) != NULL;
}

static void
read_item (const TgOdmScope *scope, const TgXmlNode *item, gboolean has_own_record,
           gboolean is_logged)
{
  const TgXmlNode *signature = use_pooled (scope, item, "Signature", "SignatureID");
  const TgXmlNode *annotation = use_pooled (scope, item, "Annotation", "AnnotationID");
  g_autofree char *value = NULL;
  gboolean writes = tg_odm_item_dup_value (item, &value);
  gboolean is_bare = item->first_child == NULL && !has_own_record && !scope->is_removed;
  gboolean removes = tg_odm_scope_is (scope, "Remove") && (has_own_record || !scope->is_removed);

  if (scope->audit != NULL && removes)
    tg_odm_store_removal (scope, item, value);
  else if (scope->audit != NULL && writes && !tg_odm_scope_is (scope, "Context")
           && !tg_odm_scope_is (scope, "Remove"))
    tg_odm_store_write (scope, item, value);
  else if (scope->audit != NULL && may_change_unit (scope, item))
    tg_odm_store_unit (scope, item);
  else if ((writes || removes || is_bare) && !is_logged)
    tg_odm_add_value_row (scope->import, &scope->place, item, value, scope->transaction);

  if (signature != NULL)
    tg_odm_store_signature (scope, item, signature);
  if (annotation != NULL)
    read_annotation (scope, annotation);
}

static void
read_record (TgOdmScope *scope, const TgXmlNode *node, gboolean has_own_record)
{
  gboolean is_subject = tg_xml_name_is (node->name, "SubjectData");
  /* OpenEDC's record on a subject marks its creation and nothing beneath. */
  gboolean marks_creation = is_subject && scope->import->is_openedc;

  if (tg_odm_scope_is (scope, "Remove") && (has_own_record || !scope->is_removed))
    {
      scope->is_removed = scope->audit != NULL;
      if (scope->audit != NULL)
        tg_odm_store_removal (scope, node, NULL);
      else
        tg_odm_add_value_row (scope->import, &scope->place, node, NULL, scope->transaction);
    }
  else if (is_subject && has_own_record && (marks_creation || tg_odm_scope_is (scope, "Insert")))
    {
      tg_odm_store_plain (scope, node, scope->audit->record, TG_EVENT_SUBJECT_CREATED);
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

/* What an audit record on @node says was done, where it covers no value. */
static TgEventType
get_plain_type (const TgOdmScope *scope, const TgXmlNode *node)
{
  if (tg_odm_is_item (node) || tg_odm_scope_is (scope, "Context"))
    return TG_EVENT_OTHER;
  if (is_form (&scope->place))
    return TG_EVENT_FORM_SAVED;
  if (tg_xml_name_is (node->name, "SubjectData") && scope->left_site != NULL)
    return TG_EVENT_SUBJECT_MOVED;
  if (tg_odm_scope_is (scope, "Insert"))
    return TG_EVENT_RECORD_CREATED;
  return tg_odm_scope_is (scope, "Update") ? TG_EVENT_RECORD_UPDATED : TG_EVENT_OTHER;
}

static void
read_standard_data (TgOdmScope scope, const TgXmlNode *node)
{
  TgOdmAudit own = { find_own_record (&scope, node), node, FALSE };
  gboolean is_logged = scope.import->is_openclinica
                       && tg_openclinica_read_history (scope.import, &scope.place, node);

  /* A value whose own record is missing is not credited to whoever saved the form. */
  if (own.record != NULL || !tg_string_is_blank (tg_xml_node_get (node, "AuditRecordID")))
    scope.audit = own.record != NULL ? &own : NULL;
  if (tg_odm_is_item (node))
    read_item (&scope, node, own.record != NULL, is_logged);
  else
    read_record (&scope, node, own.record != NULL);
  read_children (&scope, node);

  if (own.record != NULL && !own.is_used)
    tg_odm_store_plain (&scope, node, own.record, get_plain_type (&scope, node));
}

/* Rave inherits nothing: the ancestors of what was audited are only the path to it. */
static void
read_rave_data (const TgOdmScope *scope, const TgXmlNode *node)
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
read_data (TgOdmScope scope, const TgXmlNode *node)
{
  g_autofree char *nested_repeat = NULL;
  g_autofree char *left_site = NULL;

  if (scope.import->is_odm_2 && tg_xml_name_is (node->name, "ItemGroupData"))
    nested_repeat = tg_odm_place_enter_nested (&scope.place, node);
  else
    tg_odm_place_enter (&scope.place, node);
  /* A nested group that a removal lists has an event of its own. */
  if (nested_repeat != NULL)
    scope.is_removed = FALSE;
  enter_transaction (&scope, node);
  if (tg_xml_name_is (node->name, "SubjectData"))
    {
      scope.left_site = left_site = tg_odm_place_find_site (
          &scope.place, scope.import, tg_odm_find_reference (node, "SiteRef", "LocationOID"));
      tg_odm_read_subject_label (scope.import, &scope.place, node);
    }
  if (scope.rave_data != NULL)
    read_rave_data (&scope, node);
  else if (!tg_trailglass_read_data (scope.import, &scope.place, node))
    read_standard_data (scope, node);
}

static void
enter_section (TgOdmScope *scope, const TgXmlNode *section)
{
  enter_study (scope, tg_xml_node_get (section, "StudyOID"));
  scope->place.version = tg_xml_node_get (section, "MetaDataVersionOID");
  if (tg_rave_get_action (section) != NULL)
    scope->rave_data = section;
}

/* Anything else, a vendor's element above all, may hold audit records of its own. */
static void
read_other (TgOdmScope scope, const TgXmlNode *node)
{
  if (tg_odm_is (node, "ClinicalData") || tg_odm_is (node, "Association"))
    enter_section (&scope, node);
  if (tg_odm_is (node, "Association") && tg_odm_find (node, "KeySet") != NULL)
    {
      tg_odm_place_enter (&scope.place, tg_odm_find (node, "KeySet"));
      g_free (tg_odm_place_find_site (&scope.place, scope.import, NULL));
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
      if (tg_xml_name_is (child->name, "AuditRecord"))
        tg_odm_store_plain (&scope, node, child, TG_EVENT_OTHER);
      else if (!tg_openclinica_is_history (child))
        read_element (scope, child);
    }
}

static void
read_element (TgOdmScope scope, const TgXmlNode *node)
{
  if (tg_odm_is_item (node) || is_record (node))
    read_data (scope, node);
  else if (tg_xml_name_is (node->name, "AuditRecord"))
    tg_odm_store_plain (&scope, node, node, TG_EVENT_OTHER);
  else if (tg_odm_is (node, "Query"))
    tg_odm_read_query (scope.import, &scope.place, node);
  else if (tg_odm_is (node, "Signature"))
    {
      /* Rave audits the signing too, and that record is the event. */
      if (scope.rave_data == NULL || tg_odm_find (node->parent, "AuditRecord") == NULL)
        tg_odm_store_signature (&scope, node->parent, node);
    }
  else if (!tg_odm_is_pool (node))
    {
      if (tg_odm_is (node, "Annotation"))
        read_annotation (&scope, node);
      else if (tg_xml_name_is (node->name, "Query") && node->first_child == NULL
               && scope.rave_data == NULL)
        tg_odm_add_query_row (scope.import, &scope.place, node);
      read_other (scope, node);
    }
}

void
tg_odm_read_tree (TgOdmImport *import, TgOdmPool *pool, const TgXmlNode *tree)
{
  TgOdmAudit shared = { tg_odm_pool_find_section_record (pool, tree->parent), NULL, FALSE };
  TgOdmScope scope = { .import = import,
                       .pool = pool,
                       .audit = shared.record != NULL ? &shared : NULL };

  enter_section (&scope, tree->parent);
  read_element (scope, tree);
}

static void
read_unused (const TgXmlNode *entry, const char *study, gpointer user_data)
{
  TgOdmScope scope = { .import = user_data };

  enter_study (&scope, study);
  if (tg_odm_is (entry, "Annotation"))
    {
      read_annotation (&scope, entry);
      return;
    }
  if (tg_odm_is (entry, "Signature"))
    tg_odm_store_signature (&scope, NULL, entry);
  else
    tg_odm_store_plain (&scope, entry, entry, TG_EVENT_UNREFERENCED_RECORD);
  tg_sink_note (scope.import->sink,
                N_ ("No value refers to some of the audit records or signatures. They are kept as "
                    "events without a subject."));
}

void
tg_odm_read_unused_pool (TgOdmImport *import, const TgOdmPool *pool)
{
  tg_odm_pool_for_each_unused (pool, read_unused, import);
}
