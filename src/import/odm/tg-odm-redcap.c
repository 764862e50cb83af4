#include "import/odm/tg-odm-redcap.h"

#define NAMESPACE "https://projectredcap.org"

typedef struct
{
  TgRedcapDesign design;
  const char *record_field;
  GHashTable *definitions; /* By element name and OID. */
  GHashTable *fields;      /* The variables already read: a checkbox has an item for each choice. */
  GHashTable *repeating;   /* The unique names of the events that repeat whole. */
} Project;

static const char *
get_own (const TgXmlNode *node, const char *name)
{
  return tg_xml_node_get_in (node, NAMESPACE, name);
}

gboolean
tg_odm_is_redcap_version (const TgXmlNode *metadata)
{
  return get_own (metadata, "RecordIdField") != NULL
         || get_own (tg_odm_find (metadata, "FormDef"), "FormName") != NULL;
}

static const TgXmlNode *
find_definition (const Project *self, const char *element, const char *oid)
{
  g_autofree char *id = g_strconcat (element, " ", oid, NULL);

  return g_hash_table_lookup (self->definitions, id);
}

static const char *
get_form_name (const TgXmlNode *form)
{
  const char *name = get_own (form, "FormName");

  return name != NULL ? name : tg_xml_node_get (form, "OID");
}

static const char *
get_translated (const TgXmlNode *node, const char *child)
{
  return tg_xml_node_find_text (tg_odm_find (node, child), "TranslatedText");
}

/* As the data dictionary writes them. */
static char *
dup_choices (const TgXmlNode *list)
{
  GString *choices = g_string_new (get_own (list, "CheckboxChoices"));

  TG_XML_FOR_EACH_CHILD (code, choices->len == 0 ? list : NULL)
    {
      g_autofree char *label = tg_odm_dup_trimmed (get_translated (code, "Decode"));
      const char *value = tg_xml_node_get (code, "CodedValue");

      if (value != NULL)
        g_string_append_printf (choices, "%s, %s|", value, g_strdelimit (label, "|\n", ' '));
    }
  return g_string_free (choices, FALSE);
}

static void
read_field (Project *self, const char *form, const TgXmlNode *reference)
{
  const char *oid = tg_xml_node_get (reference, "ItemOID");
  const TgXmlNode *item = find_definition (self, "ItemDef", oid);
  const TgXmlNode *list = find_definition (
      self, "CodeList", tg_odm_find_reference (item, "CodeListRef", "CodeListOID"));
  g_autofree char *choices = dup_choices (list);
  g_autofree char *status = g_strconcat (form, TG_REDCAP_STATUS_SUFFIX, NULL);
  TgRedcapField field = {
    .name = get_own (item, "Variable") != NULL ? get_own (item, "Variable") : oid,
    .type = get_own (item, "FieldType"),
    .label = get_translated (item, "Question"),
    .choices = choices,
    .validation = get_own (item, "TextValidationType"),
    .branching = get_own (item, "BranchingLogic"),
    .annotation = get_own (item, "FieldAnnotation"),
    .is_required = g_strcmp0 (tg_xml_node_get (reference, "Mandatory"), "Yes") == 0
                   || g_strcmp0 (get_own (item, "RequiredField"), "y") == 0,
  };

  if (g_strcmp0 (field.name, self->record_field) == 0)
    field.type = TG_REDCAP_RECORD_NAME;
  else if (field.type == NULL)
    field.type = list != NULL ? "radio" : "text";
  if (field.name != NULL && !g_str_equal (field.name, status)
      && g_hash_table_add (self->fields, (gpointer) field.name))
    tg_redcap_design_add_field (&self->design, form, &field);
}

