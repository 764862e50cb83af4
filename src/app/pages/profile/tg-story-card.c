/* A subject's story, a line under a line. A long one is shown in parts. */
#include "app/pages/profile/tg-profile-tabs.h"
#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-words.h"

#define LINES_AT_A_TIME 80

typedef struct
{
  TgSession *session;
  const TgProfileContent *content;
  GtkDropDown *choice; /* Everything, then each TgStoryKind. */
  GtkBox *lines;
} Card;

static void
add_marker (GtkBox *row, const TgStoryLine *line)
{
  static const char *const icons[TG_N_STORY_KINDS] = {
    [TG_STORY_STATUS] = "avatar-default-symbolic",
    [TG_STORY_VISIT] = "x-office-calendar-symbolic",
    [TG_STORY_ADVERSE_EVENT] = "dialog-warning-symbolic",
    [TG_STORY_CHANGE] = "document-edit-symbolic",
    [TG_STORY_QUERY] = "dialog-question-symbolic",
    [TG_STORY_MARK] = "changes-prevent-symbolic",
  };
  static const char *const styles[] = { [TG_TONE_PLAIN] = "accent",
                                        [TG_TONE_DIM] = "dim-label",
                                        [TG_TONE_GOOD] = "success",
                                        [TG_TONE_CAUTION] = "warning",
                                        [TG_TONE_ALARM] = "error" };
  const TgTone tone =
      line->kind == TG_STORY_ADVERSE_EVENT ? MAX (line->tone, TG_TONE_CAUTION) : line->tone;

  gtk_box_append (row, g_object_new (GTK_TYPE_IMAGE, "accessible-role",
                                     GTK_ACCESSIBLE_ROLE_PRESENTATION, "icon-name",
                                     icons[line->kind], "valign", GTK_ALIGN_START, "css-classes",
                                     (const char *[]){ "story-marker", styles[tone], NULL }, NULL));
}

static void
add_findings (GtkBox *box, const GPtrArray *findings)
{
  g_autofree char *checks = tg_findings_name_checks (findings);
  const TgQueueItem *first = findings->pdata[0];
  GtkBox *line = tg_drill_add_line (box);
  const char *style = "caption dim-label";

  for (guint i = findings->len; i-- > 0;)
    if (tg_queue_item_is_waiting (findings->pdata[i]))
      {
        first = findings->pdata[i];
        style = first->finding->severity == TG_SEVERITY_HIGH ? "caption error" : "caption warning";
      }

  g_autofree char *text =
      g_strdup_printf (ngettext ("Finding: %s", "Findings: %s", findings->len), checks);
  tg_box_add_label (line, text, style);
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-episode", g_variant_new_string (first->finding->id));
}

static void
add_line (const Card *self, guint index, const char *date, gboolean starts_day)
{
  const TgStoryLine *line = self->content->story->pdata[index];
  GtkBox *row = tg_box_add_box (self->lines, GTK_ORIENTATION_HORIZONTAL, 4,
                                starts_day ? "story-line ranked" : "story-line");
  GtkBox *body, *words;
  GtkWidget *button;

  g_object_set (tg_box_add_label (row, starts_day ? date : "", "story-date numeric dim-label"),
                "width-chars", 10, "max-width-chars", 10, "yalign", 0.0, NULL);
  add_marker (row, line);
  body = tg_box_add_box (row, GTK_ORIENTATION_VERTICAL, 0, NULL);
  words = tg_drill_add_line (body);
  button = gtk_widget_get_parent (GTK_WIDGET (words));
  gtk_widget_set_hexpand (GTK_WIDGET (body), TRUE);
  g_object_set (words, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 0, "valign",
                GTK_ALIGN_CENTER, NULL);
  tg_box_add_label (words, line->title,
                    line->tone == TG_TONE_DIM      ? "dim-label"
                    : line->kind == TG_STORY_VISIT ? "heading"
                                                   : NULL);
  if (line->detail->len > 0)
    tg_box_add_label (words, line->detail->str,
                      line->tone == TG_TONE_DIM || line->kind == TG_STORY_VISIT
                          ? "caption dim-label"
                          : "caption");
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  date, -1);
  if (line->rows->len > 0)
    tg_drill_attach_rows (button, self->session, line->rows);
  else
    {
      gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "u", index);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "profile.show-record");
    }
  if (line->findings->len > 0)
    add_findings (body, line->findings);
  if (line->user.key != NULL)
    {
      GtkWidget *link = tg_profile_link_new (TG_COLUMN_USER, line->user.key, line->user.label);

      g_object_set (gtk_button_get_child (GTK_BUTTON (link)), "width-chars",
                    (int) MIN (g_utf8_strlen (line->user.label, -1), 14), "max-width-chars", 16,
                    "xalign", 1.0, NULL);
      gtk_widget_add_css_class (link, "caption");
      gtk_box_append (row, link);
    }
}

