#include "app/widgets/tg-episode-row.h"

#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"

/* More than two lines can show. */
#define MOST_CHARACTERS 400

struct _TgEpisodeRow
{
  GtkBox parent_instance;
  GtkLabel *severity, *is_new, *standing, *progress;
  GtkInscription *title, *summary;
};

G_DEFINE_FINAL_TYPE (TgEpisodeRow, tg_episode_row, GTK_TYPE_BOX)

static void
inscribe (GtkInscription *inscription, const char *text)
{
  g_autofree char *start =
      g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), MOST_CHARACTERS));
  g_autoptr (GString) shown = g_string_new (NULL);

  tg_text_append_printable (shown, start);
  gtk_inscription_set_text (inscription, shown->str);
}

void
tg_episode_row_show (TgEpisodeRow *self, const TgEpisode *episode)
{
  g_autofree char *title = tg_episode_dup_title (episode);
  g_autofree char *story = tg_episode_dup_story (episode);
  g_autofree char *progress = episode->items->len > 1 ? tg_episode_dup_progress (episode) : NULL;

  tg_tag_set (self->severity, tg_severity_get_label (episode->severity),
              tg_severity_get_name (episode->severity));
  tg_tag_set (self->progress, progress, "quiet");
  tg_tag_set_episode_standing (self->standing, episode);
  gtk_widget_set_visible (GTK_WIDGET (self->is_new), episode->n_new > 0);
  inscribe (self->title, title);
  inscribe (self->summary, story);
}

void
tg_episode_row_show_finding (TgEpisodeRow *self, const TgQueueItem *item)
{
  const TgFinding *finding = item->finding;

  tg_tag_set (self->severity, tg_severity_get_label (finding->severity),
              tg_severity_get_name (finding->severity));
  tg_tag_set (self->progress, NULL, NULL);
  tg_tag_set_standing (self->standing, item);
  gtk_widget_set_visible (GTK_WIDGET (self->is_new), item->is_new);
  inscribe (self->title, tg_queue_get_title (finding->check));
  inscribe (self->summary, tg_finding_get_summary (finding));
}

static void
tg_episode_row_class_init (TgEpisodeRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/widgets/episode-row.ui");
  gtk_widget_class_bind_template_child (widget_class, TgEpisodeRow, severity);
  gtk_widget_class_bind_template_child (widget_class, TgEpisodeRow, is_new);
  gtk_widget_class_bind_template_child (widget_class, TgEpisodeRow, standing);
  gtk_widget_class_bind_template_child (widget_class, TgEpisodeRow, progress);
  gtk_widget_class_bind_template_child (widget_class, TgEpisodeRow, title);
  gtk_widget_class_bind_template_child (widget_class, TgEpisodeRow, summary);
}

static void
tg_episode_row_init (TgEpisodeRow *self)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  gtk_widget_init_template (GTK_WIDGET (self));

  /* A hyphen at a line break would read as part of the value. */
  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  gtk_inscription_set_attributes (self->summary, attributes);
}

GtkWidget *
tg_episode_link_new (const TgEpisode *episode)
{
  TgEpisodeRow *row = g_object_new (TG_TYPE_EPISODE_ROW, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", row, "css-classes",
                                    (const char *[]){ "flat", "line", NULL }, NULL);
  g_autofree char *whole = NULL;

  tg_episode_row_show (row, episode);
  whole = g_strjoin ("\n", gtk_inscription_get_text (row->title),
                     gtk_inscription_get_text (row->summary), NULL);
  gtk_widget_set_tooltip_text (button, whole);
  tg_widget_set_accessible_name (button, gtk_inscription_get_text (row->title));
  tg_drill_attach_action (button, "findings", "findings.show-episode",
                          g_variant_new_string (episode->id));
  return button;
}
