/* Drives libxml2's SAX parser. It is given no callback that could resolve an entity or load a DTD,
 * and is fed UTF-8 only, so that its byte counts are offsets into the text. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-memory.h"
#include "core/tg-message.h"
#include "core/tg-system.h"
#include "import/odm/tg-libxml.h"
#include "import/odm/tg-xml-document-private.h"
#include "import/odm/tg-xml-relay.h"

/* SAX gives each attribute as a run of pointers. */
enum
{
  ATTRIBUTE_NAME,
  ATTRIBUTE_PREFIX,
  ATTRIBUTE_URI,
  ATTRIBUTE_VALUE,
  ATTRIBUTE_END,
  ATTRIBUTE_STRIDE
};

typedef struct
{
  const TgXmlDocument *document;
  const TgXmlHandler *handler;
  TgXmlRelay *relay;
  TgArena *arena;
  xmlParserCtxt *parser;
  gsize start; /* White space before the declaration, which the parser would refuse. */
  TgXmlNode *open;
  TgXmlNode *tree; /* The root of what is being gathered. */
  GString *text;   /* Of the open element, until it ends or has a child. */
  guint depth;
  gboolean at_end;
  guint64 line;
  gsize next_return,
      next_feed; /* The first of each that @line does not count, or where to look on. */
  GError *error;
} Pass;

static gsize
get_offset (const Pass *pass)
{
  const xmlParserInput *input = pass->parser->input;

  return MIN (pass->start + input->consumed + (gsize) (input->cur - input->base),
              pass->document->text.length);
}

/* Looks only so far ahead, since a file may have none of one kind. */
static gsize
find_byte (TgText text, gsize from, char byte)
{
  const gsize length = MIN (text.length - from, TG_XML_CHUNK_BYTES);
  const char *found = memchr (text.data + from, byte, length);

  return found != NULL ? (gsize) (found - text.data) : from + length;
}

static guint64
advance_line (Pass *pass, gsize offset)
{
  const TgText text = pass->document->text;

  for (gsize at; (at = pass->next_return) < offset;
       pass->next_return = find_byte (text, at + 1, '\r'))
    pass->line += text.data[at] == '\r';
  for (gsize at; (at = pass->next_feed) < offset; pass->next_feed = find_byte (text, at + 1, '\n'))
    pass->line += text.data[at] == '\n' && (at == 0 || text.data[at - 1] != '\r');
  return pass->line;
}

/* Only the first failure is kept. Callbacks do nothing after it, and feeding stops. */
static void
fail (Pass *pass, TgError code, const char *problem, const char *remedy)
{
  g_autofree char *place = NULL;

  if (pass->error != NULL)
    return;
  place = tg_phrase_new (N_ ("line %lu"), (gulong) advance_line (pass, get_offset (pass)));
  tg_fail_in_file (&pass->error, code, pass->document->input->path, place, remedy, "%s", problem);
}

static void
fail_limit (Pass *pass, const char *problem)
{
  fail (pass, TG_ERROR_LIMIT, problem, _ ("Check that this is the export you meant to open."));
}

static void
on_error (void *user_data, TgXmlError *cause)
{
  Pass *pass = user_data;
  g_autofree char *message = NULL;
  g_autofree char *problem = NULL;

  /* An odd namespace name harms nothing; an undeclared entity would drop text from a value. */
  if (cause->code == XML_WAR_NS_URI
      || (cause->level == XML_ERR_WARNING && cause->code != XML_WAR_UNDECLARED_ENTITY))
    return;
  message = g_utf8_make_valid (cause->message != NULL ? cause->message : "", -1);
  g_strchomp (g_strdelimit (message, "\n", ' '));
  if (pass->document->text.length == 0)
    problem = g_strdup (_ ("The file is empty."));
  else if (pass->at_end && pass->open != NULL)
    problem = tg_phrase_new (N_ ("The file is cut short: it ends inside %s."), pass->open->name);
  else
    problem = tg_phrase_new (N_ ("The XML is not well formed (%s)."), message);
  fail (pass, TG_ERROR_MALFORMED, problem, _ ("Ask for a complete, unedited export."));
}

static void
on_entity_declared (void *user_data, const xmlChar *name, int type, const xmlChar *public_id,
                    const xmlChar *system_id,
                    xmlChar *content) // NOLINT(readability-non-const-parameter)
{
  Pass *pass = user_data;

  fail (pass, TG_ERROR_UNSUPPORTED, _ ("The file declares XML entities, which are never expanded."),
        _ ("Ask for an export without entity declarations."));
  xmlStopParser (pass->parser);
}

static TgXmlNode *
new_node (TgArena *arena, const xmlChar *name, const xmlChar *uri, guint n_attributes,
          const xmlChar **attributes)
{
  TgXmlNode *node =
      tg_arena_take (arena, sizeof (TgXmlNode) + n_attributes * sizeof (TgXmlAttribute));

  *node = (TgXmlNode){ .name = (const char *) name,
                       .uri = (const char *) uri,
                       .n_attributes = n_attributes };
  for (guint i = 0; i < n_attributes; i++, attributes += ATTRIBUTE_STRIDE)
    node->attributes[i] = (TgXmlAttribute){
      (const char *) attributes[ATTRIBUTE_NAME],
      (const char *) attributes[ATTRIBUTE_URI],
      tg_arena_copy_text (arena, (const char *) attributes[ATTRIBUTE_VALUE],
                          (gsize) (attributes[ATTRIBUTE_END] - attributes[ATTRIBUTE_VALUE])),
    };
  return node;
}

