/* A new page is one row of the table below. */
#include "app/shell/tg-case-view.h"

#include "app/models/tg-warming.h"
#include "app/pages/compare/tg-compare-page.h"
#include "app/pages/decisions/tg-decisions-page.h"
#include "app/pages/events/tg-events-page.h"
#include "app/pages/findings/tg-findings-page.h"
#include "app/pages/overview/tg-overview-page.h"
#include "app/pages/patterns/tg-patterns-page.h"
#include "app/pages/plan/tg-plan-page.h"
#include "app/pages/profile/tg-profile-page.h"
#include "app/pages/reports/tg-reports-page.h"
#include "app/pages/scorecards/tg-scorecards-page.h"
#include "app/pages/sources/tg-sources-page.h"
#include "app/pages/timeline/tg-timeline-page.h"
#include "app/shell/tg-page-slot.h"
#include "app/shell/tg-reader-badge.h"
#include "app/shell/tg-scope-bar.h"
#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-text-scale.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

/* In pixels for ordinary text: a narrower window keeps the sidebar out of the way. */
#define LEAST_UNFOLDED_WIDTH 900

static guint
count_waiting_episodes (const TgSnapshot *snapshot)
{
  return tg_queue_get_n_waiting_episodes (tg_snapshot_get_queue (snapshot));
}

static const struct
{
  const char *name;
  const char *title;
  const char *icon;
  GtkWidget *(*create) (TgSession *session);
  gboolean is_scoped;
  gboolean needs_checks;
  guint (*count_waiting) (const TgSnapshot *snapshot);
} pages[] = {
  { "overview", N_ ("Overview"), "view-grid-symbolic", tg_overview_page_new, TRUE, TRUE, NULL },
  { "findings", N_ ("Findings"), "dialog-warning-symbolic", tg_findings_page_new, TRUE, TRUE,
    count_waiting_episodes },
  { "scorecards", N_ ("Scorecards"), "emblem-important-symbolic", tg_scorecards_page_new, TRUE,
    TRUE, NULL },
  { "patterns", N_ ("Patterns"), "applications-science-symbolic", tg_patterns_page_new, TRUE, TRUE,
    NULL },
  { "timeline", N_ ("Timeline"), "document-open-recent-symbolic", tg_timeline_page_new, TRUE, TRUE,
    NULL },
  { "events", N_ ("Events"), "view-list-symbolic", tg_events_page_new, TRUE, FALSE, NULL },
  { "compare", N_ ("Compare"), "view-dual-symbolic", tg_compare_page_new, TRUE, TRUE, NULL },
  { "decisions", N_ ("Decisions"), "document-edit-symbolic", tg_decisions_page_new, FALSE, TRUE,
    NULL },
  { "reports", N_ ("Reports"), "printer-symbolic", tg_reports_page_new, TRUE, TRUE, NULL },
  { "sources", N_ ("Sources"), "folder-symbolic", tg_sources_page_new, FALSE, FALSE, NULL },
  { "plan", N_ ("Plan"), "x-office-document-symbolic", tg_plan_page_new, FALSE, TRUE, NULL },
  { "profile", N_ ("Profile"), "avatar-default-symbolic", tg_profile_page_new, FALSE, TRUE, NULL },
};

/* It is reached by a name, and is in the sidebar only while it is shown. */
#define PROFILE ((int) G_N_ELEMENTS (pages) - 1)

struct _TgCaseView
{
  AdwBin parent_instance;

  AdwFlap *flap;
  GtkListBox *sidebar;
  AdwWindowTitle *title;
  AdwBin *scope;
  AdwBin *reader;
  GtkStack *stack;
  GtkLabel *badges[G_N_ELEMENTS (pages)];

  TgSession *session;
  TgChecking *checking;
  TgWarming *warming;
};

G_DEFINE_FINAL_TYPE (TgCaseView, tg_case_view, ADW_TYPE_BIN)

const char *
tg_case_view_get_page_title (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (pages); i++)
    if (g_str_equal (pages[i].name, name))
      return _ (pages[i].title);
  return NULL;
}

void
tg_case_view_enter_page (TgCaseView *self)
{
  if (adw_flap_get_folded (self->flap))
    adw_flap_set_reveal_flap (self->flap, FALSE);
  tg_focus_enter (gtk_stack_get_visible_child (self->stack));
}

static void
switch_pane (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgCaseView *self = TG_CASE_VIEW (widget);

  if (tg_focus_is_within (GTK_WIDGET (self->sidebar)))
    {
      tg_case_view_enter_page (self);
      return;
    }
  adw_flap_set_reveal_flap (self->flap, TRUE);
  tg_focus_enter (GTK_WIDGET (self->sidebar));
}

