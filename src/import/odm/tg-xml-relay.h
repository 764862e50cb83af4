/* Carries elements from the parser to a handler, in batches. Once a document has filled a batch,
 * the handler runs on a thread of its own, still in document order. */
#pragma once

#include "import/odm/tg-xml-document.h"

typedef struct _TgXmlRelay TgXmlRelay;

TgXmlRelay *tg_xml_relay_new (const TgXmlHandler *handler, gpointer user_data);

/* Waits until the handler has seen everything, and frees @self. FALSE with the handler's error. */
gboolean tg_xml_relay_finish (TgXmlRelay *self, GError **error);

/* Where elements are to be made, until the next tg_xml_relay_pause(). */
TgArena *tg_xml_relay_get_arena (TgXmlRelay *self);

void tg_xml_relay_enter (TgXmlRelay *self, const TgXmlNode *container);
void tg_xml_relay_take (TgXmlRelay *self, const TgXmlNode *tree);

/* Called between trees, with the innermost @open container, for which it gives a replacement. */
TgXmlNode *tg_xml_relay_pause (TgXmlRelay *self, TgXmlNode *open);

gboolean tg_xml_relay_has_failed (TgXmlRelay *self);
