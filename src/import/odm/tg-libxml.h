/* What the parser and the validator share in driving libxml2. */
#pragma once

#include <glib.h>
#include <libxml/parser.h>

#define TG_XML_CHUNK_BYTES ((gsize) 64 * 1024)

#if LIBXML_VERSION >= 21200
typedef const xmlError TgXmlError;
#else
typedef xmlError TgXmlError;
#endif
