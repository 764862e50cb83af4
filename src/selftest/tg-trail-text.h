/* One file into a trail, with no case around it, and a trail as text that can be compared. */
#pragma once

#include "import/tg-reader.h"

/* Reads on top of @base. That and @options may be NULL. */
TgTrail *tg_trail_new_from_bytes (const char *path, const TgTrail *base, GBytes *bytes,
                                  const TgImportOptions *options, GError **error);

/* A line for each event or row, of the comma-separated @columns joined by "|". Null is "-". */
char *tg_trail_list_events (const TgTrail *trail, const char *columns);
char *tg_dataset_list_rows (const TgDataset *dataset, const char *columns);