static void
fold_if_narrow (TgCaseView *self)
{
  GtkNative *window = gtk_widget_get_native (GTK_WIDGET (self));
  GdkSurface *surface = window != NULL ? gtk_native_get_surface (window) : NULL;

  if (surface != NULL && gdk_surface_get_mapped (surface))
    adw_flap_set_fold_policy (self->flap, gdk_surface_get_width (surface)
                                                  < LEAST_UNFOLDED_WIDTH * tg_text_scale_get ()
                                              ? ADW_FLAP_FOLD_POLICY_ALWAYS
                                              : ADW_FLAP_FOLD_POLICY_NEVER);
}

static void
on_realized (TgCaseView *self)
{
  g_signal_connect_object (gtk_native_get_surface (gtk_widget_get_native (GTK_WIDGET (self))),
                           "notify", G_CALLBACK (fold_if_narrow), self, G_CONNECT_SWAPPED);
  fold_if_narrow (self);
}

/* The page, or what stands for it until the checks have run. */
static GtkWidget *
get_shown (TgCaseView *self)
{
  return adw_bin_get_child (ADW_BIN (gtk_stack_get_visible_child (self->stack)));
}

static void
show_page (TgCaseView *self)
{
  const GtkWidget *before = get_shown (self);
  const gboolean is_profile =
      g_str_equal (tg_session_get_page (self->session), pages[PROFILE].name);
  const gboolean had_focus = tg_focus_is_within (GTK_WIDGET (self->stack))
                             || (is_profile && tg_focus_is_within (GTK_WIDGET (self->scope)));

  for (guint i = 0; i < G_N_ELEMENTS (pages); i++)
    if (g_str_equal (pages[i].name, tg_session_get_page (self->session)))
      {
        tg_page_slot_fill (TG_PAGE_SLOT (gtk_stack_get_child_by_name (self->stack, pages[i].name)));
        gtk_stack_set_visible_child_name (self->stack, pages[i].name);
        gtk_widget_set_visible (GTK_WIDGET (self->scope), pages[i].is_scoped);
        adw_window_title_set_title (self->title, _ (pages[i].title));
        gtk_list_box_select_row (self->sidebar,
                                 gtk_list_box_get_row_at_index (self->sidebar, (int) i));
      }
  gtk_widget_set_visible (GTK_WIDGET (gtk_list_box_get_row_at_index (self->sidebar, PROFILE)),
                          is_profile);
  if (had_focus && get_shown (self) != before)
    tg_case_view_enter_page (self);
}

static void
show_case (TgCaseView *self)
{
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);

  adw_window_title_set_subtitle (self->title, tg_snapshot_get_name (snapshot));
  for (guint i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      const gboolean is_unknown =
          pages[i].count_waiting != NULL && !tg_snapshot_is_checked (snapshot);
      const guint count =
          pages[i].count_waiting != NULL && !is_unknown ? pages[i].count_waiting (snapshot) : 0;
      g_autofree char *text = is_unknown ? g_strdup ("…") : tg_text_format_count (count);

      g_object_set (
          self->badges[i], "label", text, "visible", is_unknown || count > 0, "tooltip-text",
          is_unknown ? _ ("The checks have not finished") : _ ("Waiting for a decision"), NULL);
    }
}

static void
on_row_selected (TgCaseView *self, GtkListBoxRow *row)
{
  if (row != NULL && self->session != NULL)
    tg_session_go (self->session, pages[gtk_list_box_row_get_index (row)].name, NULL);
}

static void
add_page (TgCaseView *self, guint index)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10));

  gtk_box_append (line, gtk_image_new_from_icon_name (pages[index].icon));
  g_object_set (tg_box_add_label (line, _ (pages[index].title), NULL), "hexpand", TRUE, "wrap",
                FALSE, NULL);
  self->badges[index] = GTK_LABEL (tg_box_add_label (line, NULL, "waiting numeric"));
  g_object_set (self->badges[index], "wrap", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_list_box_append (self->sidebar, GTK_WIDGET (line));
  gtk_stack_add_named (self->stack,
                       tg_page_slot_new (self->session, pages[index].create,
                                         pages[index].needs_checks ? self->checking : NULL),
                       pages[index].name);
}