static void show_more (GtkBox *lines, GtkButton *button);

static void
add_lines (const Card *self, guint first)
{
  const GPtrArray *story = self->content->story;
  const guint chosen = gtk_drop_down_get_selected (self->choice);
  g_autofree char *day = NULL;
  guint n_shown = 0;

  for (guint i = first; i < story->len; i++)
    if (chosen == 0 || ((const TgStoryLine *) story->pdata[i])->kind == chosen - 1)
      {
        g_autofree char *before = g_steal_pointer (&day);

        if (n_shown++ == LINES_AT_A_TIME)
          {
            tg_box_add_button (self->lines, _ ("Show What Followed"), "flat",
                               G_CALLBACK (show_more), self->lines, i);
            return;
          }
        day = tg_story_line_dup_date (story->pdata[i]);
        add_line (self, i, day, g_strcmp0 (day, before) != 0);
      }
  if (n_shown == 0)
    tg_box_add_label (self->lines,
                      chosen == 0 ? _ ("Nothing but first entries is recorded of this subject.")
                                  : _ ("The case records nothing of this kind for this subject."),
                      "dim-label ranked-name");
}

static void
show_more (GtkBox *lines, GtkButton *button)
{
  add_lines (g_object_get_data (G_OBJECT (lines), "card"), tg_button_get_number (button));
  gtk_widget_child_focus (gtk_widget_get_next_sibling (GTK_WIDGET (button)), GTK_DIR_TAB_FORWARD);
  gtk_box_remove (lines, GTK_WIDGET (button));
}

static void
on_chosen (GtkBox *lines)
{
  tg_box_clear (lines);
  add_lines (g_object_get_data (G_OBJECT (lines), "card"), 0);
}

static void
show_kind (GSimpleAction *action, GVariant *name, gpointer choice)
{
  guint chosen = 0;

  for (TgStoryKind kind = 0; kind < TG_N_STORY_KINDS; kind++)
    if (g_str_equal (tg_story_kind_get_name (kind), g_variant_get_string (name, NULL)))
      chosen = kind + 1;
  gtk_drop_down_set_selected (choice, chosen);
}

static TgTable *
dup_export (gpointer card)
{
  return tg_story_table_new (((const Card *) card)->content->story);
}

void
tg_box_add_story_card (GtkBox *box, TgSession *session, const TgProfileContent *content,
                       GtkWidget *tab)
{
  static const GActionEntry entry = { .name = "show",
                                      .activate = show_kind,
                                      .parameter_type = "s" };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  const char *kinds[TG_N_STORY_KINDS + 2] = { _ ("Everything") };
  TgExportButton *export = g_object_new (TG_TYPE_EXPORT_BUTTON, NULL);
  Card *self = g_new (Card, 1);
  GtkBox *header;

  for (TgStoryKind kind = 0; kind < TG_N_STORY_KINDS; kind++)
    kinds[kind + 1] = tg_story_kind_get_label (kind);
  *self = (Card){ session, content, GTK_DROP_DOWN (gtk_drop_down_new_from_strings (kinds)),
                  tg_box_add_card (box, _ ("What Happened"), &header) };
  g_object_set_data_full (G_OBJECT (self->lines), "card", self, g_free);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->choice), _ ("What to Show"));
  gtk_box_append (header, GTK_WIDGET (self->choice));
  gtk_box_append (header, GTK_WIDGET (export));
  tg_export_button_set_source (export, dup_export, self);
  g_signal_connect_object (self->choice, "notify::selected", G_CALLBACK (on_chosen), self->lines,
                           G_CONNECT_SWAPPED);
  g_action_map_add_action_entries (G_ACTION_MAP (actions), &entry, 1, self->choice);
  gtk_widget_insert_action_group (tab, "story", G_ACTION_GROUP (actions));
  add_lines (self, 0);
}
