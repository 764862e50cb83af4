#include "app/pages/decisions/tg-finding-links.h"

#include "app/widgets/tg-profile-link.h"

void
tg_box_add_finding_links (GtkBox *box, const TgSnapshot *snapshot, const TgQueueItem *item)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_SUBJECT, TG_COLUMN_USER };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    tg_box_add_profile_fact (
        box, tg_column_get_title (columns[i]), columns[i],
        tg_finding_get_text (item->finding, tg_snapshot_get_trail (snapshot), columns[i]),
        tg_queue_item_get_label (item, tg_snapshot_get_trail (snapshot), columns[i]));
}