GtkWidget *
tg_case_view_new (TgSession *session)
{
  TgCaseView *self = g_object_new (TG_TYPE_CASE_VIEW, NULL);

  self->session = g_object_ref (session);
  self->checking = tg_checking_new (session);
  adw_bin_set_child (self->reader, tg_reader_badge_new (session));
  adw_bin_set_child (self->scope, tg_scope_bar_new (session));
  for (guint i = 0; i < G_N_ELEMENTS (pages); i++)
    add_page (self, i);
  tg_session_watch (session, "place", G_CALLBACK (show_page), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (show_case), self);
  tg_session_watch (session, "checked", G_CALLBACK (show_case), self);
  tg_session_watch (session, "checked", G_CALLBACK (show_page), self);
  show_page (self);
  show_case (self);
  self->warming = tg_warming_new (session);
  return GTK_WIDGET (self);
}

void
tg_case_view_start_search (TgCaseView *self)
{
  if (!gtk_widget_get_visible (GTK_WIDGET (self->scope)))
    tg_session_go (self->session, "events", NULL);
  gtk_widget_grab_focus (adw_bin_get_child (self->scope));
}

static void
show_check (GtkWidget *widget, const char *action, GVariant *index)
{
  TgCaseView *self = TG_CASE_VIEW (widget);
  g_autoptr (TgFilter) everything = tg_filter_new ();

  tg_session_go (self->session, "findings", everything);
  tg_page_slot_activate (TG_PAGE_SLOT (gtk_stack_get_visible_child (self->stack)),
                         "findings.show-check", index);
}

/* Goes to a page, and activates one of its actions. */
static void
open_page (GtkWidget *widget, const char *action, GVariant *target)
{
  TgCaseView *self = TG_CASE_VIEW (widget);
  g_autoptr (GVariant) parameter = NULL;
  const char *page, *page_action;

  g_variant_get (target, "(&s&sv)", &page, &page_action, &parameter);
  tg_session_go (self->session, page, NULL);
  tg_page_slot_activate (TG_PAGE_SLOT (gtk_stack_get_visible_child (self->stack)), page_action,
                         parameter);
}

static void
export_rows (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgCaseView *self = TG_CASE_VIEW (widget);
  GtkWidget *button = tg_focus_find_nearest (GTK_WIDGET (self->stack), TG_TYPE_EXPORT_BUTTON);

  if (button != NULL)
    g_signal_emit_by_name (button, "clicked");
  else
    tg_session_notify (self->session, _ ("There is no table here to export."));
}

static gboolean
tg_case_view_grab_focus (GtkWidget *widget)
{
  TgCaseView *self = TG_CASE_VIEW (widget);

  if (adw_flap_get_reveal_flap (self->flap))
    return gtk_widget_grab_focus (GTK_WIDGET (gtk_list_box_get_selected_row (self->sidebar)));
  tg_case_view_enter_page (self);
  return TRUE;
}

static void
tg_case_view_dispose (GObject *object)
{
  g_autoptr (TgSession) session = g_steal_pointer (&TG_CASE_VIEW (object)->session);

  g_clear_object (&TG_CASE_VIEW (object)->warming);
  g_clear_object (&TG_CASE_VIEW (object)->checking);
  G_OBJECT_CLASS (tg_case_view_parent_class)->dispose (object);
}

static void
tg_case_view_class_init (TgCaseViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_case_view_dispose;
  widget_class->focus = tg_focus_move_in_bin;
  widget_class->grab_focus = tg_case_view_grab_focus;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/shell/case-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgCaseView, flap);
  gtk_widget_class_bind_template_child (widget_class, TgCaseView, sidebar);
  gtk_widget_class_bind_template_child (widget_class, TgCaseView, title);
  gtk_widget_class_bind_template_child (widget_class, TgCaseView, scope);
  gtk_widget_class_bind_template_child (widget_class, TgCaseView, reader);
  gtk_widget_class_bind_template_child (widget_class, TgCaseView, stack);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, tg_case_view_enter_page);
  gtk_widget_class_install_action (widget_class, "case.show-check", "u", show_check);
  gtk_widget_class_install_action (widget_class, "case.open", "(ssv)", open_page);
  gtk_widget_class_install_action (widget_class, "case.switch-pane", NULL, switch_pane);
  gtk_widget_class_install_action (widget_class, "case.export", NULL, export_rows);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_e, GDK_CONTROL_MASK, "case.export",
                                       NULL);
}

static void
tg_case_view_init (TgCaseView *self)
{
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (self, "realize", G_CALLBACK (on_realized), NULL);
  tg_text_scale_watch (G_CALLBACK (fold_if_narrow), self);

  /* Captured, or a GtkPaned would take the key. */
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys), gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_F6, 0),
                                                        gtk_named_action_new ("case.switch-pane")));
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}
