/* A list of so many blank objects: a row is known by its position alone. */
#pragma once

#include <gio/gio.h>

GListModel *tg_blank_list_new (guint length);
