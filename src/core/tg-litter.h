/* The files that Finder and Explorer leave in any folder that they show or pack. */
#pragma once

#include <glib.h>

/* Judges by the last part of @path: ".DS_Store", "._NAME", "Thumbs.db" and the like. */
gboolean tg_path_is_litter (const char *path);
