/* Feeds libxml2's SAX parser from libarchive. A part with a DTD is refused, so no entity is ever
 * declared, let alone fetched. */
#include "import/binary/tg-xlsx-part.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "import/package/tg-archive.h"

#include <libxml/parser.h>

#define CHUNK_BYTES ((gsize) 64 * 1024)
#define ESCAPE_BYTES 7 /* _x000D_ */

/* SAX gives each attribute as a run of pointers. */
enum
{
  ATTRIBUTE_NAME = 0,
  ATTRIBUTE_VALUE = 3,
  ATTRIBUTE_END,
  ATTRIBUTE_STRIDE
};

struct _TgXlsxPart
{
  TgXlsxPackage *package;
  const char *name;
  const TgXlsxHandler *handler;
  gpointer user_data;
  xmlParserCtxt *parser;
  const char *open[TG_MAX_NESTING_DEPTH + 1];
  guint depth;
  const char *const *attributes;
  gsize n_attributes;
  GString *text;
  gboolean is_stopped;
  GError *error;
};

void
tg_xlsx_part_stop (TgXlsxPart *self)
{
  self->is_stopped = TRUE;
}

void
tg_xlsx_part_fail (TgXlsxPart *self, int code, const char *problem)
{
  if (!self->is_stopped)
    tg_fail_in_file (&self->error, code, self->package->input->path, self->name,
                     code == TG_ERROR_LIMIT
                         ? _ ("If you trust the workbook, save the sheets you need as CSV.")
                         : _ ("Ask for a sound copy, or open the workbook and save it again."),
                     "%s", problem);
  tg_xlsx_part_stop (self);
}

void
tg_xlsx_part_spend (TgXlsxPart *self, gsize n_bytes)
{
  if (n_bytes > self->package->allowance)
    tg_xlsx_part_fail (self, TG_ERROR_LIMIT,
                       _ ("The workbook unpacks to far more than real data would."));
  else
    self->package->allowance -= n_bytes;
}

static void
check_cell_size (TgXlsxPart *self, gsize length)
{
  if (length > TG_MAX_CELL_BYTES)
    tg_xlsx_part_fail (self, TG_ERROR_LIMIT, _ ("A value is far longer than real data would be."));
}

static void
on_start (void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
          int n_namespaces, const xmlChar **namespaces, int n_attributes, int n_defaulted,
          const xmlChar **attributes)
{
  TgXlsxPart *self = context;

  if (self->depth == TG_MAX_NESTING_DEPTH)
    tg_xlsx_part_fail (self, TG_ERROR_LIMIT,
                       _ ("The XML is nested far deeper than real data would be."));
  if (self->is_stopped)
    return;
  self->attributes = (const char *const *) attributes;
  self->n_attributes = (gsize) n_attributes;
  g_string_truncate (self->text, 0);
  if (self->handler->start != NULL)
    self->handler->start (self, (const char *) name, self->user_data);
  self->open[++self->depth] = (const char *) name;
}

static void
on_end (void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  TgXlsxPart *self = context;

  if (self->is_stopped)
    return;
  self->depth--;
  if (self->handler->end != NULL)
    self->handler->end (self, (const char *) name, (TgText){ self->text->str, self->text->len },
                        self->user_data);
  g_string_truncate (self->text, 0);
}

static void
on_text (void *context, const xmlChar *text, int length)
{
  TgXlsxPart *self = context;

  g_string_append_len (self->text, (const char *) text, length);
  check_cell_size (self, self->text->len);
}

static void
on_doctype (void *context, const xmlChar *name, const xmlChar *external_id,
            const xmlChar *system_id)
{
  TgXlsxPart *self = context;

  tg_xlsx_part_fail (self, TG_ERROR_MALFORMED, _ ("The XML has a DTD, which no workbook has."));
  xmlStopParser (self->parser);
}

/* The parser's verdict is read from it afterwards; this keeps it from printing. */
static void
ignore_message (void *context, const char *format, ...)
{
}

static void
feed (TgXlsxPart *self, TgArchive *archive)
{
  g_autofree char *chunk = g_malloc (CHUNK_BYTES);

  while (!self->is_stopped)
    {
      const gssize length = tg_archive_read (archive, chunk, CHUNK_BYTES, &self->error);

      if (length < 0
          || (self->package->sink != NULL && !tg_sink_pulse (self->package->sink, &self->error)))
        return;
      tg_xlsx_part_spend (self, (gsize) length);
      if (xmlParseChunk (self->parser, chunk, (int) length, length == 0) != 0
          || !self->parser->wellFormed)
        tg_xlsx_part_fail (self, TG_ERROR_MALFORMED,
                           _ ("The workbook's XML is damaged or cut short."));
      if (length == 0)
        return;
    }
}

static gboolean
find_member (TgXlsxPart *self, TgArchive *archive)
{
  TgArchiveMember member;

  while (tg_archive_next (archive, &member, &self->error))
    {
      if (member.name == NULL)
        {
          tg_xlsx_part_fail (self, TG_ERROR_MALFORMED, _ ("This part of the workbook is missing."));
          break;
        }
      if (g_ascii_strcasecmp (member.name + (member.name[0] == '/'), self->name) == 0)
        return TRUE;
    }
  return FALSE;
}

