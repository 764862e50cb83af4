/* Drives libxml2's SAX parser. It is given no callback that could resolve an entity or load a DTD,
 * and is fed UTF-8 only, so that its byte counts are offsets into the text. */
#include "import/odm/tg-xml-document.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "import/odm/tg-libxml.h"
#include "import/tg-decode.h"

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

struct _TgXmlDocument
{
  const TgInput *input;
  GBytes *bytes;
  TgText text;
  char *encoding;
  GPtrArray *dictionaries; /* Each pass's names, which nodes borrow. */
};

typedef struct
{
  const TgXmlDocument *document;
  const TgXmlHandler *handler;
  gpointer user_data;
  xmlParserCtxt *parser;
  gsize start; /* White space before the declaration, which the parser would refuse. */
  TgXmlNode *open;
  TgXmlNode *tree; /* The root of what is being gathered. */
  guint depth;
  gboolean at_end;
  gsize counted; /* The offset that @line is of. */
  guint64 line;
  GError *error;
} Pass;

static void
free_dictionary (gpointer dictionary)
{
  xmlDictFree (dictionary);
}

/* NULL where the declaration names no code page. */
static char *
dup_declared_code_page (GBytes *bytes)
{
  g_autofree char *head = tg_decode_dup_head (bytes);
  g_autoptr (GRegex) declaration = g_regex_new (
      "^<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf|(?:us-)?ascii|unicode|ucs)([\\w.:-]+)",
      G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (declaration, head, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

TgXmlDocument *
tg_xml_document_new (const TgInput *input, GError **error)
{
  char *encoding = NULL;
  g_autofree char *declared = dup_declared_code_page (input->bytes);
  GBytes *bytes = tg_decode_text (input, declared, &encoding, error);
  TgXmlDocument *self = NULL;

  if (bytes == NULL)
    return NULL;
  xmlInitParser ();
  self = g_new0 (TgXmlDocument, 1);
  self->input = input;
  self->bytes = bytes;
  self->text.data = g_bytes_get_data (bytes, &self->text.length);
  self->encoding = encoding;
  self->dictionaries = g_ptr_array_new_with_free_func (free_dictionary);
  return self;
}

void
tg_xml_document_free (TgXmlDocument *self)
{
  g_ptr_array_unref (self->dictionaries);
  g_bytes_unref (self->bytes);
  g_free (self->encoding);
  g_free (self);
}

const char *
tg_xml_document_get_encoding (const TgXmlDocument *self)
{
  return self->encoding;
}

TgText
tg_xml_document_get_text (const TgXmlDocument *self)
{
  return self->text;
}

gboolean
tg_xml_document_mentions (const TgXmlDocument *self, const char *word)
{
  return self->text.length > 0
         && memmem (self->text.data, self->text.length, word, strlen (word)) != NULL;
}

guint64
tg_xml_document_get_position (const TgXmlDocument *self, const TgLocation *location)
{
  double fraction = (double) location->offset / (double) self->text.length;

  return (guint64) (fraction * (double) g_bytes_get_size (self->input->bytes));
}

char *
tg_xml_document_dup_quote (const TgXmlDocument *self, const TgLocation *location, GError **error)
{
  const char *text = self->text.data;
  gsize start = location->offset;

  if (start > self->text.length || location->length > self->text.length - start
      || !g_utf8_validate_len (text + start, location->length, NULL))
    {
      tg_fail_in_file (error, TG_ERROR_DAMAGED, self->input->path, NULL, _ ("Verify the case."),
                       _ ("The record is not where the index says it is."));
      return NULL;
    }
  while (start > 0 && (text[start - 1] == ' ' || text[start - 1] == '\t'))
    start--;
  return g_strndup (text + start, location->offset + location->length - start);
}

static gsize
get_offset (const Pass *pass)
{
  const xmlParserInput *input = pass->parser->input;

  return MIN (pass->start + input->consumed + (gsize) (input->cur - input->base),
              pass->document->text.length);
}

static guint64
advance_line (Pass *pass, gsize offset)
{
  const char *text = pass->document->text.data;

  for (; pass->counted < offset; pass->counted++)
    {
      gsize i = pass->counted;

      if (text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r')))
        pass->line++;
    }
  return pass->line;
}

/* Only the first failure is kept. Callbacks do nothing after it, and feeding stops. */
static void
fail (Pass *pass, TgError code, const char *problem, const char *remedy)
{
  g_autofree char *place = NULL;

  if (pass->error != NULL)
    return;
  place = g_strdup_printf (_ ("line %lu"), (gulong) advance_line (pass, get_offset (pass)));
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
    problem = g_strdup_printf (_ ("The file is cut short: it ends inside %s."), pass->open->name);
  else
    problem = g_strdup_printf (_ ("The XML is not well formed (%s)."), message);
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
new_node (const xmlChar *name, const xmlChar *uri, guint n_attributes, const xmlChar **attributes)
{
  TgXmlNode *node = g_malloc0 (sizeof (TgXmlNode) + n_attributes * sizeof (TgXmlAttribute));

  node->name = (const char *) name;
  node->uri = (const char *) uri;
  node->n_attributes = n_attributes;
  for (guint i = 0; i < n_attributes; i++, attributes += ATTRIBUTE_STRIDE)
    node->attributes[i] = (TgXmlAttribute){
      (const char *) attributes[ATTRIBUTE_NAME],
      (const char *) attributes[ATTRIBUTE_URI],
      g_strndup ((const char *) attributes[ATTRIBUTE_VALUE],
                 (gsize) (attributes[ATTRIBUTE_END] - attributes[ATTRIBUTE_VALUE])),
    };
  return node;
}

static void
append_child (TgXmlNode *parent, TgXmlNode *child)
{
  if (parent->last_child != NULL)
    parent->last_child->next = child;
  else
    parent->first_child = child;
  parent->last_child = child;
}

/* The parser stands at the end of the tag, and no "<" can occur inside one. */
static gsize
find_tag_start (const Pass *pass)
{
  gsize offset = get_offset (pass) - 1;

  while (offset > 0 && pass->document->text.data[offset] != '<')
    offset--;
  return offset;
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

  node = new_node (name, uri, (guint) n_attributes, attributes);
  node->location.offset = find_tag_start (pass);
  node->location.line = advance_line (pass, node->location.offset);
  node->parent = pass->open;
  pass->open = node;

  if (pass->tree != NULL)
    append_child (node->parent, node);
  else if (!pass->handler->is_container (node))
    pass->tree = node;
  else if (pass->handler->enter != NULL)
    pass->handler->enter (node, pass->user_data, &pass->error);
}

static void
on_end (void *user_data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  Pass *pass = user_data;
  TgXmlNode *node = pass->open;

  if (pass->error != NULL)
    return;
  pass->depth--;
  pass->open = node->parent;
  node->location.length = get_offset (pass) - node->location.offset;
  if (pass->tree == NULL)
    tg_xml_node_free (node);
  else if (pass->tree == node)
    pass->handler->take (g_steal_pointer (&pass->tree), pass->user_data, &pass->error);
}

static void
on_text (void *user_data, const xmlChar *text, int length)
{
  Pass *pass = user_data;
  TgXmlNode *node = pass->open;

  if (pass->error != NULL || pass->tree == NULL || node->first_child != NULL)
    return;
  if (node->text == NULL)
    node->text = g_string_new (NULL);
  g_string_append_len (node->text, (const char *) text, length);
  if (node->text->len > TG_MAX_CELL_BYTES)
    fail_limit (pass, _ ("An element holds too much text."));
}

static void
feed (Pass *pass)
{
  TgText text = pass->document->text;

  while (pass->start < text.length && g_ascii_isspace (text.data[pass->start]))
    pass->start++;
  for (gsize at = pass->start; at < text.length && pass->error == NULL; at += TG_XML_CHUNK_BYTES)
    xmlParseChunk (pass->parser, text.data + at, (int) MIN (TG_XML_CHUNK_BYTES, text.length - at),
                   FALSE);
  pass->at_end = TRUE;
  if (pass->error == NULL)
    xmlParseChunk (pass->parser, NULL, 0, TRUE);
  if (!pass->parser->wellFormed || pass->depth > 0)
    fail (pass, TG_ERROR_MALFORMED, _ ("The XML cannot be read to its end."),
          _ ("Ask for a complete, unedited export."));
}

static void
free_open_nodes (Pass *pass)
{
  TgXmlNode *node = pass->tree != NULL ? pass->tree : pass->open;

  while (node != NULL)
    {
      TgXmlNode *parent = node->parent;

      tg_xml_node_free (node);
      node = parent;
    }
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
  Pass pass = { .document = self, .handler = handler, .user_data = user_data, .line = 1 };

  pass.parser = xmlCreatePushParserCtxt (&callbacks, &pass, NULL, 0, NULL);
  if (pass.parser == NULL)
    g_error ("Out of memory for an XML parser");
  /* With declarations refused, NOENT only decodes &amp; and its like in attributes. */
  xmlCtxtUseOptions (pass.parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
  xmlDictReference (pass.parser->dict);
  g_ptr_array_add (self->dictionaries, pass.parser->dict);

  feed (&pass);
  free_open_nodes (&pass);
  xmlFreeDoc (pass.parser->myDoc);
  xmlFreeParserCtxt (pass.parser);
  if (pass.error == NULL)
    return TRUE;
  g_propagate_error (error, pass.error);
  return FALSE;
}

void
tg_xml_document_replace_text (TgXmlDocument *self, GBytes *text)
{
  g_bytes_unref (self->bytes);
  self->bytes = g_bytes_ref (text);
  self->text.data = g_bytes_get_data (text, &self->text.length);
}
