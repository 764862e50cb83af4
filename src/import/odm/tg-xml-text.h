/* The bytes of an XML file as UTF-8, which is what the parser reads and locations count in. */
#pragma once

#include "import/tg-reader.h"

/* The file's own bytes where they are UTF-8 already, else a converted copy; never with a byte-order
 * mark. @encoding, which may be NULL, receives the name of the encoding that was read. */
GBytes *tg_xml_text_decode (const TgInput *input, char **encoding, GError **error);

/* The start of the file with all but ASCII left out: enough to recognise markup in any encoding. */
char *tg_xml_text_dup_head (GBytes *bytes);
