/* Gathers a profile on a worker, and makes each tab when it is first shown. The page stays as it is
 * while the reviewer is elsewhere, so Back finds it scrolled to where it was. */
#include "app/pages/profile/tg-profile-page.h"

#include "app/models/tg-work.h"
#include "app/pages/profile/tg-profile-tabs.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

static const struct
{
  TgColumn column;
  const char *name, *title;
  TgProfileTabFunc create;
} tabs[] = {
  { TG_COLUMN_SITE, "summary", N_ ("Summary"), tg_summary_tab_new },
  { TG_COLUMN_SITE, "staff", N_ ("Staff"), tg_staff_tab_new },
  { TG_COLUMN_SITE, "subjects", N_ ("Subjects"), tg_subjects_tab_new },
  { TG_COLUMN_SITE, "visit", N_ ("Prepare Visit"), tg_visit_tab_new },
  { TG_COLUMN_SUBJECT, "summary", N_ ("Story"), tg_summary_tab_new },
  { TG_COLUMN_SUBJECT, "timeline", N_ ("Timeline"), tg_timeline_tab_new },
  { TG_COLUMN_SUBJECT, "casebook", N_ ("Casebook"), tg_casebook_tab_new },
  { TG_COLUMN_USER, "summary", N_ ("Summary"), tg_summary_tab_new },
  { TG_COLUMN_USER, "changes", N_ ("Changes"), tg_changes_tab_new },
  { TG_COLUMN_USER, "signatures", N_ ("Signatures"), tg_signatures_tab_new },
  { TG_COLUMN_USER, "timeline", N_ ("Timeline"), tg_timeline_tab_new },
};

G_DECLARE_FINAL_TYPE (TgProfilePage, tg_profile_page, TG, PROFILE_PAGE, AdwBin)

struct _TgProfilePage
{
  AdwBin parent_instance;
  GtkStack *states, *stack;
  GtkLabel *title, *flag, *why_not;
  GtkBox *facts;
  AdwBin *report;

  TgSession *session;
  GCancellable *gathering;
  TgProfileContent *asked; /* Without its content. */
  TgProfileContent *shown;
  gboolean is_arranging;
};

G_DEFINE_FINAL_TYPE (TgProfilePage, tg_profile_page, ADW_TYPE_BIN)

static void
on_tab_changed (TgProfilePage *self)
{
  const char *name = gtk_stack_get_visible_child_name (self->stack);
  AdwBin *place = ADW_BIN (gtk_stack_get_visible_child (self->stack));

  if (self->is_arranging || self->shown == NULL || name == NULL)
    return;
  if (g_str_equal (tg_session_get_page (self->session), "profile"))
    tg_session_set_tab (self->session, name);
  for (gsize i = 0; adw_bin_get_child (place) == NULL && i < G_N_ELEMENTS (tabs); i++)
    if (tabs[i].column == self->shown->column && g_str_equal (tabs[i].name, name))
      adw_bin_set_child (place, tabs[i].create (self->session, self->shown));
}

static void
turn_to (TgProfilePage *self, const char *name)
{
  gtk_stack_set_visible_child_name (
      self->stack,
      name != NULL && gtk_stack_get_child_by_name (self->stack, name) != NULL ? name : "summary");
  on_tab_changed (self);
}

/* The widgets go first, since they borrow from the content. */
static void
forget_shown (TgProfilePage *self)
{
  TgProfileContent *shown = g_steal_pointer (&self->shown);
  GtkWidget *tab;

  while ((tab = gtk_widget_get_last_child (GTK_WIDGET (self->stack))) != NULL)
    gtk_stack_remove (self->stack, tab);
  tg_work_discard (shown, tg_profile_content_free);
}

static void
show_heading (TgProfilePage *self, const TgProfileContent *content)
{
  static const char *const flag_styles[] = { [TG_FLAG_UNSET] = "quiet",
                                             [TG_FLAG_INSUFFICIENT] = "quiet",
                                             [TG_FLAG_GREEN] = "settled",
                                             [TG_FLAG_AMBER] = "attention",
                                             [TG_FLAG_RED] = "high" };
  const TgName *name = &content->profile->name;
  const TgRankedGroup *ranked =
      content->ranking != NULL ? tg_ranking_find (content->ranking, name->key) : NULL;
  g_autofree char *title = tg_name_dup_title (name);
  GtkWidget *report = gtk_button_new_with_label (_ ("Report…"));

  gtk_label_set_text (self->title, title);
  tg_tag_set (self->flag, ranked != NULL ? tg_flag_get_label (ranked->flag) : NULL,
              ranked != NULL ? flag_styles[ranked->flag] : NULL);
  tg_drill_attach_report (report, self->session, content->profile,
                          name->column == TG_COLUMN_SUBJECT ? "participant"
                                                            : tg_column_get_name (name->column));
  adw_bin_set_child (self->report, report);
  tg_box_clear (self->facts);
  for (guint i = 0; i < content->introduction->lines->len; i++)
    {
      const TgProfileLine *line = content->introduction->lines->pdata[i];
      GtkBox *fact = tg_box_add_box (self->facts, GTK_ORIENTATION_HORIZONTAL, 6, "profile-fact");
      GtkWidget *value = tg_profile_link_new (line->link.column, line->link.key, line->text);

      g_object_set (tg_box_add_label (fact, line->name, "dim-label"), "wrap", FALSE, "yalign", 0.0,
                    NULL);
      if (g_utf8_strlen (line->text, -1) <= 40)
        gtk_label_set_wrap (
            GTK_LABEL (GTK_IS_LABEL (value) ? value : gtk_button_get_child (GTK_BUTTON (value))),
            FALSE);
      if (line->tone == TG_TONE_CAUTION)
        gtk_widget_add_css_class (value, "warning");
      gtk_box_append (fact, value);
    }
}

