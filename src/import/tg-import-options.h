/* What a person chose for an import. It is all in the log, so that a rebuild reads alike. */
#pragma once

#include "import/mapping/tg-mapping.h"

/* Values of @missing. Any other is the word that stands for a missing value. */
#define TG_MISSING_AUTO "auto"
#define TG_MISSING_BLANK "blank"

/* All zeroes means no choice was made. The strings are owned. */
typedef struct
{
  char *timezone; /* For times that carry none. */
  TgDateOrder date_order;
  char *encoding;             /* Of text that is not Unicode, whatever it declares. */
  gboolean encoding_yields;   /* To a declaration, as it did in the first release's imports. */
  char *missing;              /* Which cells of a table are missing values; NULL is "auto". */
  char *snapshot;             /* The delivery's name. */
  gboolean subjects_per_site; /* Subject numbers restart at each site: keys become SITE/SUBJECT. */
  TgMapping *mapping;         /* A reference; may be NULL. */

  /* These serve the import alone: they are not logged, and are NULL on a rebuild. */
  char *schema;            /* The path of an XSD that XML files must satisfy. */
  char *password;          /* Of encrypted archives. */
  gboolean keeps_unmapped; /* A trail with unknown headers is kept for mapping, not refused. */

  /* The log holds this import, so what a new one would stop and ask about must not stop it. */
  gboolean was_accepted;

  /* It was logged before repeats were recognised by what they say, so they stay events. */
  gboolean keeps_repeats;

  const TgAliases *aliases; /* Borrowed. The case sets all that it has; may be NULL. */
} TgImportOptions;

void tg_import_options_copy (const TgImportOptions *self, TgImportOptions *copy);
void tg_import_options_clear (TgImportOptions *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgImportOptions, tg_import_options_clear)
