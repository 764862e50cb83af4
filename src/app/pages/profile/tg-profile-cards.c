/* The cards of a profile's first tab. Whatever a line counts or names, it opens. */
#include "app/pages/profile/tg-profile-tabs.h"
#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-episode-row.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-words.h"

#define FIRST_EPISODES 5
#define EPISODES_AT_A_TIME 50
#define MOST_ACTIONS 20

/* A longer text goes under its name. */
#define LONGEST_BESIDE 40

static void
add_why_empty (GtkBox *card, const char *why)
{
  tg_box_add_label (card, why, "dim-label ranked-name");
}

static void add_episodes (GtkBox *box, GPtrArray *episodes, guint first, guint count);

static void
show_more_episodes (GtkBox *box, GtkButton *button)
{
  g_autoptr (GPtrArray) episodes =
      g_ptr_array_ref (g_object_get_data (G_OBJECT (button), "episodes"));

  add_episodes (box, episodes, tg_button_get_number (button), EPISODES_AT_A_TIME);
  gtk_widget_grab_focus (gtk_widget_get_next_sibling (GTK_WIDGET (button)));
  gtk_box_remove (box, GTK_WIDGET (button));
}

static void
add_episodes (GtkBox *box, GPtrArray *episodes, guint first, guint count)
{
  const guint end = MIN (first + count, episodes->len), n_left = episodes->len - end;
  g_autofree char *more =
      tg_text_with_count (ngettext ("and %s more", "and %s more", n_left), n_left);

  for (guint i = first; i < end; i++)
    gtk_box_append (box, tg_episode_link_new (episodes->pdata[i]));
  if (n_left > 0)
    g_object_set_data_full (
        G_OBJECT (
            tg_box_add_button (box, more, "flat drill", G_CALLBACK (show_more_episodes), box, end)),
        "episodes", g_ptr_array_ref (episodes), (GDestroyNotify) g_ptr_array_unref);
}

static void
attach_target (GtkWidget *button, TgSession *session, const TgProfileContent *content,
               const TgProfileLine *line)
{
  const char *key = content->profile->name.key;

  if (line->events != NULL)
    tg_drill_attach (button, session, "events", tg_filter_copy (line->events));
  else if (line->rows != NULL)
    tg_drill_attach_rows (button, session, line->rows);
  else if (line->indicator != NULL)
    tg_drill_attach_action (button, "scorecards", "scorecards.show-verdict",
                            g_variant_new ("(usu)", content->ranking->by, key,
                                           (guint) (line->indicator - tg_indicator_get (0))));
  else
    tg_drill_attach_action (
        button, "patterns", "patterns.show-signal",
        g_variant_new ("(sss)", tg_column_get_name (content->column), key, line->test));
}

static void
add_line (GtkBox *card, TgSession *session, const TgProfileContent *content,
          const TgProfileLine *line)
{
  const gboolean has_target = line->events != NULL || (line->rows != NULL && line->rows->len > 0)
                              || line->indicator != NULL || line->test != NULL;
  const gboolean is_long =
      line->indicator == NULL && g_utf8_strlen (line->text, -1) > LONGEST_BESIDE;
  GtkBox *row = card, *words;

  /* The name and the number then lead to different places. */
  if (line->link.key != NULL)
    {
      GtkWidget *link = tg_profile_link_new (line->link.column, line->link.key, line->name);

      row = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 8, NULL);
      g_object_set (link, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, "margin-start", 8, NULL);
      gtk_box_append (row, link);
    }
  row = has_target ? tg_drill_add_line (row)
                   : tg_box_add_box (row, GTK_ORIENTATION_HORIZONTAL, 8, "ranked-name");
  if (has_target)
    attach_target (gtk_widget_get_parent (GTK_WIDGET (row)), session, content, line);
  if (line->flag != TG_FLAG_UNSET)
    tg_box_add_flag (row, line->flag);
  gtk_widget_set_valign (GTK_WIDGET (row), GTK_ALIGN_CENTER);
  words = is_long ? tg_box_add_box (row, GTK_ORIENTATION_VERTICAL, 0, NULL) : row;
  if (line->link.key == NULL)
    g_object_set (tg_box_add_label (words, line->name, is_long ? "caption-heading" : NULL),
                  "hexpand", TRUE, "yalign", 0.0, NULL);
  g_object_set (
      tg_box_add_label (words, line->text, line->tone == TG_TONE_CAUTION ? "warning" : NULL),
      "xalign", is_long ? 0.0 : 1.0, "yalign", 0.0, NULL);
  if (line->findings != NULL)
    {
      g_autoptr (GPtrArray) episodes = tg_queue_list_episodes (line->findings);

      add_episodes (tg_box_add_box (card, GTK_ORIENTATION_VERTICAL, 0, NULL), episodes, 0, 2);
    }
}

