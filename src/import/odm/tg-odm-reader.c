/* Streams an ODM file one subject at a time. Locations count bytes of the text as UTF-8. */
#include "import/odm/tg-odm-reader.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-odm-admin.h"
#include "import/odm/tg-odm-clinical.h"
#include "import/odm/tg-odm-design.h"
#include "import/odm/tg-odm-envelope.h"
#include "import/odm/tg-odm-inform.h"
#include "import/odm/tg-odm-openclinica.h"
#include "import/odm/tg-odm-rave.h"
#include "import/odm/tg-odm-rows.h"
#include "import/odm/tg-xml-schema.h"
#include "import/tg-decode.h"

typedef struct
{
  TgOdmImport *import;
  TgOdmPool *pool;
  gboolean has_root;
} Reading;

static const struct
{
  const char *attribute;
  const char *property;
} file_properties[] = {
  { "ODMVersion", "odm-version" },     { "FileType", "file-type" },
  { "FileOID", "file-oid" },           { "PriorFileOID", "prior-file-oid" },
  { "CreationDateTime", "created" },   { "AsOfDateTime", "as-of" },
  { "SourceSystem", "source-system" }, { "SourceSystemVersion", "source-system-version" },
};

static gboolean
is_root (const TgXmlNode *node)
{
  return node != NULL && (tg_xml_name_is (node->name, "ODM") || tg_inform_is_response (node));
}

static gboolean
is_inside_root (const TgXmlNode *node)
{
  while (node != NULL && !is_root (node))
    node = node->parent;
  return node != NULL;
}

static gboolean
is_container (const TgXmlNode *node)
{
  return !is_inside_root (node->parent) || tg_odm_is_pool (node)
         || tg_odm_is (node, "ReferenceData")
         || (tg_odm_is (node, "ClinicalData") && tg_rave_get_action (node) == NULL);
}

static gboolean
report (TgOdmImport *import, GError **error)
{
  if (import->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&import->error));
  return FALSE;
}

/* A later version may nest its data differently, and reading it would then lose values. */
static void
read_version (TgOdmImport *import, const TgXmlNode *root)
{
  const char *stated = tg_xml_node_get (root, "ODMVersion");
  const double version = stated != NULL ? g_ascii_strtod (stated, NULL) : 0;
  const char *remedy = _ ("Ask for an export in ODM 1.3 or 2.0.");

  import->is_odm_2 = tg_xml_node_is_in (root, TG_ODM_2_NAMESPACE) || version >= 2;
  if (version >= 3)
    tg_odm_import_fail (import, TG_ERROR_UNSUPPORTED, root, remedy,
                        _ ("Only ODM 1 and 2 can be read, and this is a later version."));
  else if (!tg_odm_is_standard (root) && !tg_inform_is_response (root))
    tg_odm_import_fail (import, TG_ERROR_UNSUPPORTED, root, remedy,
                        _ ("The ODM element is not in a namespace of CDISC."));
}

static gboolean
enter_container (const TgXmlNode *node, gpointer user_data, GError **error)
{
  Reading *reading = user_data;
  TgOdmImport *import = reading->import;

  if (!is_root (node))
    return TRUE;
  reading->has_root = TRUE;
  read_version (import, node);
  import->is_transactional = g_strcmp0 (tg_xml_node_get (node, "FileType"), "Transactional") == 0;
  g_free (import->system);
  import->system = g_strdup (tg_xml_node_get (node, "SourceSystem"));
  import->is_openedc = g_strcmp0 (import->system, "OpenEDC") == 0;
  for (gsize i = 0; i < G_N_ELEMENTS (file_properties); i++)
    {
      const char *value = tg_xml_node_get (node, file_properties[i].attribute);

      if (!tg_string_is_blank (value))
        tg_source_set_property (tg_sink_get_source (import->sink), file_properties[i].property,
                                value);
    }
  return report (import, error);
}

