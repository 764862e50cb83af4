/* libxml2 escapes markup and line ends, but lets through characters that no parser accepts. */
#include "report/export/tg-xml-writer.h"

#include <libxml/xmlwriter.h>

#define BUFFER_BYTES 65536

struct _TgXmlWriter
{
  GOutputStream *stream;
  xmlTextWriter *writer;
  GError *error;
};

char *
tg_xml_dup_mended (const char *text)
{
  GString *mended = NULL;

  for (const char *at = text, *next; *at != '\0'; at = next)
    {
      const gunichar character =
          (guchar) *at < 0x80 ? (gunichar) *at : g_utf8_get_char_validated (at, -1);
      const gboolean is_allowed =
          character < ' ' ? strchr ("\t\n\r", *at) != NULL
                          : character <= 0x10ffff && character != 0xfffe && character != 0xffff;

      next = character <= 0x10ffff ? g_utf8_next_char (at) : at + 1;
      if (!is_allowed && mended == NULL)
        mended = g_string_new_len (text, at - text);
      if (mended != NULL)
        g_string_append_unichar (mended, is_allowed ? character : 0xfffd);
    }
  return mended != NULL ? g_string_free (mended, FALSE) : NULL;
}

/* It never reports a failure to libxml2, which would print it. */
static int
write_bytes (void *context, const char *bytes, int length)
{
  TgXmlWriter *self = context;

  if (self->error == NULL)
    g_output_stream_write_all (self->stream, bytes, (gsize) length, NULL, NULL, &self->error);
  return length;
}

TgXmlWriter *
tg_xml_writer_new (GOutputStream *stream)
{
  TgXmlWriter *self = g_new0 (TgXmlWriter, 1);

  self->stream = g_buffered_output_stream_new_sized (stream, BUFFER_BYTES);
  g_filter_output_stream_set_close_base_stream (G_FILTER_OUTPUT_STREAM (self->stream), FALSE);
  self->writer = xmlNewTextWriter (xmlOutputBufferCreateIO (write_bytes, NULL, self, NULL));
  xmlTextWriterSetIndent (self->writer, TRUE);
  xmlTextWriterStartDocument (self->writer, NULL, "UTF-8", NULL);
  return self;
}

void
tg_xml_writer_free (TgXmlWriter *self)
{
  xmlFreeTextWriter (self->writer);
  g_object_unref (self->stream);
  g_clear_error (&self->error);
  g_free (self);
}

static void
open_element (TgXmlWriter *self, const char *name, va_list attributes)
{
  xmlTextWriterStartElement (self->writer, (const xmlChar *) name);
  while ((name = va_arg (attributes, const char *)) != NULL)
    {
      const char *value = va_arg (attributes, const char *);
      g_autofree char *mended = value != NULL ? tg_xml_dup_mended (value) : NULL;

      if (value != NULL)
        xmlTextWriterWriteAttribute (self->writer, (const xmlChar *) name,
                                     (const xmlChar *) (mended != NULL ? mended : value));
    }
}

void
tg_xml_writer_open (TgXmlWriter *self, const char *name, ...)
{
  va_list attributes;

  va_start (attributes, name);
  open_element (self, name, attributes);
  va_end (attributes);
}

void
tg_xml_writer_close (TgXmlWriter *self)
{
  xmlTextWriterEndElement (self->writer);
}

/* Quotation marks are left as they are, for people who read the file. */
static void
write_text (TgXmlWriter *self, const char *text)
{
  g_autofree char *mended = tg_xml_dup_mended (text);
  const xmlChar *allowed = (const xmlChar *) (mended != NULL ? mended : text);

  if (strpbrk (text, "<>&\r") != NULL)
    xmlTextWriterWriteString (self->writer, allowed);
  else
    xmlTextWriterWriteRaw (self->writer, allowed);
}

void
tg_xml_writer_add (TgXmlWriter *self, const char *name, const char *text, ...)
{
  va_list attributes;

  va_start (attributes, text);
  open_element (self, name, attributes);
  va_end (attributes);
  if (text != NULL)
    write_text (self, text);
  tg_xml_writer_close (self);
}

gboolean
tg_xml_writer_has_failed (const TgXmlWriter *self)
{
  return self->error != NULL;
}

gboolean
tg_xml_writer_finish (TgXmlWriter *self, GError **error)
{
  xmlTextWriterEndDocument (self->writer);
  if (self->error == NULL)
    return g_output_stream_flush (self->stream, NULL, error);
  g_propagate_error (error, g_steal_pointer (&self->error));
  return FALSE;
}