gboolean
tg_xlsx_part_parse (TgXlsxPackage *package, const char *name, const TgXlsxHandler *handler,
                    gpointer user_data, GError **error)
{
  xmlSAXHandler callbacks = { .initialized = XML_SAX2_MAGIC,
                              .internalSubset = on_doctype,
                              .startElementNs = on_start,
                              .endElementNs = on_end,
                              .characters = on_text,
                              .ignorableWhitespace = on_text,
                              .cdataBlock = on_text,
                              .warning = ignore_message,
                              .error = ignore_message };
  g_autoptr (GString) text = g_string_new (NULL);
  TgXlsxPart self = { package, name, handler, user_data, .open = { "" }, .text = text };
  g_autoptr (TgArchive) archive =
      tg_archive_open (package->input->bytes, package->input->path, NULL, &self.error);

  if (archive != NULL && find_member (&self, archive))
    {
      xmlInitParser ();
      self.parser = xmlCreatePushParserCtxt (&callbacks, &self, NULL, 0, NULL);
      xmlCtxtUseOptions (self.parser, XML_PARSE_NONET | XML_PARSE_NOENT);
      feed (&self, archive);
      xmlFreeParserCtxt (self.parser);
    }
  if (self.error == NULL)
    return TRUE;
  g_propagate_error (error, self.error);
  return FALSE;
}

TgText
tg_xlsx_part_get (const TgXlsxPart *self, const char *attribute)
{
  for (gsize i = 0; i < self->n_attributes; i++)
    {
      const char *const *fields = self->attributes + i * ATTRIBUTE_STRIDE;

      if (g_str_equal (fields[ATTRIBUTE_NAME], attribute))
        return (TgText){ fields[ATTRIBUTE_VALUE],
                         (gsize) (fields[ATTRIBUTE_END] - fields[ATTRIBUTE_VALUE]) };
    }
  return (TgText){ 0 };
}

char *
tg_xlsx_part_dup (const TgXlsxPart *self, const char *attribute)
{
  const TgText value = tg_xlsx_part_get (self, attribute);
  GString *text = value.data != NULL ? g_string_new (NULL) : NULL;

  if (text == NULL)
    return NULL;
  tg_xlsx_append_unescaped (text, value);
  return g_string_free (text, FALSE);
}

gboolean
tg_xlsx_part_get_flag (const TgXlsxPart *self, const char *attribute)
{
  const TgText value = tg_xlsx_part_get (self, attribute);

  return tg_text_equal (value, tg_text ("1")) || tg_text_equal (value, tg_text ("true"));
}

guint
tg_xlsx_parse_index (TgText text)
{
  guint number = 0;

  if (text.length == 0 || text.length > 9)
    return G_MAXUINT;
  for (gsize i = 0; i < text.length; i++)
    {
      if (!g_ascii_isdigit (text.data[i]))
        return G_MAXUINT;
      number = number * 10 + (guint) (text.data[i] - '0');
    }
  return number;
}

guint
tg_xlsx_part_get_number (const TgXlsxPart *self, const char *attribute, guint fallback)
{
  const TgText value = tg_xlsx_part_get (self, attribute);

  return value.data != NULL ? tg_xlsx_parse_index (value) : fallback;
}

gboolean
tg_xlsx_part_is_in (const TgXlsxPart *self, const char *name)
{
  return g_str_equal (self->open[self->depth], name);
}

/* The UTF-16 unit that @at is the escape of, or 0. */
static gunichar
read_escape (const char *at, const char *end)
{
  gunichar character = 0;

  if (end - at < ESCAPE_BYTES || at[1] != 'x' || at[ESCAPE_BYTES - 1] != '_')
    return 0;
  for (guint i = 2; i < ESCAPE_BYTES - 1; i++)
    {
      if (!g_ascii_isxdigit (at[i]))
        return 0;
      character = character << 4 | (gunichar) g_ascii_xdigit_value (at[i]);
    }
  return character;
}

void
tg_xlsx_append_unescaped (GString *out, TgText text)
{
  const char *end = text.data + text.length;
  const char *pending = text.data;

  for (const char *at = text.data; (at = memchr (at, '_', (gsize) (end - at))) != NULL;)
    {
      const gunichar character = read_escape (at, end);

      if (character == 0 || !g_unichar_validate (character))
        {
          at++;
          continue;
        }
      g_string_append_len (out, pending, at - pending);
      g_string_append_unichar (out, character);
      pending = at += ESCAPE_BYTES;
    }
  g_string_append_len (out, pending, end - pending);
}

char *
tg_xlsx_join_surrogates (TgText text)
{
  const char *end = text.data + text.length;
  const char *pending = text.data;
  GString *out = NULL;

  for (const char *at = text.data; (at = memchr (at, '_', (gsize) (end - at))) != NULL;)
    {
      const gunichar high = read_escape (at, end) - 0xD800;
      const gunichar low = high < 0x400 && end - at > ESCAPE_BYTES && at[ESCAPE_BYTES] == '_'
                               ? read_escape (at + ESCAPE_BYTES, end) - 0xDC00
                               : 0x400;

      if (low >= 0x400)
        {
          at++;
          continue;
        }
      out = g_string_append_len (out != NULL ? out : g_string_new (NULL), pending, at - pending);
      g_string_append_unichar (out, 0x10000 + (high << 10 | low));
      pending = at += (gsize) 2 * ESCAPE_BYTES;
    }
  return out != NULL ? g_string_free (g_string_append_len (out, pending, end - pending), FALSE)
                     : NULL;
}

void
tg_xlsx_part_add_run (TgXlsxPart *self, const char *name, TgText text, GString *out, gsize start)
{
  if (!g_str_equal (name, "t") || tg_xlsx_part_is_in (self, "rPh"))
    return;
  tg_xlsx_append_unescaped (out, text);
  check_cell_size (self, out->len - start);
}
