/* Writes indented XML to a stream. A character that XML cannot hold becomes U+FFFD. */
#pragma once

#include <gio/gio.h>

typedef struct _TgXmlWriter TgXmlWriter;

TgXmlWriter *tg_xml_writer_new (GOutputStream *stream);
void tg_xml_writer_free (TgXmlWriter *self);

/* @name is followed by pairs of an attribute and its value, and then NULL. An attribute whose value
 * is NULL is left out. */
void tg_xml_writer_open (TgXmlWriter *self, const char *name, ...) G_GNUC_NULL_TERMINATED;
void tg_xml_writer_close (TgXmlWriter *self);

/* A whole element, with attributes as above. @text may be NULL. */
void tg_xml_writer_add (TgXmlWriter *self, const char *name, const char *text,
                        ...) G_GNUC_NULL_TERMINATED;

gboolean tg_xml_writer_has_failed (const TgXmlWriter *self);

/* Closes what is open, and reports the first failure. */
gboolean tg_xml_writer_finish (TgXmlWriter *self, GError **error);

/* @text as it would be written; NULL if that is unchanged. */
char *tg_xml_dup_mended (const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgXmlWriter, tg_xml_writer_free)
