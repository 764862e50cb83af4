/* Turns a Study into design entries. */
#include "import/odm/tg-odm-design.h"

#include "import/odm/tg-odm-label.h"
#include "import/odm/tg-odm-openclinica-design.h"
#include "import/odm/tg-odm-redcap.h"

#define XML_NAMESPACE "http://www.w3.org/XML/1998/namespace"

typedef struct
{
  TgOdmImport *import;
  const TgXmlNode *study;
  const char *study_key;
  const char *version;
} Version;

/* Each level of the design: how it is defined, and how its parent lists it. */
static const struct
{
  TgDesignKind kind;
  const char *definition;
  const char *reference;
  const char *key_attribute;
} levels[] = {
  { TG_DESIGN_VISIT, "StudyEventDef", "StudyEventRef", "StudyEventOID" },
  { TG_DESIGN_FORM, "FormDef", "FormRef", "FormOID" },
  { TG_DESIGN_GROUP, "ItemGroupDef", "ItemGroupRef", "ItemGroupOID" },
  { TG_DESIGN_ITEM, "ItemDef", "ItemRef", "ItemOID" },
};

static void
add_entry (TgOdmImport *import, TgDesignEntry entry)
{
  g_autofree char *label = tg_odm_dup_label (entry.label);

  /* A question may be nothing but markup. */
  entry.label = label != NULL || entry.kind != TG_DESIGN_ITEM ? label : entry.name;
  if (entry.key != NULL && *entry.key != '\0')
    tg_sink_add_design (import->sink, &entry);
}

/* English where there is a choice, so that a case reads the same on every machine. */
static const char *
get_translated (const TgXmlNode *node)
{
  const char *chosen = NULL;

  TG_XML_FOR_EACH_CHILD (translation, node)
    {
      const char *text = tg_xml_node_get_text (translation);
      const char *language = tg_xml_node_get_in (translation, XML_NAMESPACE, "lang");

      if (tg_string_is_blank (text) || !tg_odm_is (translation, "TranslatedText"))
        continue;
      if (language != NULL && g_str_has_prefix (language, "en"))
        return text;
      if (chosen == NULL)
        chosen = text;
    }
  return chosen;
}

static const char *
get_unit (const Version *version, const TgXmlNode *item)
{
  const char *oid = tg_odm_find_reference (item, "MeasurementUnitRef", "MeasurementUnitOID");
  const TgXmlNode *units = oid != NULL ? tg_odm_find (version->study, "BasicDefinitions") : NULL;

  TG_XML_FOR_EACH_CHILD (unit, units)
    {
      if (g_strcmp0 (tg_xml_node_get (unit, "OID"), oid) == 0)
        return tg_xml_node_get (unit, "Name");
    }
  return NULL;
}

/* OpenClinica has lists of its own for check boxes. */
static const char *
get_code_list (const TgXmlNode *item)
{
  const TgXmlNode *boxes =
      item != NULL ? tg_xml_node_find_in (item, TG_OPENCLINICA_NAMESPACE, "MultiSelectListRef")
                   : NULL;

  return boxes != NULL ? tg_xml_node_get (boxes, "MultiSelectListID")
                       : tg_odm_find_reference (item, "CodeListRef", "CodeListOID");
}

static TgDesignEntry
describe (const Version *version, TgDesignKind kind, const char *key, const TgXmlNode *definition)
{
  const TgXmlNode *asked = tg_odm_find (definition, "Question");
  const char *question =
      get_translated (asked != NULL ? asked : tg_odm_find (definition, "Prompt"));
  const char *name = tg_xml_node_get (definition, "Name");

  /* OpenClinica names the group of a form's loose items by its key. */
  if (kind == TG_DESIGN_GROUP && g_strcmp0 (name, key) == 0 && strstr (key, "_UNGROUPED") != NULL)
    question = "Ungrouped items";
  return (TgDesignEntry){
    .kind = kind,
    .key = key,
    .label = question != NULL ? question : name,
    .name = name,
    .study = version->study_key,
    .version = version->version,
    .data_type = tg_xml_node_get (definition, "DataType"),
    .code_list = get_code_list (definition),
    .unit = get_unit (version, definition),
  };
}

static GHashTable *
index_definitions (const TgXmlNode *metadata, const char *element)
{
  GHashTable *definitions = g_hash_table_new (g_str_hash, g_str_equal);

  TG_XML_FOR_EACH_CHILD (child, metadata)
    {
      const char *oid = tg_xml_node_get (child, "OID");

      if (oid != NULL && tg_odm_is (child, element))
        g_hash_table_insert (definitions, (gpointer) oid, (gpointer) child);
    }
  return definitions;
}

/* ODM 2 has no FormDef. A form is a group of type Form, or any group that a visit lists. */
static TgDesignKind
get_kind (const Version *version, gsize level, const TgXmlNode *node)
{
  if (version->import->is_odm_2 && levels[level].kind == TG_DESIGN_GROUP
      && (tg_odm_is (node->parent, "StudyEventDef")
          || g_strcmp0 (tg_xml_node_get (node, "Type"), "Form") == 0))
    return TG_DESIGN_FORM;
  return levels[level].kind;
}

