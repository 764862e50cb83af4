/* The pages of docs/, as blocks of Pango markup. They are resources of the program. */
#pragma once

#include <gio/gio.h>

#define TG_MANUAL_RESOURCES "/org/trailglass/Trailglass/manual/"
#define TG_MANUAL_INDEX "README.md"

typedef enum
{
  TG_MANUAL_HEADING,
  TG_MANUAL_PARAGRAPH,
  TG_MANUAL_CODE,
  TG_MANUAL_PICTURE,
  TG_MANUAL_TABLE,
} TgManualBlockKind;

typedef struct
{
  TgManualBlockKind kind;
  guint level;      /* A heading's rank, or how deep in lists the block lies. */
  guint n_columns;  /* Of a table. */
  char *key;        /* A heading's anchor, a picture's file or an item's bullet; else NULL. */
  GPtrArray *cells; /* GString of markup: a table's cells by row, else just one. */
  GString *text;    /* Without markup. */
} TgManualBlock;

typedef struct
{
  char *name;        /* Such as "findings.md". */
  GPtrArray *blocks; /* The first is the title. */
  GPtrArray *links;  /* Each as "page.md" or "page.md#anchor", which is also its href. */
} TgManualPage;

/* The page that @address names, or NULL. It lives as long as the program. */
const TgManualPage *tg_manual_get_page (const char *address);

/* The TgManualPage that the index links to, in its order, after the index itself. */
GPtrArray *tg_manual_list_pages (void);

/* The position of the heading that @address names: 0 with no anchor, -1 if there is none such. */
int tg_manual_page_find (const TgManualPage *page, const char *address);
