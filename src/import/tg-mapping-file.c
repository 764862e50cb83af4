#include "import/tg-mapping-file.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/tg-decode.h"

TgMapping *
tg_mapping_load (const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (GBytes) bytes = g_file_load_bytes (file, NULL, NULL, NULL);
  g_autofree char *text = NULL;

  if (bytes == NULL)
    {
      tg_fail_in_file (error, TG_ERROR_NOT_FOUND, name, NULL, _ ("Check its name."),
                       _ ("The mapping cannot be opened."));
      return NULL;
    }
  text = tg_decode_settings (name, bytes, NULL, error);
  return text != NULL ? tg_mapping_parse (text, name, error) : NULL;
}
