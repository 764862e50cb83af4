#include "app/widgets/tg-cards.h"

#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-ranking-table.h"

static void
add_tile_text (GtkBox *content, const char *text, const char *style)
{
  g_object_set (tg_box_add_label (content, text, style), "wrap", FALSE, "hexpand", TRUE, NULL);
}

GtkWidget *
tg_box_add_tile (GtkBox *box, GType button_type, const char *figure, const char *title,
                 const char *detail)
{
  GtkBox *content = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkWidget *tile = g_object_new (button_type, "child", content, NULL);

  add_tile_text (content, figure, "title-2 numeric");
  add_tile_text (content, title, NULL);
  if (detail != NULL)
    add_tile_text (content, detail, "dim-label caption numeric");

  /* A menu button would centre it. */
  gtk_widget_set_halign (gtk_widget_get_parent (GTK_WIDGET (content)), GTK_ALIGN_FILL);
  gtk_widget_add_css_class (tile, "tile");
  gtk_box_append (box, tile);
  return tile;
}

GtkBox *
tg_box_add_card (GtkBox *box, const char *title, GtkBox **header)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, "card ranking");
  GtkBox *line = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 12, "ranking-header");

  gtk_widget_set_hexpand (tg_box_add_label (line, title, "heading"), TRUE);
  if (header != NULL)
    *header = line;
  return tg_box_add_box (card, GTK_ORIENTATION_VERTICAL, 0, NULL);
}

void
tg_box_add_flag (GtkBox *box, TgFlag flag)
{
  static const char *const marks[][2] = {
    [TG_FLAG_UNSET] = { "○", "dim-label" }, [TG_FLAG_INSUFFICIENT] = { "○", "dim-label" },
    [TG_FLAG_GREEN] = { "●", "success" },   [TG_FLAG_AMBER] = { "▲", "warning" },
    [TG_FLAG_RED] = { "■", "error" },
  };
  GtkWidget *mark = tg_box_add_label (box, marks[flag][0], marks[flag][1]);

  g_object_set (mark, "width-chars", 2, "wrap", FALSE, "yalign", 0.0, "tooltip-text",
                tg_flag_get_label (flag), NULL);
  tg_widget_set_accessible_name (mark, tg_flag_get_label (flag));
}

static void
attach_evidence (GtkWidget *button, TgSession *session, const TgRanking *ranking,
                 const TgRankedGroup *group, const TgReason *reason)
{
  if (reason->kind == TG_REASON_VERDICT)
    tg_drill_attach_action (button, "scorecards", "scorecards.show-verdict",
                            g_variant_new ("(usu)", ranking->by, group->key, reason->id));
  else if (reason->kind == TG_REASON_PATTERN)
    tg_drill_attach_action (
        button, "patterns", "patterns.show-signal",
        g_variant_new ("(sss)", tg_split_get_name (ranking->by), group->key, reason->test->id));
  else
    {
      TgFilter *scope = tg_filter_copy (tg_session_get_filter (session));

      tg_filter_keep_values (scope, tg_split_get_column (ranking->by),
                             (const char *const[]){ group->key, NULL });
      if (reason->kind == TG_REASON_TOO_LITTLE)
        tg_drill_attach (button, session, "scorecards", scope);
      else
        tg_drill_attach_scoped_action (
            button, session, "findings", scope, "findings.show-episode",
            g_variant_new_string (
                g_array_index (group->high->standing, TgHighEpisode, 0).episode->id));
    }
}

void
tg_box_add_reasons (GtkBox *box, TgSession *session, const TgRanking *ranking,
                    const TgRankedGroup *group, guint most)
{
  for (guint i = 0; i < MIN (group->reasons->len, most); i++)
    {
      const TgReason *reason = &g_array_index (group->reasons, TgReason, i);
      g_autofree char *sentence = tg_reason_explain (reason, group, ranking);
      GtkBox *line = tg_drill_add_line (box);

      gtk_widget_set_valign (GTK_WIDGET (line), GTK_ALIGN_CENTER);

      /* Where every reason is listed, each shows its own weight. */
      if (most == G_MAXUINT)
        tg_box_add_flag (line, reason->flag);
      gtk_widget_set_hexpand (
          tg_box_add_label (line, sentence, reason->flag > TG_FLAG_GREEN ? NULL : "dim-label"),
          TRUE);
      attach_evidence (gtk_widget_get_parent (GTK_WIDGET (line)), session, ranking, group, reason);
    }
  if (group->reasons->len == 0)
    tg_box_add_label (box, _ ("Nothing raises a concern."), "dim-label ranked-name");
}
