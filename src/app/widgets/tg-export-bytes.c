#include "app/widgets/tg-export-bytes.h"

#include "case/accounts/tg-case-access.h"
#include "report/export/tg-output-file.h"

gboolean
tg_export_bytes (TgSession *session, const char *what, const char *path, gconstpointer data,
                 gsize length, GError **error)
{
  TgCase *opened = tg_session_get_case (session);

  if (!tg_case_authorise (opened, TG_ACTION_EXPORT, error)
      || !tg_output_file_save (path, data, length, error))
    return FALSE;
  tg_case_note_export (opened, what, path);
  return TRUE;
}