static void
end_text (Pass *pass)
{
  if (pass->text->len > 0)
    pass->open->text = tg_arena_copy_text (pass->arena, pass->text->str, pass->text->len);
  pass->text->len = 0;
}

/* The parser stands at the end of the tag, and no "<" can occur inside one. */
static gsize
find_tag_start (const Pass *pass)
{
  const char *text = pass->document->text.data;
  const char *found = tg_bytes_find_last (text, get_offset (pass), '<');

  return found != NULL ? (gsize) (found - text) : 0;
}

static void
on_start (void *user_data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
          int n_namespaces, const xmlChar **namespaces, int n_attributes, int n_defaulted,
          const xmlChar **attributes)
{
  Pass *pass = user_data;
  TgXmlNode *node = NULL;

  if (++pass->depth > TG_MAX_NESTING_DEPTH)
    fail_limit (pass, _ ("Elements are nested too deeply."));
  if (pass->error != NULL)
    return;

  end_text (pass);
  node = new_node (pass->arena, name, uri, (guint) n_attributes, attributes);
  node->location.offset = find_tag_start (pass);
  node->location.line = advance_line (pass, node->location.offset);
  node->parent = pass->open;
  pass->open = node;

  if (pass->tree != NULL)
    tg_xml_node_append (node->parent, node);
  else if (!pass->handler->is_container (node))
    pass->tree = node;
  else
    tg_xml_relay_enter (pass->relay, node);
}

static void
on_end (void *user_data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  Pass *pass = user_data;
  TgXmlNode *node = pass->open;

  if (pass->error != NULL)
    return;
  end_text (pass);
  pass->depth--;
  pass->open = node->parent;
  if (pass->tree != NULL)
    node->location.length = get_offset (pass) - node->location.offset;
  if (pass->tree == node)
    tg_xml_relay_take (pass->relay, g_steal_pointer (&pass->tree));
  if (pass->tree != NULL)
    return;
  pass->open = tg_xml_relay_pause (pass->relay, pass->open);
  pass->arena = tg_xml_relay_get_arena (pass->relay);
}

static void
on_text (void *user_data, const xmlChar *text, int length)
{
  Pass *pass = user_data;
  TgXmlNode *node = pass->open;

  if (pass->error != NULL || pass->tree == NULL || node->first_child != NULL)
    return;
  g_string_append_len (pass->text, (const char *) text, length);
  if (pass->text->len > TG_MAX_CELL_BYTES)
    fail_limit (pass, _ ("An element holds too much text."));
}

static void
feed (Pass *pass)
{
  TgText text = pass->document->text;

  while (pass->start < text.length && g_ascii_isspace (text.data[pass->start]))
    pass->start++;
  for (gsize at = pass->start, released = 0; at < text.length && pass->error == NULL;
       at += TG_XML_CHUNK_BYTES)
    {
      xmlParseChunk (pass->parser, text.data + at, (int) MIN (TG_XML_CHUNK_BYTES, text.length - at),
                     FALSE);
      if (tg_xml_relay_has_failed (pass->relay))
        return;
      if (at - released < TG_STRETCH_BYTES)
        continue;
      if (pass->handler->is_last_pass)
        tg_memory_forget_mapped (text.data + released, TG_STRETCH_BYTES);
      else
        tg_memory_release_mapped (text.data + released, TG_STRETCH_BYTES);
      released += TG_STRETCH_BYTES;
    }
  pass->at_end = TRUE;
  if (pass->error == NULL)
    xmlParseChunk (pass->parser, NULL, 0, TRUE);
  if (!pass->parser->wellFormed || pass->depth > 0)
    fail (pass, TG_ERROR_MALFORMED, _ ("The XML cannot be read to its end."),
          _ ("Ask for a complete, unedited export."));
}

gboolean
tg_xml_document_parse (TgXmlDocument *self, const TgXmlHandler *handler, gpointer user_data,
                       GError **error)
{
  xmlSAXHandler callbacks = {
    .initialized = XML_SAX2_MAGIC,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_text,
    .ignorableWhitespace = on_text,
    .cdataBlock = on_text,
    .entityDecl = on_entity_declared,
    .serror = on_error,
  };
  g_autoptr (GString) text = g_string_new (NULL);
  Pass pass = { .document = self,
                .handler = handler,
                .relay = tg_xml_relay_new (handler, user_data),
                .text = text,
                .line = 1 };

  pass.arena = tg_xml_relay_get_arena (pass.relay);
  pass.parser = xmlCreatePushParserCtxt (&callbacks, &pass, NULL, 0, NULL);
  if (pass.parser == NULL)
    g_error ("Out of memory for an XML parser");
  /* With declarations refused, NOENT only decodes &amp; and its like in attributes. */
  xmlCtxtUseOptions (pass.parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
  xmlDictReference (pass.parser->dict);
  g_ptr_array_add (self->dictionaries, pass.parser->dict);

  feed (&pass);
  xmlFreeDoc (pass.parser->myDoc);
  xmlFreeParserCtxt (pass.parser);

  /* What the handler met lies earlier in the file than what the parser did. */
  if (!tg_xml_relay_finish (pass.relay, error))
    {
      g_clear_error (&pass.error);
      return FALSE;
    }
  if (pass.error == NULL)
    return TRUE;
  g_propagate_error (error, pass.error);
  return FALSE;
}
