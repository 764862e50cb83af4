/* The first rows of a table as written, above the events that a mapping makes of them. */
#pragma once

#include "import/table/tg-table-sample.h"

#include <adwaita.h>

#define TG_TYPE_MAPPING_PREVIEW (tg_mapping_preview_get_type ())
G_DECLARE_FINAL_TYPE (TgMappingPreview, tg_mapping_preview, TG, MAPPING_PREVIEW, AdwBin)

/* Borrows @sample until the next call. FALSE if it cannot be read with @options. */
gboolean tg_mapping_preview_show (TgMappingPreview *self, const TgTableSample *sample,
                                  const TgImportOptions *options);

/* What the rows last gave; NULL if they could not be read. */
const TgTrail *tg_mapping_preview_get_trail (TgMappingPreview *self);