static gboolean
take_tree (const TgXmlNode *tree, gpointer user_data, GError **error)
{
  Reading *reading = user_data;

  if (tg_odm_is (tree, "Study"))
    tg_odm_read_study (reading->import, tree);
  else if (tg_odm_is (tree, "AdminData"))
    tg_odm_read_admin_data (reading->import, tree);
  if (reading->import->is_openclinica && tg_odm_is (tree, "Study"))
    tg_openclinica_read_study (reading->import, tree);
  if (!tg_odm_is_pool (tree->parent))
    tg_odm_read_tree (reading->import, reading->pool, tree);
  return report (reading->import, error);
}

static gboolean
read_odm (const TgInput *input, TgSink *sink, GError **error)
{
  static const TgXmlHandler handler = { is_container, enter_container, take_tree, TRUE };
  g_autoptr (TgXmlDocument) document = tg_odm_open_document (input, error);
  g_autoptr (TgOdmPool) pool = NULL;
  g_auto (TgOdmImport) import = { 0 };
  Reading reading = { .import = &import };

  if (document == NULL || !tg_xml_validate (input, document, error))
    return FALSE;
  tg_odm_import_init (&import, input, document, sink);
  if (import.may_have_pool)
    tg_source_set_property (tg_sink_get_source (sink), TG_PROPERTY_PLAIN_BYTES, NULL);
  reading.pool = pool = tg_odm_pool_new (document, import.may_have_pool, error);
  if (pool == NULL)
    return FALSE;
  tg_source_set_property (tg_sink_get_source (sink), "encoding",
                          tg_xml_document_get_encoding (document));
  if (input->options->subjects_per_site)
    tg_source_set_property (tg_sink_get_source (sink), TG_PROPERTY_PER_SITE, "yes");
  if (!tg_xml_document_parse (document, &handler, &reading, error))
    return FALSE;
  if (!reading.has_root)
    return tg_fail_in_file (error, TG_ERROR_MALFORMED, input->path, NULL,
                            _ ("Ask for a complete, unedited export."),
                            _ ("The file has no ODM element."));
  tg_odm_read_unused_pool (&import, pool);
  tg_odm_finish_admin_data (&import);
  tg_odm_note_unaudited (&import);
  return report (&import, error);
}

/* Who changed a typed item, and when, is written elsewhere in the file. */
static gboolean
append_pooled_record (TgXmlDocument *document, GString *xml, GError **error)
{
  g_autoptr (GRegex) reference =
      g_regex_new ("^\\s*<[^>]*\\sAuditRecordID\\s*=\\s*([\"'])(.*?)\\1", 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autoptr (TgOdmPool) pool = NULL;
  g_autofree char *id = NULL;
  g_autofree char *quoted = NULL;
  const TgXmlNode *record = NULL;

  if (!g_regex_match (reference, xml->str, 0, &match))
    return TRUE;
  id = g_match_info_fetch (match, 2);
  pool = tg_odm_pool_new (document, TRUE, error);
  if (pool == NULL)
    return FALSE;
  record = tg_odm_pool_use (pool, "AuditRecord", id);
  if (record == NULL)
    return TRUE;
  quoted = tg_xml_document_dup_quote (document, &record->location, error);
  if (quoted != NULL)
    g_string_append_printf (xml, "\n…\n%s", quoted);
  return quoted != NULL;
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_autoptr (TgXmlDocument) document = tg_odm_open_document (input, error);
  g_autofree char *quoted =
      document != NULL ? tg_xml_document_dup_quote (document, location, error) : NULL;
  g_autoptr (GString) xml = g_string_new (quoted);

  if (quoted == NULL || !append_pooled_record (document, xml, error))
    return NULL;
  return g_string_free (g_steal_pointer (&xml), FALSE);
}

const TgReader tg_odm_reader = { "odm", tg_odm_recognize, read_odm, quote };
