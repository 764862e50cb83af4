/* A file in the temporary folder, for a library that can write only to a path. */
#pragma once

#include "core/tg-atomic-file.h"

#include <gio/gio.h>

/* @make is one of the two constructors of TgAtomicFile. */
TgAtomicFile *tg_scratch_file_new (TgAtomicFile *(*make) (const char *folder), GError **error);
gboolean tg_scratch_file_copy_to (const TgAtomicFile *file, GOutputStream *stream, GError **error);
