/* Each caution opens the page that explains or mends it. */
#include "app/pages/overview/tg-cautions.h"

#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "case/tg-case-health.h"
#include "core/tg-i18n.h"

static void
add_line (GtkBox *box, TgSession *session, const char *text, const char *page)
{
  GtkBox *line = tg_drill_add_line (box);

  tg_drill_attach (gtk_widget_get_parent (GTK_WIDGET (line)), session, page, NULL);
  gtk_box_append (line, gtk_image_new_from_icon_name ("dialog-information-symbolic"));
  gtk_widget_set_hexpand (tg_box_add_label (line, text, NULL), TRUE);
  gtk_box_append (line, gtk_image_new_from_icon_name ("go-next-symbolic"));
}

/* @sentence has one %s, for @count. */
static void
add_caution (GtkBox *box, TgSession *session, const char *sentence, guint64 count)
{
  g_autofree char *number = tg_text_format_count (count);
  g_autoptr (GString) text = g_string_new (sentence);

  if (count == 0)
    return;

  g_string_replace (text, "%s", number, 1);
  add_line (box, session, text->str, "sources");
}

void
tg_cautions_show (GtkBox *box, TgSession *session)
{
  const TgTrail *trail = tg_session_get_trail (session);
  guint64 n_rejected = 0;
  guint n_unread = 0;
  guint n_noted = 0;
  GStrv warnings = tg_snapshot_get_warnings (tg_session_get_snapshot (session));
  g_auto (GStrv) notices = tg_case_dup_notices (tg_session_get_case (session));

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const gboolean is_unread = g_str_equal (source->format, "attachment");

      n_rejected += source->rejected;
      n_unread += is_unread;
      n_noted += !is_unread && source->notes->len > 0;
    }
  tg_box_clear (box);
  for (GStrv notice = notices; *notice != NULL; notice++)
    tg_box_add_label (box, *notice, "padded");
  for (GStrv warning = warnings; *warning != NULL; warning++)
    tg_box_add_label (box, *warning, "padded");
  add_caution (box, session,
               ngettext ("%s record was rejected", "%s records were rejected", n_rejected),
               n_rejected);
  add_caution (box, session,
               ngettext ("%s file is kept but was not read", "%s files are kept but were not read",
                         n_unread),
               n_unread);
  add_caution (box, session,
               ngettext ("%s file has notes on how it was read",
                         "%s files have notes on how they were read", n_noted),
               n_noted);
  if (tg_snapshot_get_plan_text (tg_session_get_snapshot (session)) == NULL)
    add_line (box, session, _ ("This case has no plan: draft one"), "plan");
  gtk_widget_set_visible (GTK_WIDGET (box), gtk_widget_get_first_child (GTK_WIDGET (box)) != NULL);
}
