/* Finds the ODM document in a file: as its root, or inside the envelope of a web service. */
#pragma once

#include "import/odm/tg-xml-document.h"

gboolean tg_odm_recognize (const TgInput *input);

/* The file's document, or the one that its envelope holds as text. */
TgXmlDocument *tg_odm_open_document (const TgInput *input, GError **error);
