/* A profile's first tab: tiles that open what they count, over two columns of cards. */
#include "app/pages/profile/tg-profile-tabs.h"
#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "app/widgets/tg-wrap-box.h"
#include "core/tg-i18n.h"
#include "core/tg-noun.h"

#define COLUMN_WIDTH 400

static GtkWidget *
add_tile (GtkBox *tiles, TgNoun noun, guint count)
{
  g_autofree char *figure = tg_text_format_count (count);
  GtkWidget *tile =
      tg_box_add_tile (tiles, GTK_TYPE_BUTTON, figure, tg_noun_get_label (noun, count), NULL);

  if (count == 0)
    gtk_widget_set_sensitive (tile, FALSE);
  return tile;
}

static void
add_action_tile (GtkBox *tiles, TgNoun noun, guint count, const char *action, const char *target)
{
  GtkActionable *tile = GTK_ACTIONABLE (add_tile (tiles, noun, count));

  if (count == 0)
    return;
  gtk_actionable_set_action_target (tile, "s", target);
  gtk_actionable_set_action_name (tile, action);
}

static void
add_story_tile (GtkBox *tiles, const TgProfileContent *content, TgNoun noun, TgStoryKind kind)
{
  guint count = 0;

  for (guint i = 0; i < content->story->len; i++)
    count += ((const TgStoryLine *) content->story->pdata[i])->kind == kind;
  add_action_tile (tiles, noun, count, "story.show", tg_story_kind_get_name (kind));
}

static void
add_type_tile (GtkBox *tiles, TgSession *session, const TgProfile *profile, TgNoun noun,
               TgEventType type, TgEventType other)
{
  tg_drill_attach (
      add_tile (tiles, noun,
                profile->by_type[type] + (other != type ? profile->by_type[other] : 0)),
      session, "events", tg_profile_dup_scope_of (profile, type, other));
}

/* What the case cannot know has no tile, as a 0 would claim that it was looked for. */
static void
add_tiles (GtkBox *tiles, TgSession *session, const TgProfileContent *content)
{
  const TgProfile *profile = content->profile;
  const TgStudy *study = profile->study;

  tg_drill_attach (add_tile (tiles, TG_NOUN_WAITING_EPISODE, content->n_waiting), session,
                   "findings", tg_filter_copy (profile->scope));
  if (content->column == TG_COLUMN_SITE)
    add_action_tile (tiles, TG_NOUN_SUBJECT, profile->subjects->len, "profile.show-tab",
                     "subjects");
  if (content->column == TG_COLUMN_SITE && tg_table_get_n_rows (content->staff) > 0)
    add_action_tile (tiles, TG_NOUN_STAFF, tg_table_get_n_rows (content->staff), "profile.show-tab",
                     "staff");
  if (content->column == TG_COLUMN_SUBJECT)
    add_story_tile (tiles, content, TG_NOUN_VISIT, TG_STORY_VISIT);
  if (content->column == TG_COLUMN_SUBJECT && study->adverse_events->len > 0)
    add_story_tile (tiles, content, TG_NOUN_ADVERSE_EVENT, TG_STORY_ADVERSE_EVENT);
  if (study->events->n_rows == 0)
    return;
  tg_drill_attach (add_tile (tiles, TG_NOUN_EVENT, profile->rows->len), session, "events",
                   tg_filter_copy (profile->scope));
  if (content->column == TG_COLUMN_USER)
    {
      add_type_tile (tiles, session, profile, TG_NOUN_VALUE_ENTERED, TG_EVENT_ITEM_VALUE_ENTERED,
                     TG_EVENT_ITEM_VALUE_ENTERED);
      add_action_tile (tiles, TG_NOUN_CHANGE, content->changes->len, "profile.show-tab", "changes");
      if (tg_study_has (study, TG_EVENT_DATA_SIGNED))
        add_action_tile (tiles, TG_NOUN_SIGNATURE, content->signatures->len, "profile.show-tab",
                         "signatures");
      return;
    }
  add_type_tile (tiles, session, profile, TG_NOUN_CHANGE, TG_EVENT_ITEM_VALUE_MODIFIED,
                 TG_EVENT_ITEM_VALUE_DELETED);
  if (study->queries->len > 0)
    tg_drill_attach_rows (add_tile (tiles, TG_NOUN_OPEN_QUERY, content->queries->len), session,
                          content->queries);
}

static GtkBox *
add_wrap_box (GtkBox *box, gboolean is_homogeneous)
{
  GtkWidget *wrap =
      g_object_new (TG_TYPE_WRAP_BOX, "spacing", 12, "homogeneous", is_homogeneous, NULL);

  gtk_box_append (box, wrap);
  return GTK_BOX (wrap);
}

static GtkBox *
add_column (GtkBox *columns)
{
  GtkBox *column = tg_box_add_box (columns, GTK_ORIENTATION_VERTICAL, 12, NULL);

  g_object_set (column, "width-request", COLUMN_WIDTH, "hexpand", TRUE, "valign", GTK_ALIGN_START,
                NULL);
  return column;
}

static void
add_site_cards (GtkBox *left, GtkBox *right, TgSession *session, const TgProfileContent *content)
{
  tg_box_add_rank_card (left, session, content);
  tg_box_add_episodes_card (left, content);
  tg_box_add_actions_card (right, content);
  tg_box_add_section (right, session, content, content->news);
  tg_box_add_section (right, session, content, content->patterns);
  tg_box_add_section (right, session, content, content->verdicts);
}

static void
add_user_cards (GtkBox *left, GtkBox *right, TgSession *session, const TgProfileContent *content)
{
  for (guint i = 0; i < content->sections->len; i++)
    tg_box_add_section (left, session, content, content->sections->pdata[i]);
  tg_box_add_rank_card (right, session, content);
  tg_box_add_episodes_card (right, content);
  tg_box_add_actions_card (right, content);
  tg_box_add_section (right, session, content, content->patterns);
  tg_box_add_section (right, session, content, content->verdicts);
  tg_box_add_section (right, session, content, content->news);
}

GtkWidget *
tg_summary_tab_new (TgSession *session, const TgProfileContent *content)
{
  GtkBox *page = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 12));
  GtkBox *tiles = add_wrap_box (page, TRUE);
  GtkBox *columns = add_wrap_box (page, content->column != TG_COLUMN_SUBJECT);
  GtkBox *left = add_column (columns), *right = add_column (columns);

  gtk_widget_add_css_class (GTK_WIDGET (page), "overview");
  gtk_widget_add_css_class (GTK_WIDGET (tiles), "first-focus");
  if (content->column == TG_COLUMN_SITE)
    add_site_cards (left, right, session, content);
  else if (content->column == TG_COLUMN_USER)
    add_user_cards (left, right, session, content);
  else
    {
      tg_box_add_story_card (left, session, content, GTK_WIDGET (page));
      tg_box_add_episodes_card (right, content);
      tg_box_add_actions_card (right, content);
    }
  add_tiles (tiles, session, content);
  return g_object_new (
      GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child",
      g_object_new (GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", page, NULL), NULL);
}
