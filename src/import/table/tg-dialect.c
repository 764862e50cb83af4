#include "import/table/tg-dialect.h"

static const TgDialect *const *dialects;

void
tg_dialects_register (const TgDialect *const *all)
{
  dialects = all;
}

const TgDialect *
tg_dialect_find (const char *id)
{
  for (gsize i = 0; id != NULL && dialects[i] != NULL; i++)
    if (g_str_equal (dialects[i]->id, id))
      return dialects[i];
  return NULL;
}
