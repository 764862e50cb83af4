#include "core/tg-i18n.h"

#include "core/tg-catalogues.h"
#include "core/tg-language.h"

#include <langinfo.h>

void
tg_i18n_init (void)
{
  (void) setlocale (LC_ALL, "");

  /* All text is UTF-8, also where no locale is set. */
  if (!g_str_equal (nl_langinfo (CODESET), "UTF-8"))
    (void) setlocale (LC_CTYPE, "C.UTF-8");
  bindtextdomain (GETTEXT_PACKAGE, TG_LOCALEDIR);
  tg_catalogues_prefer_own (GETTEXT_PACKAGE);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* GLib decides at its first lookup, and for good, whether to translate at all. */
  (void) g_dcgettext (GETTEXT_PACKAGE, "", LC_MESSAGES);

  /* GLib binds its own domain when it first translates, as it does a size. */
  g_free (g_format_size (0));
  tg_catalogues_prefer_own ("glib20");
  tg_catalogues_prefer_own ("libc");

  /* English has "1,113" for a count, so it cannot have a decimal comma. */
  if (!tg_language_is_translated ())
    {
      (void) setlocale (LC_NUMERIC, "C");
      (void) setlocale (LC_TIME, "C");
    }
}
