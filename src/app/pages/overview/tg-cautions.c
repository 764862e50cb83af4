/* Warnings come first, a line each. The rest open the page that explains or mends them. */
#include "app/pages/overview/tg-cautions.h"

#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "app/widgets/tg-wrap-box.h"
#include "case/tg-case-health.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"

static void
add_line (GtkBox *box, TgSession *session, const char *text, const char *page)
{
  GtkBox *line = tg_drill_add_line (box);

  tg_drill_attach (gtk_widget_get_parent (GTK_WIDGET (line)), session, page, NULL);
  gtk_box_append (line, gtk_image_new_from_icon_name ("dialog-information-symbolic"));
  g_object_set (tg_box_add_label (line, text, NULL), "hexpand", TRUE, "width-chars", 24, NULL);
  gtk_box_append (line, gtk_image_new_from_icon_name ("go-next-symbolic"));
}

static void
add_warnings (GtkBox *box, GStrv warnings)
{
  for (; *warnings != NULL; warnings++)
    {
      GtkBox *line = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 8, "caution");

      gtk_box_append (line, gtk_image_new_from_icon_name ("dialog-warning-symbolic"));
      gtk_widget_set_hexpand (tg_box_add_label (line, *warnings, NULL), TRUE);
    }
}

/* @sentence has one %s, for @count. */
static void
add_caution (GtkBox *box, TgSession *session, const char *sentence, guint64 count)
{
  g_autofree char *text = tg_text_with_count (sentence, count);

  if (count > 0)
    add_line (box, session, text, "sources");
}

void
tg_cautions_show (GtkBox *box, TgSession *session)
{
  const TgTrail *trail = tg_session_get_trail (session);
  guint64 n_rejected = 0;
  guint n_unread = 0;
  guint n_noted = 0;
  GtkBox *links;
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
  add_warnings (box, notices);
  add_warnings (box, warnings);
  links = g_object_new (TG_TYPE_WRAP_BOX, "spacing", 6, NULL);
  gtk_box_append (box, GTK_WIDGET (links));
  add_caution (links, session,
               ngettext ("%s record was rejected", "%s records were rejected", n_rejected),
               n_rejected);
  add_caution (links, session,
               ngettext ("%s file is kept but was not read", "%s files are kept but were not read",
                         n_unread),
               n_unread);
  add_caution (links, session,
               ngettext ("%s file has notes on how it was read",
                         "%s files have notes on how they were read", n_noted),
               n_noted);
  if (tg_snapshot_get_plan_text (tg_session_get_snapshot (session)) == NULL)
    add_line (links, session, _ ("This case has no plan: draft one"), "plan");
  if (gtk_widget_get_first_child (GTK_WIDGET (links)) == NULL)
    gtk_box_remove (box, GTK_WIDGET (links));
  gtk_widget_set_visible (GTK_WIDGET (box), gtk_widget_get_first_child (GTK_WIDGET (box)) != NULL);
}
