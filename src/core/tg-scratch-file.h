/* A file in the temporary folder, for a library that can write only to a path. */
#pragma once

#include "core/tg-atomic-file.h"

#include <gio/gio.h>

TgAtomicFile *tg_scratch_file_new (GError **error);
gboolean tg_scratch_file_copy_to (const TgAtomicFile *file, GOutputStream *stream, GError **error);
