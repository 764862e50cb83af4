/* Recognises what gives a subject's treatment away, by the words in data/blinding/treatment.ini. */
#pragma once

#include "store/tg-trail.h"

/* Whether a variable's name or label says so. @name may be NULL. */
gboolean tg_treatment_is_named (const char *name);

/* The keys and design names of the items that hold it on any form. The set borrows from @trail. */
GHashTable *tg_treatment_find_items (const TgTrail *trail);

/* Whether an item holds it by being on a form that allocates or dispenses. Keys may be NULL. */
gboolean tg_treatment_is_allocated_by (const TgDesign *design, const char *form, const char *item);

/* Whether @name, that of an action or a form, speaks of allocating or dispensing. It may be NULL.
 */
gboolean tg_treatment_is_allocation (const char *name);

/* Whether the whole table is about allocating or dispensing. */
gboolean tg_treatment_is_table (const TgDataset *dataset);

/* Sets the flags of the columns and rows that hold it, and returns whether there are any. @items is
 * from tg_treatment_find_items(). */
gboolean tg_treatment_find_cells (const TgDataset *dataset, GHashTable *items, gboolean *columns,
                                  gboolean *rows);

/* The names of the tables and items that hold it, each once. */
GPtrArray *tg_treatment_list_places (const TgTrail *trail);
