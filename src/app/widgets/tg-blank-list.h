/* A list of so many blank objects: a row is known by its position alone. */
#pragma once

#include <gio/gio.h>

GListModel *tg_blank_list_new (guint length);

/* Adds or removes rows at the end. A view keeps the others, which is much quicker than making them
 * again, so its owner must refill them. */
void tg_blank_list_set_length (GListModel *list, guint length);
