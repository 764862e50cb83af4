#include "core/tg-catalogues.h"

#include "core/tg-durable.h"
#include "core/tg-system.h"

#include <libintl.h>

void
tg_catalogues_prefer_own (const char *domain)
{
  static const char *const places[] = { "../../po", "../share/locale" };
  g_autofree char *program = tg_path_resolve (tg_system_get_program_file ());
  g_autofree char *folder = g_path_get_dirname (program);
  g_autofree char *name = g_strconcat (domain, ".mo", NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *place = g_canonicalize_filename (places[i], folder);
      g_autofree char *german = g_build_filename (place, "de", "LC_MESSAGES", name, NULL);

      if (g_file_test (german, G_FILE_TEST_EXISTS))
        {
          bindtextdomain (domain, place);
          return;
        }
    }
}
