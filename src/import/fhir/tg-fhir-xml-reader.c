/* Streams a Bundle one entry at a time, and gives each resource the shape that it has in JSON. */
#include "import/fhir/tg-fhir-import.h"
#include "import/fhir/tg-fhir-readers.h"
#include "import/odm/tg-xml-schema.h"
#include "import/tg-decode.h"

#define FHIR_NAMESPACE "http://hl7.org/fhir"

static gboolean
recognize (const TgInput *input)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);

  return head[0] == '<' && strstr (head, FHIR_NAMESPACE) != NULL
         && g_regex_match_simple (
             "(?s)^(?><[?!](?:--.*?--|[^>]*)>\\s*)*+<([\\w.-]+:)?(Bundle|AuditEvent)\\s", head, 0,
             0)
         && tg_fhir_mentions_audit_event (input, head, "<([\\w.-]+:)?AuditEvent[\\s/>]");
}

static gboolean
is_named (const TgXmlNode *node, const char *name)
{
  return node != NULL && g_str_equal (node->name, name);
}

/* The name of a resource begins with a capital, and that of an element does not. */
static void
add_content (TgFhirElement *element, const TgXmlNode *node)
{
  if (g_ascii_isupper (node->name[0]))
    tg_fhir_element_new (element, "resourceType", node->name);
  for (guint i = 0; i < node->n_attributes; i++)
    if (node->attributes[i].uri == NULL && !g_str_equal (node->attributes[i].name, "value"))
      tg_fhir_element_new (element, node->attributes[i].name, node->attributes[i].value);
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (g_ascii_isupper (child->name[0]))
        add_content (element, child);
      else if (!is_named (child, "div"))
        add_content (tg_fhir_element_new (element, child->name, tg_xml_node_get (child, "value")),
                     child);
    }
}

static gboolean
is_container (const TgXmlNode *node)
{
  return node->parent == NULL && is_named (node, "Bundle");
}

static const char *
get_full_url (const TgXmlNode *resource)
{
  const TgXmlNode *entry =
      is_named (resource->parent, "resource") ? resource->parent->parent : NULL;

  return tg_xml_node_get (tg_xml_node_find (entry, "fullUrl"), "value");
}

/* @node is the root, a resource in an entry, or any child of a Bundle. */
static gboolean
read_node (TgFhirImport *import, const TgXmlNode *node, GError **error)
{
  const TgXmlNode *holder = is_named (node, "entry") ? tg_xml_node_find (node, "resource") : NULL;
  g_autoptr (TgFhirElement) element = NULL;

  if (is_named (node, "Bundle") || (holder != NULL && holder->first_child != NULL))
    {
      const TgXmlNode *parent = holder != NULL ? holder : node;

      TG_XML_FOR_EACH_CHILD (child, parent)
        {
          if (!read_node (import, child, error))
            return FALSE;
        }
      return TRUE;
    }
  element = tg_fhir_element_new (NULL, "", NULL);
  add_content (element, node);
  if (is_named (node, "entry") || g_ascii_isupper (node->name[0]))
    return tg_fhir_import_add (import, &(TgFhirEntry){ element, get_full_url (node) },
                               &node->location, error);
  if (is_named (node, "link"))
    tg_fhir_import_add_link (import, element);
  return TRUE;
}

static gboolean
take_tree (const TgXmlNode *tree, gpointer user_data, GError **error)
{
  return read_node (user_data, tree, error);
}

static gboolean
read_xml (const TgInput *input, TgSink *sink, GError **error)
{
  static const TgXmlHandler handler = { .is_container = is_container, .take = take_tree };
  g_autoptr (TgXmlDocument) document = tg_xml_document_new (input, error);
  g_auto (TgFhirImport) import = { 0 };

  if (document == NULL || !tg_xml_validate (input, document, error))
    return FALSE;
  tg_fhir_import_init (&import, input, sink, tg_xml_document_get_encoding (document),
                       tg_xml_document_get_text (document).length);
  if (!tg_xml_document_parse (document, &handler, &import, error))
    return FALSE;
  import.is_surveying = FALSE;
  return tg_xml_document_parse (document, &handler, &import, error);
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_autoptr (TgXmlDocument) document = tg_xml_document_new (input, error);

  return document != NULL ? tg_xml_document_dup_quote (document, location, error) : NULL;
}

const TgReader tg_fhir_xml_reader = { "fhir-xml", recognize, read_xml, quote };