static void
read_references (const Version *version, gsize level, GHashTable *definitions,
                 const TgXmlNode *parent)
{
  guint position = 0;

  TG_XML_FOR_EACH_CHILD (reference, parent)
    {
      const char *key = tg_xml_node_get (reference, levels[level].key_attribute);
      const char *order = tg_xml_node_get (reference, "OrderNumber");
      TgDesignEntry entry;

      if (key == NULL || !tg_odm_is (reference, levels[level].reference))
        continue;
      position++;
      entry = describe (version, get_kind (version, level, reference), key,
                        g_hash_table_lookup (definitions, key));
      entry.parent = levels[level].kind == TG_DESIGN_VISIT ? version->study_key
                                                           : tg_xml_node_get (parent, "OID");
      entry.order = order != NULL ? (guint) g_ascii_strtoull (order, NULL, 10) : position;
      entry.mandatory =
          g_strcmp0 (tg_xml_node_get (reference, "Mandatory"), "Yes") == 0
          && !(version->import->is_openclinica
               && tg_openclinica_may_be_unseen (reference, g_hash_table_lookup (definitions, key)));
      entry.derived = !tg_string_is_blank (tg_xml_node_get (reference, "MethodOID"));
      add_entry (version->import, entry);
    }
}

static void
read_level (const Version *version, gsize level, const TgXmlNode *metadata)
{
  g_autoptr (GHashTable) definitions = index_definitions (metadata, levels[level].definition);

  TG_XML_FOR_EACH_CHILD (child, metadata)
    {
      if (tg_odm_is (child, levels[level].definition))
        add_entry (version->import, describe (version, get_kind (version, level, child),
                                              tg_xml_node_get (child, "OID"), child));
    }
  TG_XML_FOR_EACH_CHILD (child, metadata)
    {
      read_references (version, level, definitions, child);
    }
}

/* One in a unit of its own may not be in that of the values. */
static void
read_range_check (const Version *version, const TgXmlNode *item, const TgXmlNode *check)
{
  static const char *const signs[][2] = {
    { "LT", "<" }, { "LE", "<=" }, { "GT", ">" }, { "GE", ">=" }
  };
  g_autofree char *bound = tg_odm_dup_trimmed (tg_xml_node_find_text (check, "CheckValue"));

  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    if (g_strcmp0 (tg_xml_node_get (check, "Comparator"), signs[i][0]) == 0
        && tg_odm_find (check, "MeasurementUnitRef") == NULL)
      {
        g_autofree char *limit = g_strconcat (signs[i][1], " ", bound, NULL);

        add_entry (version->import, (TgDesignEntry){ .kind = TG_DESIGN_LIMIT,
                                                     .key = limit,
                                                     .parent = tg_xml_node_get (item, "OID"),
                                                     .study = version->study_key,
                                                     .version = version->version });
      }
}

static void
read_item_details (const Version *version, const TgXmlNode *item)
{
  TG_XML_FOR_EACH_CHILD (child, item)
    {
      if (tg_odm_is (child, "RangeCheck"))
        read_range_check (version, item, child);
      else if (tg_odm_is (child, "MeasurementUnitRef"))
        add_entry (version->import,
                   (TgDesignEntry){ .kind = TG_DESIGN_UNIT,
                                    .key = tg_xml_node_get (child, "MeasurementUnitOID"),
                                    .parent = tg_xml_node_get (item, "OID"),
                                    .study = version->study_key,
                                    .version = version->version });
    }
}

static void
read_units (const Version *version, const TgXmlNode *definitions)
{
  TG_XML_FOR_EACH_CHILD (unit, definitions)
    {
      const char *symbol = get_translated (tg_odm_find (unit, "Symbol"));
      const char *name = tg_xml_node_get (unit, "Name");

      if (tg_odm_is (unit, "MeasurementUnit"))
        add_entry (version->import, (TgDesignEntry){ .kind = TG_DESIGN_UNIT,
                                                     .key = tg_xml_node_get (unit, "OID"),
                                                     .label = symbol != NULL ? symbol : name,
                                                     .name = name,
                                                     .study = version->study_key });
    }
}

static void
read_code_list (const Version *version, const TgXmlNode *code_list, const char *key_attribute,
                const char *value_attribute)
{
  const char *key = tg_xml_node_get (code_list, key_attribute);

  /* Even a list with no codes of its own replaces an included one. */
  add_entry (version->import, (TgDesignEntry){ .kind = TG_DESIGN_CODE_LIST,
                                               .key = key,
                                               .study = version->study_key,
                                               .version = version->version });
  TG_XML_FOR_EACH_CHILD (code, code_list)
    {
      add_entry (version->import,
                 (TgDesignEntry){ .kind = TG_DESIGN_CODE,
                                  .key = tg_xml_node_get (code, value_attribute),
                                  .label = get_translated (tg_odm_find (code, "Decode")),
                                  .parent = key,
                                  .study = version->study_key,
                                  .version = version->version });
    }
}

