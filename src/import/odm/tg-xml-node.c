/* Looks things up in an element. Elements are small, so every search is linear. */
#include "import/odm/tg-xml-node.h"

void
tg_xml_node_free (TgXmlNode *self)
{
  while (self->first_child != NULL)
    {
      TgXmlNode *child = self->first_child;

      self->first_child = child->next;
      tg_xml_node_free (child);
    }
  for (guint i = 0; i < self->n_attributes; i++)
    g_free (self->attributes[i].value);
  if (self->text != NULL)
    g_string_free (self->text, TRUE);
  g_free (self);
}

static gboolean
uri_matches (const char *uri, const char *prefix)
{
  return uri == NULL || prefix == NULL ? uri == prefix : g_str_has_prefix (uri, prefix);
}

const char *
tg_xml_node_get_in (const TgXmlNode *self, const char *uri_prefix, const char *name)
{
  for (guint i = 0; self != NULL && i < self->n_attributes; i++)
    if (g_str_equal (self->attributes[i].name, name)
        && uri_matches (self->attributes[i].uri, uri_prefix))
      return self->attributes[i].value;
  return NULL;
}

const char *
tg_xml_node_get (const TgXmlNode *self, const char *name)
{
  return tg_xml_node_get_in (self, NULL, name);
}

gboolean
tg_xml_node_is_in (const TgXmlNode *self, const char *uri_prefix)
{
  return self != NULL && uri_matches (self->uri, uri_prefix);
}

const char *
tg_xml_node_get_text (const TgXmlNode *self)
{
  return self != NULL && self->text != NULL ? self->text->str : NULL;
}

const TgXmlNode *
tg_xml_node_find_in (const TgXmlNode *self, const char *uri_prefix, const char *name)
{
  TG_XML_FOR_EACH_CHILD (child, self)
    if (g_str_equal (child->name, name) && uri_matches (child->uri, uri_prefix))
      return child;
  return NULL;
}

const TgXmlNode *
tg_xml_node_find (const TgXmlNode *self, const char *name)
{
  return self != NULL ? tg_xml_node_find_in (self, self->uri, name) : NULL;
}

const char *
tg_xml_node_find_text (const TgXmlNode *self, const char *name)
{
  return tg_xml_node_get_text (tg_xml_node_find (self, name));
}