void
tg_box_add_section (GtkBox *box, TgSession *session, const TgProfileContent *content,
                    const TgSection *section)
{
  GtkBox *card = tg_box_add_card (box, section->title, NULL);

  if (section->lines->len == 0)
    add_why_empty (card, section->why_empty);
  for (guint i = 0; i < section->lines->len; i++)
    add_line (card, session, content, section->lines->pdata[i]);
  if (section->chart != NULL)
    {
      TgChartView *view = g_object_new (TG_TYPE_CHART_VIEW, "height-request", 230, NULL);

      tg_chart_view_set_session (view, session);
      tg_chart_view_set_scope (view, content->profile->scope);
      tg_chart_view_set_chart (view, section->chart);
      gtk_box_append (card, GTK_WIDGET (view));
    }
}

void
tg_box_add_rank_card (GtkBox *box, TgSession *session, const TgProfileContent *content)
{
  const TgRanking *ranking = content->ranking;
  const TgRankedGroup *group = tg_ranking_find (ranking, content->profile->name.key);
  g_autofree char *title = group != NULL ? g_strdup_printf (_ ("Why It Ranks %u of %u"),
                                                            group->rank, ranking->groups->len)
                                         : g_strdup (_ ("Not Ranked"));
  GtkBox *card;

  if (group != NULL && content->column == TG_COLUMN_USER)
    {
      g_free (title);
      title = g_strdup_printf (_ ("Why They Rank %u of %u"), group->rank, ranking->groups->len);
    }
  card = tg_box_add_card (box, title, NULL);
  if (group != NULL)
    tg_box_add_reasons (card, session, ranking, group, G_MAXUINT);
  else
    add_why_empty (card, _ ("No indicator counts anything here, and no high finding is waiting."));
}

void
tg_box_add_episodes_card (GtkBox *box, const TgProfileContent *content)
{
  g_autofree char *count =
      g_strdup_printf (_ ("%u of %u to review"), content->n_waiting, content->episodes->len);
  g_autofree char *gaps = tg_queue_describe_gaps (tg_snapshot_get_queue (content->snapshot));
  GtkBox *header;
  GtkBox *card = tg_box_add_card (box, _ ("Episodes"), &header);
  GtkBox *line;

  if (content->episodes->len > 0)
    tg_box_add_label (header, count, "dim-label caption");
  else
    add_why_empty (card, _ ("No check has a finding here."));
  add_episodes (tg_box_add_box (card, GTK_ORIENTATION_VERTICAL, 0, NULL), content->episodes, 0,
                FIRST_EPISODES);
  if (gaps == NULL)
    return;
  line = tg_drill_add_line (card);
  tg_box_add_label (line, gaps, "dim-label caption");
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-check", g_variant_new_uint32 (0));
}

static void
add_action (GtkBox *card, const TgQueueItem *item)
{
  const TgCapa *capa = &item->decision->capa;
  const char *due = capa->fields[TG_CAPA_DUE];
  const gboolean is_overdue = tg_capa_is_overdue (capa, g_get_real_time ());
  g_autofree char *when =
      due == NULL ? g_strdup (_ ("No due date"))
                  : g_strdup_printf (is_overdue ? _ ("%s, overdue") : _ ("Due %s"), due);
  g_autofree char *title = tg_episode_dup_title (item->episode);
  g_autoptr (GString) detail = g_string_new (tg_verdict_get_label (item->decision->verdict));
  GtkBox *line = tg_drill_add_line (card);
  GtkBox *words = tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 0, NULL);

  tg_text_add_once (detail, " · ", capa->fields[TG_CAPA_OWNER]);
  tg_text_add_once (detail, " · ",
                    capa->fields[TG_CAPA_CORRECTIVE] != NULL ? capa->fields[TG_CAPA_CORRECTIVE]
                                                             : item->decision->comment);
  gtk_widget_set_hexpand (GTK_WIDGET (words), TRUE);
  tg_box_add_label (words, title, NULL);
  tg_box_add_label (words, detail->str, "caption dim-label");
  tg_box_add_tag (line, when, is_overdue ? "high" : "quiet");
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-episode", g_variant_new_string (item->finding->id));
}

/* One signature on an episode is one action, however many findings it has. */
void
tg_box_add_actions_card (GtkBox *box, const TgProfileContent *content)
{
  GtkBox *card = tg_box_add_card (box, _ ("Open Actions"), NULL);
  g_autoptr (GHashTable) shown = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < content->actions->len; i++)
    {
      const TgQueueItem *item = content->actions->pdata[i];

      if (g_hash_table_add (shown,
                            g_strconcat (item->episode->id, item->decision->entry->hash, NULL))
          && g_hash_table_size (shown) <= MOST_ACTIONS)
        add_action (card, item);
    }
  tg_drill_add_remainder (card, g_hash_table_size (shown), MOST_ACTIONS);
  if (content->actions->len == 0)
    add_why_empty (card, _ ("No issue or follow-up is open."));
}
