/* Streams an XML file as a series of small trees, so that memory is bounded by the largest of them.
 * It opens nothing else: no DTD is loaded, and a file that declares entities is refused. */
#pragma once

#include "import/odm/tg-xml-node.h"
#include "import/tg-reader.h"

typedef struct _TgXmlDocument TgXmlDocument;

/* @node and its ancestors last only for the call. */
typedef gboolean (*TgXmlFunc) (const TgXmlNode *node, gpointer user_data, GError **error);

typedef struct
{
  /* Asked of each element outside a tree, once its attributes and parent are known. The children
   * of a container are streamed; any other element is gathered into a tree. */
  gboolean (*is_container) (const TgXmlNode *node);

  /* Told of each container as it opens, and of each finished tree. Either may be NULL. They are
   * called in document order, but may be on another thread than @is_container. */
  TgXmlFunc enter, take;

  gboolean is_last_pass; /* Over the text, which the system need then keep no longer. */
} TgXmlHandler;

/* Borrows @input. */
TgXmlDocument *tg_xml_document_new (const TgInput *input, GError **error);
void tg_xml_document_free (TgXmlDocument *self);

const char *tg_xml_document_get_encoding (const TgXmlDocument *self);
TgText tg_xml_document_get_text (const TgXmlDocument *self);

/* Bit i tells whether @words[i] occurs anywhere in the text, markup included. */
guint tg_xml_document_find_words (const TgXmlDocument *self, const char *const *words);

/* Where @location lies in the bytes of the file, in proportion where it was converted. */
guint64 tg_xml_document_get_position (const TgXmlDocument *self, const TgLocation *location);

/* May be called again for another pass. */
gboolean tg_xml_document_parse (TgXmlDocument *self, const TgXmlHandler *handler,
                                gpointer user_data, GError **error);

/* Makes it the document in @text, which is UTF-8. */
void tg_xml_document_replace_text (TgXmlDocument *self, GBytes *text);

/* The text at @location, with its indentation. */
char *tg_xml_document_dup_quote (const TgXmlDocument *self, const TgLocation *location,
                                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgXmlDocument, tg_xml_document_free)
