/* An XML element held in memory, with its place in the text. Every getter takes a NULL node. */
#pragma once

#include "core/tg-arena.h"
#include "core/tg-event.h"

typedef struct
{
  const char *name; /* Without its prefix. */
  const char *uri;  /* NULL outside any namespace. */
  const char *value;
} TgXmlAttribute;

typedef struct _TgXmlNode TgXmlNode;

/* Names and namespaces are borrowed from the TgXmlDocument. */
struct _TgXmlNode
{
  const char *name;
  const char *uri;
  const char *text; /* What precedes its first child; NULL if nothing does. */
  TgLocation location;
  TgXmlNode *parent;
  TgXmlNode *first_child;
  TgXmlNode *last_child;
  TgXmlNode *next;
  guint n_attributes;
  TgXmlAttribute attributes[];
};

/* With its descendants, and without a parent. */
TgXmlNode *tg_xml_node_copy (const TgXmlNode *self, TgArena *arena);

static inline void
tg_xml_node_append (TgXmlNode *self, TgXmlNode *child)
{
  *(self->last_child != NULL ? &self->last_child->next : &self->first_child) = child;
  self->last_child = child;
  child->parent = self;
}

/* Most names that differ do so at once, which saves the call. */
static inline gboolean
tg_xml_name_is (const char *name, const char *other)
{
  return name[0] == other[0] && strcmp (name, other) == 0;
}

static inline gboolean
tg_xml_name_starts (const char *name, const char *start)
{
  return name[0] == start[0] && strncmp (name, start, strlen (start)) == 0;
}

/* An attribute outside any namespace, or NULL. */
const char *tg_xml_node_get (const TgXmlNode *self, const char *name);

/* An attribute in any namespace that starts with @uri_prefix, or NULL. */
const char *tg_xml_node_get_in (const TgXmlNode *self, const char *uri_prefix, const char *name);

gboolean tg_xml_node_is_in (const TgXmlNode *self, const char *uri_prefix);
const char *tg_xml_node_get_text (const TgXmlNode *self);

/* The first child of that name in the node's own namespace, or NULL. */
const TgXmlNode *tg_xml_node_find (const TgXmlNode *self, const char *name);

/* The same, in any namespace that starts with @uri_prefix. */
const TgXmlNode *tg_xml_node_find_in (const TgXmlNode *self, const char *uri_prefix,
                                      const char *name);

/* The text of the child that tg_xml_node_find() gives. */
const char *tg_xml_node_find_text (const TgXmlNode *self, const char *name);

#define TG_XML_FOR_EACH_CHILD(child, node)                                                         \
  for (const TgXmlNode *(child) = (node) != NULL ? (node)->first_child : NULL; (child) != NULL;    \
       (child) = (child)->next)
