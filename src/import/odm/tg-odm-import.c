/* The state of one ODM import, and the ways in which its elements are told apart. */
#include "import/odm/tg-odm-import.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *element;
  const char *attribute;
  TgColumn column;
} key_attributes[] = {
  { "SubjectData", "SubjectKey", TG_COLUMN_SUBJECT },
  { "StudyEventData", "StudyEventOID", TG_COLUMN_VISIT },
  { "StudyEventData", "StudyEventRepeatKey", TG_COLUMN_VISIT_REPEAT },
  { "FormData", "FormOID", TG_COLUMN_FORM },
  { "FormData", "FormRepeatKey", TG_COLUMN_FORM_REPEAT },
  { "ItemGroupData", "ItemGroupOID", TG_COLUMN_GROUP },
  { "ItemGroupData", "ItemGroupRepeatKey", TG_COLUMN_GROUP_REPEAT },
  { "ItemData", "ItemOID", TG_COLUMN_ITEM },
};

static GHashTable *
new_string_map (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

void
tg_odm_import_init (TgOdmImport *self, const TgInput *input, TgXmlDocument *document, TgSink *sink)
{
  *self = (TgOdmImport){
    .input = input,
    .sink = sink,
    .document = document,
    .rave = tg_vocabulary_new ("rave"),
    .openclinica = tg_vocabulary_new ("openclinica"),
    .is_openclinica = tg_xml_document_mentions (document, TG_OPENCLINICA_NAMESPACE),
    .parent_studies = new_string_map (),
    .signature_meanings = new_string_map (),
    .subject_sites = new_string_map (),
  };
  self->has_discrepancy_notes =
      self->is_openclinica && tg_xml_document_mentions (document, "DiscrepancyNote ");
}

void
tg_odm_import_clear (TgOdmImport *self)
{
  g_clear_pointer (&self->rave, tg_vocabulary_free);
  g_clear_pointer (&self->openclinica, tg_vocabulary_free);
  g_clear_pointer (&self->system, g_free);
  g_clear_pointer (&self->parent_studies, g_hash_table_unref);
  g_clear_pointer (&self->signature_meanings, g_hash_table_unref);
  g_clear_pointer (&self->subject_sites, g_hash_table_unref);
  g_clear_error (&self->error);
}

gboolean
tg_odm_import_begin_record (TgOdmImport *self, const TgLocation *location)
{
  return self->error == NULL
         && tg_sink_begin_record (self->sink, location,
                                  tg_xml_document_get_position (self->document, location),
                                  &self->error);
}

void
tg_odm_import_fail (TgOdmImport *self, TgError code, const TgXmlNode *node, const char *remedy,
                    const char *problem)
{
  g_autofree char *place = g_strdup_printf (_ ("line %lu"), (gulong) node->location.line);

  if (self->error == NULL)
    tg_fail_in_file (&self->error, code, self->input->path, place, remedy, "%s", problem);
}

void
tg_odm_import_note_unknown_action (TgOdmImport *self, const char *action)
{
  tg_sink_note (self->sink,
                _ ("The action “%s” is not known. Its events are kept under that source type."),
                action);
}

gboolean
tg_odm_is_standard (const TgXmlNode *node)
{
  return node != NULL && (node->uri == NULL || tg_xml_node_is_in (node, TG_ODM_NAMESPACE));
}

gboolean
tg_odm_is (const TgXmlNode *node, const char *name)
{
  return node != NULL && g_str_equal (node->name, name) && tg_odm_is_standard (node);
}

gboolean
tg_odm_is_item (const TgXmlNode *node)
{
  return g_str_has_prefix (node->name, "ItemData") && tg_odm_is_standard (node);
}

const TgXmlNode *
tg_odm_find (const TgXmlNode *node, const char *name)
{
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (tg_odm_is (child, name))
        return child;
    }
  return NULL;
}

const char *
tg_odm_find_reference (const TgXmlNode *node, const char *name, const char *attribute)
{
  return tg_xml_node_get (tg_odm_find (node, name), attribute);
}

gboolean
tg_odm_is_blank (const char *text)
{
  return text == NULL || tg_text_trim (tg_text (text)).length == 0;
}

gboolean
tg_odm_item_get_value (const TgXmlNode *item, const char **value)
{
  const char *content = tg_xml_node_get_text (item);

  *value = tg_xml_node_get (item, "Value");
  if (*value == NULL && !g_str_equal (item->name, "ItemData"))
    *value = content != NULL ? content : "";
  else if (*value == NULL && !tg_odm_is_blank (content))
    *value = content;

  /* An item that claims both keeps its value, so that nothing written is hidden. */
  if (g_strcmp0 (tg_xml_node_get (item, "IsNull"), "Yes") == 0 && tg_odm_is_blank (*value))
    {
      *value = NULL;
      return TRUE;
    }
  return *value != NULL;
}

void
tg_odm_place_enter (TgOdmPlace *self, const TgXmlNode *node)
{
  gboolean is_key_set = g_str_equal (node->name, "KeySet");

  for (gsize i = 0; i < G_N_ELEMENTS (key_attributes); i++)
    if (is_key_set || g_str_has_prefix (node->name, key_attributes[i].element))
      self->keys[key_attributes[i].column] = tg_xml_node_get (node, key_attributes[i].attribute);
}
