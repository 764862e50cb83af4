/* The built-in layouts of data/layouts, loaded once. A fault in one is a fault in the program. */
#pragma once

#include "import/mapping/tg-table-rule.h"

/* A kind of reference table. Each entry of its lists is columns joined by "+". */
typedef struct
{
  char *kind;
  GStrv requires;
  GStrv excludes;
  gboolean before_events; /* It wins over a table's having the columns of events. */
} TgReferenceLayout;

typedef struct
{
  const TgTableRule *common; /* The usual headers and action words of any system. */
  const TgTableRule *loose;  /* Headers that are clear only in a table known to be events. */
  const TgTableRule *hints;  /* Parts of headers, from which a mapping is proposed. */
  GPtrArray *vendors;        /* TgTableRule */
  TgTableRule *reference_columns;
  GArray *references;    /* TgReferenceLayout */
  GHashTable *spellings; /* Every header that any of them knows, folded. */
} TgLayouts;

const TgLayouts *tg_layouts_get (void);

/* The built-in layout of that name, or NULL. */
const TgTableRule *tg_layouts_find_vendor (const char *name);

gboolean tg_layouts_know_column (const char *name);
gboolean tg_layouts_know_kind (const char *kind);
