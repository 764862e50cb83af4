#include "import/tg-import-options.h"

#include <sodium.h>

void
tg_import_options_copy (const TgImportOptions *self, TgImportOptions *copy)
{
  *copy = *self;
  copy->timezone = g_strdup (self->timezone);
  copy->encoding = g_strdup (self->encoding);
  copy->missing = g_strdup (self->missing);
  copy->snapshot = g_strdup (self->snapshot);
  copy->mapping = self->mapping != NULL ? tg_mapping_ref (self->mapping) : NULL;
  copy->schema = g_strdup (self->schema);
  copy->password = g_strdup (self->password);
}

void
tg_import_options_clear (TgImportOptions *self)
{
  g_free (self->timezone);
  g_free (self->encoding);
  g_free (self->missing);
  g_free (self->snapshot);
  g_clear_pointer (&self->mapping, tg_mapping_unref);
  g_free (self->schema);
  if (self->password != NULL)
    sodium_memzero (self->password, strlen (self->password));
  g_free (self->password);
  *self = (TgImportOptions){ 0 };
}