static void
read_form (Project *self, const TgXmlNode *form)
{
  const char *name = get_form_name (form);

  if (name == NULL)
    return;
  tg_redcap_design_add_form (&self->design, name, tg_xml_node_get (form, "Name"));
  TG_XML_FOR_EACH_CHILD (section, form)
    {
      const TgXmlNode *group =
          find_definition (self, "ItemGroupDef", tg_xml_node_get (section, "ItemGroupOID"));

      TG_XML_FOR_EACH_CHILD (reference, group)
        {
          if (tg_odm_is (reference, "ItemRef"))
            read_field (self, name, reference);
        }
    }
}

static void
read_event (Project *self, const TgXmlNode *event, guint order)
{
  const char *unique = get_own (event, "UniqueEventName");
  const gboolean repeats = unique != NULL && g_hash_table_contains (self->repeating, unique);
  TgDesignEntry visit = { .kind = TG_DESIGN_VISIT,
                          .key = tg_xml_node_get (event, "Name"),
                          .label = tg_xml_node_get (event, "Name"),
                          .name = unique,
                          .data_type = repeats ? TG_REDCAP_REPEATING : NULL };
  guint n_forms = 0;

  tg_redcap_design_add (&self->design, visit);
  visit.parent = self->design.scope.study;
  visit.order = order;
  tg_redcap_design_add (&self->design, visit);
  TG_XML_FOR_EACH_CHILD (reference, event)
    {
      const TgXmlNode *form =
          find_definition (self, "FormDef", tg_xml_node_get (reference, "FormOID"));

      tg_redcap_design_add (&self->design, (TgDesignEntry){ .kind = TG_DESIGN_FORM,
                                                            .key = get_form_name (form),
                                                            .label = tg_xml_node_get (form, "Name"),
                                                            .name = get_form_name (form),
                                                            .parent = visit.key,
                                                            .order = ++n_forms });
    }
}

static void
read_settings (Project *self, const TgXmlNode *variables)
{
  const TgXmlNode *repeats =
      tg_xml_node_find_in (variables, NAMESPACE, "RepeatingInstrumentsAndEvents");

  TG_XML_FOR_EACH_CHILD (child, repeats)
    {
      if (tg_xml_name_is (child->name, "RepeatingEvent")
          && get_own (child, "UniqueEventName") != NULL)
        g_hash_table_add (self->repeating, (gpointer) get_own (child, "UniqueEventName"));
    }
  TG_XML_FOR_EACH_CHILD (group, tg_xml_node_find_in (variables, NAMESPACE, "DataAccessGroupsGroup"))
    {
      const char *label = tg_xml_node_get (group, "group_name");
      g_autofree char *key = tg_redcap_dup_short_name (tg_text (label));

      if (*key != '\0')
        tg_sink_add_design (self->design.sink,
                            &(TgDesignEntry){ .kind = TG_DESIGN_SITE, .key = key, .label = label });
    }
}

void
tg_odm_read_redcap_version (TgOdmImport *import, TgDesignScope scope, const TgXmlNode *metadata)
{
  g_autoptr (GHashTable) definitions =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) fields = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) repeating = g_hash_table_new (g_str_hash, g_str_equal);
  const char *record_field = get_own (metadata, "RecordIdField");
  Project project = { { import->sink, scope, 0 }, record_field, definitions, fields, repeating };
  guint n_events = 0;

  TG_XML_FOR_EACH_CHILD (child, metadata)
    {
      if (tg_xml_node_get (child, "OID") != NULL)
        g_hash_table_insert (definitions,
                             g_strconcat (child->name, " ", tg_xml_node_get (child, "OID"), NULL),
                             (gpointer) child);
    }
  /* A file of some instruments only may lack the field that names the record. */
  if (record_field != NULL && find_definition (&project, "ItemDef", record_field) == NULL)
    project.design.n_fields++;

  read_settings (&project, tg_odm_find (metadata->parent, "GlobalVariables"));
  TG_XML_FOR_EACH_CHILD (child, metadata)
    {
      if (tg_odm_is (child, "StudyEventDef"))
        read_event (&project, child, ++n_events);
      else if (tg_odm_is (child, "FormDef"))
        read_form (&project, child);
    }
}
