#include "case/entries/tg-access-entries.h"

#include "log/tg-log.h"

gboolean
tg_entry_type_is_access (const char *type)
{
  static const char *const types[] = { TG_ENTRY_OPENED,
                                       TG_ENTRY_SIGNED_IN,
                                       TG_ENTRY_SIGN_IN_FAILED,
                                       TG_ENTRY_SIGNED_OUT,
                                       TG_ENTRY_CREDENTIALS_CHANGED,
                                       TG_ENTRY_REFUSED,
                                       TG_ENTRY_VIEWED,
                                       TG_ENTRY_EXPORTED,
                                       TG_ENTRY_CLOCK,
                                       NULL };

  return g_strv_contains (types, type);
}
