/* The groups of the queue with their counts. Emits "chosen" when a
 * person picks another. */
#pragma once

#include "case/queue/tg-queue-view.h"

#include <adwaita.h>

#define TG_TYPE_GROUP_LIST (tg_group_list_get_type ())
G_DECLARE_FINAL_TYPE (TgGroupList, tg_group_list, TG, GROUP_LIST, AdwBin)

/* @groups holds TgFindingGroup, whose queue must last until the next call. */
void tg_group_list_set_groups (TgGroupList *self, GPtrArray *groups, guint position);

guint tg_group_list_get_position (TgGroupList *self);
