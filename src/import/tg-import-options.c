#include "import/tg-import-options.h"

void
tg_import_options_copy (const TgImportOptions *self, TgImportOptions *copy)
{
  *copy = *self;
  copy->timezone = g_strdup (self->timezone);
  copy->encoding = g_strdup (self->encoding);
  copy->snapshot = g_strdup (self->snapshot);
}

void
tg_import_options_clear (TgImportOptions *self)
{
  g_free (self->timezone);
  g_free (self->encoding);
  g_free (self->snapshot);
  *self = (TgImportOptions){ 0 };
}
