#include "core/tg-i18n.h"

#include "core/tg-language.h"

#include <langinfo.h>

/* Looks beside the program first, so that a build tree and a moved installation find their own. */
static char *
find_catalogues (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = program != NULL ? g_path_get_dirname (program) : NULL;
  static const char *const places[] = { "../../po", "../share/locale" };

  for (gsize i = 0; folder != NULL && i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *place = g_canonicalize_filename (places[i], folder);
      g_autofree char *german =
          g_build_filename (place, "de", "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);

      if (g_file_test (german, G_FILE_TEST_EXISTS))
        return g_steal_pointer (&place);
    }
  return g_strdup (TG_LOCALEDIR);
}

void
tg_i18n_init (void)
{
  g_autofree char *catalogues = find_catalogues ();

  (void) setlocale (LC_ALL, "");

  /* All text is UTF-8, also where no locale is set. */
  if (!g_str_equal (nl_langinfo (CODESET), "UTF-8"))
    (void) setlocale (LC_CTYPE, "C.UTF-8");
  bindtextdomain (GETTEXT_PACKAGE, catalogues);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* GLib decides at its first lookup, and for good, whether to translate at all. */
  (void) g_dcgettext (GETTEXT_PACKAGE, "", LC_MESSAGES);

  /* English has "1,113" for a count, so it cannot have a decimal comma. */
  if (!tg_language_is_translated ())
    {
      (void) setlocale (LC_NUMERIC, "C");
      (void) setlocale (LC_TIME, "C");
    }
}
