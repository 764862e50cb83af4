#include "core/tg-scratch-file.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

#include <errno.h>

TgAtomicFile *
tg_scratch_file_new (GError **error)
{
  TgAtomicFile *file = tg_atomic_file_new_named (g_get_tmp_dir ());
  const int cause = errno;

  if (file == NULL)
    tg_fail_in_file (error, TG_ERROR_STORAGE, g_get_tmp_dir (), NULL, _ ("Choose another place."),
                     _ ("It cannot be written: %s."), g_strerror (cause));
  return file;
}

gboolean
tg_scratch_file_copy_to (const TgAtomicFile *file, GOutputStream *stream, GError **error)
{
  g_autoptr (GMappedFile) mapped =
      g_mapped_file_new_from_fd (tg_atomic_file_get_descriptor (file), FALSE, error);

  return mapped != NULL
         && g_output_stream_write_all (stream, g_mapped_file_get_contents (mapped),
                                       g_mapped_file_get_length (mapped), NULL, NULL, error);
}