static void
show_content (gpointer owner, gpointer data, const GError *error)
{
  TgProfilePage *self = owner;
  const gboolean is_here = g_str_equal (tg_session_get_page (self->session), "profile");
  const char *tab = is_here ? tg_session_get_tab (self->session) : NULL;

  forget_shown (self);
  gtk_stack_set_visible_child_name (self->states, error != NULL ? "missing" : "profile");
  if (error != NULL)
    {
      gtk_label_set_text (self->why_not, error->message);
      return;
    }
  self->shown = g_memdup2 (data, sizeof (TgProfileContent));
  *(TgProfileContent *) data = (TgProfileContent){ 0 };
  show_heading (self, self->shown);
  self->is_arranging = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (tabs); i++)
    if (tabs[i].column == self->shown->column)
      gtk_stack_add_titled (self->stack, adw_bin_new (), tabs[i].name, _ (tabs[i].title));
  self->is_arranging = FALSE;
  turn_to (self, tab);
  if (is_here)
    tg_focus_await (GTK_WIDGET (self->stack));
}

static void
follow_session (TgProfilePage *self)
{
  static const TgWork work = { tg_profile_content_gather, show_content, NULL,
                               tg_profile_content_free };
  TgProfileContent *wanted = tg_profile_content_new (self->session);

  if (wanted == NULL)
    return;
  if (self->asked != NULL && tg_profile_content_equal (self->asked, wanted))
    {
      tg_profile_content_free (wanted);
      if (self->shown != NULL)
        turn_to (self, tg_session_get_tab (self->session));
      return;
    }

  /* What was shown of someone else must not pass for this one's. */
  if (self->shown == NULL || !tg_profile_content_is_about (self->shown, wanted))
    {
      gtk_stack_set_visible_child_name (self->states, "busy");
      forget_shown (self);
    }
  g_clear_pointer (&self->asked, tg_profile_content_free);
  self->asked = tg_profile_content_new (self->session);
  tg_work_start (&work, self, wanted, &self->gathering);
}

static void
show_tab (GtkWidget *widget, const char *action, GVariant *name)
{
  turn_to (TG_PROFILE_PAGE (widget), g_variant_get_string (name, NULL));
  tg_focus_await (GTK_WIDGET (TG_PROFILE_PAGE (widget)->stack));
}

/* The parameter is the line's place in the story. */
static void
show_record (GtkWidget *widget, const char *action, GVariant *index)
{
  TgProfilePage *self = TG_PROFILE_PAGE (widget);
  const TgStoryLine *line = self->shown->story->pdata[g_variant_get_uint32 (index)];

  turn_to (self, "casebook");
  tg_casebook_tab_show_record (
      adw_bin_get_child (ADW_BIN (gtk_stack_get_visible_child (self->stack))), line->record);
  tg_focus_await (GTK_WIDGET (self->stack));
}

GtkWidget *
tg_profile_page_new (TgSession *session)
{
  TgProfilePage *self = g_object_new (tg_profile_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "place", G_CALLBACK (follow_session), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (follow_session), self);
  tg_session_watch (session, "site-time", G_CALLBACK (follow_session), self);
  follow_session (self);
  return GTK_WIDGET (self);
}

static void
tg_profile_page_dispose (GObject *object)
{
  TgProfilePage *self = TG_PROFILE_PAGE (object);

  tg_work_cancel (&self->gathering);
  if (self->session != NULL)
    forget_shown (self);
  g_clear_pointer (&self->asked, tg_profile_content_free);
  G_OBJECT_CLASS (tg_profile_page_parent_class)->dispose (object);
  g_clear_object (&self->session);
}

static void
tg_profile_page_class_init (TgProfilePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_profile_page_dispose;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/profile/page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, states);
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, stack);
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, title);
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, flag);
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, why_not);
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, facts);
  gtk_widget_class_bind_template_child (widget_class, TgProfilePage, report);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_changed);
  gtk_widget_class_install_action (widget_class, "profile.show-tab", "s", show_tab);
  gtk_widget_class_install_action (widget_class, "profile.show-record", "u", show_record);
}

static void
tg_profile_page_init (TgProfilePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
