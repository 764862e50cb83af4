#pragma once

#include "import/odm/tg-xml-document.h"

struct _TgXmlDocument
{
  const TgInput *input;
  GBytes *bytes;
  TgText text;
  char *encoding;
  GPtrArray *dictionaries; /* Each pass's names, which nodes borrow. */
};