static void
read_version (const Version *version, const TgXmlNode *metadata)
{
  const char *included = tg_odm_find_reference (metadata, "Include", "StudyOID");

  add_entry (
      version->import,
      (TgDesignEntry){ .kind = TG_DESIGN_VERSION,
                       .key = version->version,
                       .label = tg_xml_node_get (metadata, "Name"),
                       .parent = tg_odm_find_reference (metadata, "Include", "MetaDataVersionOID"),
                       .parent_study = tg_odm_import_resolve_study (version->import, included),
                       .study = version->study_key });
  if (tg_odm_is_redcap_version (metadata))
    {
      tg_odm_read_redcap_version (
          version->import, (TgDesignScope){ version->study_key, version->version }, metadata);
      return;
    }
  for (gsize level = 0; level < G_N_ELEMENTS (levels); level++)
    read_level (version, level, metadata);
  TG_XML_FOR_EACH_CHILD (child, metadata)
    {
      if (tg_odm_is (child, "CodeList"))
        read_code_list (version, child, "OID", "CodedValue");
      else if (tg_xml_node_is_in (child, TG_OPENCLINICA_NAMESPACE)
               && g_str_equal (child->name, "MultiSelectList"))
        read_code_list (version, child, "ID", "CodedOptionValue");
      else if (tg_odm_is (child, "ItemDef"))
        read_item_details (version, child);
    }
}

/* OpenClinica writes each site as a study that includes the design of its parent. */
static const char *
find_parent_study (const TgOdmImport *import, const TgXmlNode *study, const char *oid)
{
  const char *included =
      tg_odm_find_reference (tg_odm_find (study, "MetaDataVersion"), "Include", "StudyOID");

  return import->is_openclinica && oid != NULL && g_strcmp0 (included, oid) != 0 ? included : NULL;
}

/* ODM 2 made attributes of these. */
static const char *
get_study_name (const TgXmlNode *study, const char *name)
{
  const char *text = tg_xml_node_find_text (tg_odm_find (study, "GlobalVariables"), name);

  return text != NULL ? text : tg_xml_node_get (study, name);
}

/* OpenClinica gives a study's or a site's address among the details of its design. */
static char *
dup_facility_address (const TgXmlNode *study)
{
  static const char *const path[] = { "StudyDetails", "FacilityInformation" };
  static const char *const parts[] = { "FacilityCity", "FacilityState", "FacilityCountry" };
  const TgXmlNode *facility = tg_odm_find (study, "MetaDataVersion");
  GString *address = g_string_new (NULL);

  for (gsize i = 0; facility != NULL && i < G_N_ELEMENTS (path); i++)
    facility = tg_xml_node_find_in (facility, TG_OPENCLINICA_NAMESPACE, path[i]);
  for (gsize i = 0; facility != NULL && i < G_N_ELEMENTS (parts); i++)
    if (!tg_string_is_blank (tg_xml_node_find_text (facility, parts[i])))
      g_string_append_printf (address, "%s%s", address->len > 0 ? ", " : "",
                              tg_xml_node_find_text (facility, parts[i]));
  return g_string_free (address, address->len == 0);
}

void
tg_odm_read_study (TgOdmImport *import, const TgXmlNode *study)
{
  const char *oid = tg_xml_node_get (study, "OID");
  const char *parent = find_parent_study (import, study, oid);
  Version version = { import, study, parent != NULL ? parent : oid, NULL };
  g_autofree char *address = dup_facility_address (study);

  if (parent != NULL)
    g_hash_table_insert (import->parent_studies, g_strdup (oid), g_strdup (parent));
  add_entry (import, (TgDesignEntry){ .kind = parent != NULL ? TG_DESIGN_SITE : TG_DESIGN_STUDY,
                                      .key = oid,
                                      .label = get_study_name (study, "StudyName"),
                                      .name = get_study_name (study, "ProtocolName"),
                                      .data_type = address,
                                      .study = version.study_key });
  tg_odm_import_add_study (import, version.study_key);
  read_units (&version, tg_odm_find (study, "BasicDefinitions"));
  TG_XML_FOR_EACH_CHILD (child, study)
    {
      version.version = tg_xml_node_get (child, "OID");
      if (tg_odm_is (child, "MetaDataVersion"))
        read_version (&version, child);
    }
}

void
tg_odm_read_subject_label (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *subject)
{
  const char *label = tg_xml_node_get_in (subject, TG_RAVE_NAMESPACE, "SubjectName");

  if (label == NULL)
    label = tg_xml_node_get_in (subject, TG_OPENCLINICA_NAMESPACE, "StudySubjectID");
  if (label != NULL)
    add_entry (import, (TgDesignEntry){ .kind = TG_DESIGN_SUBJECT,
                                        .key = place->keys[TG_COLUMN_SUBJECT],
                                        .label = label,
                                        .parent = place->keys[TG_COLUMN_SITE],
                                        .study = place->keys[TG_COLUMN_STUDY] });
}
