/* Validates a document against the XSD of the import's options. The network is never used. */
#pragma once

#include "import/odm/tg-xml-document.h"

/* TRUE at once if no schema was chosen. A failure names the first few faults and their lines. */
gboolean tg_xml_validate (const TgInput *input, TgXmlDocument *document, GError **error);
