/* Looks things up in an element. Elements are small, so every search is linear. */
#include "import/odm/tg-xml-node.h"

static const char *
copy_text (const char *text, TgArena *arena)
{
  return text != NULL ? tg_arena_copy_text (arena, text, strlen (text)) : NULL;
}

TgXmlNode *
tg_xml_node_copy (const TgXmlNode *self, TgArena *arena)
{
  const gsize size = sizeof (TgXmlNode) + self->n_attributes * sizeof (TgXmlAttribute);
  TgXmlNode *copy = memcpy (tg_arena_take (arena, size), self, size);

  copy->parent = copy->first_child = copy->last_child = copy->next = NULL;
  copy->text = copy_text (self->text, arena);
  for (guint i = 0; i < self->n_attributes; i++)
    copy->attributes[i].value = copy_text (self->attributes[i].value, arena);
  TG_XML_FOR_EACH_CHILD (child, self)
    tg_xml_node_append (copy, tg_xml_node_copy (child, arena));
  return copy;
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
    if (tg_xml_name_is (self->attributes[i].name, name)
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
  return self != NULL ? self->text : NULL;
}

const TgXmlNode *
tg_xml_node_find_in (const TgXmlNode *self, const char *uri_prefix, const char *name)
{
  TG_XML_FOR_EACH_CHILD (child, self)
    if (tg_xml_name_is (child->name, name) && uri_matches (child->uri, uri_prefix))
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
