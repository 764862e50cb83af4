/* Only the tab on view exists, and nothing is worked out until the page is first shown. */
#include "app/pages/plan/tg-plan-page.h"

#include "app/pages/plan/tg-draft-dialog.h"
#include "app/pages/plan/tg-plan-leaving.h"
#include "app/pages/plan/tg-plan-review.h"
#include "app/pages/plan/tg-plan-tabs.h"
#include "app/pages/plan/tg-set-up-dialog.h"
#include "app/widgets/tg-export-bytes.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-case-plan.h"
#include "core/tg-i18n.h"

#define TG_TYPE_PLAN_PAGE (tg_plan_page_get_type ())
G_DECLARE_FINAL_TYPE (TgPlanPage, tg_plan_page, TG, PLAN_PAGE, AdwBin)

static const struct
{
  const char *name;
  const char *title;
  GtkWidget *(*create) (TgPlanEditor *editor);
} tabs[] = {
  { "items", N_ ("Items"), tg_plan_items_tab_new },
  { "people", N_ ("People"), tg_plan_people_tab_new },
  { "schedule", N_ ("Schedule"), tg_plan_schedule_tab_new },
  { "sites", N_ ("Sites"), tg_plan_sites_tab_new },
  { "checks", N_ ("Checks"), tg_plan_checks_tab_new },
  { "study", N_ ("Study"), tg_plan_study_tab_new },
  { "history", N_ ("History"), tg_plan_history_tab_new },
};

struct _TgPlanPage
{
  AdwBin parent_instance;

  GtkStack *states;
  GtkStack *tab_stack;
  GtkLabel *status;

  TgPlanEditor *editor;
  gboolean is_begun; /* The invitation to make a plan was taken up. */
};

G_DEFINE_FINAL_TYPE (TgPlanPage, tg_plan_page, ADW_TYPE_BIN)

static const TgSnapshot *
get_snapshot (TgPlanPage *self)
{
  return tg_session_get_snapshot (tg_plan_editor_get_session (self->editor));
}

static char *
dup_fault (TgPlanPage *self, const GPtrArray *changes)
{
  for (guint i = 0; i < changes->len; i++)
    {
      const TgPlanChange *change = g_ptr_array_index (changes, i);
      g_autoptr (GError) error = NULL;
      g_autofree char *title = NULL;

      if (change->new_value == NULL
          || tg_plan_key_validate (tg_plan_find_key (change->section, change->key),
                                   change->new_value, &error))
        continue;
      title = tg_plan_editor_dup_title (self->editor, change->section, change->key);
      return g_strdup_printf ("%s. %s", title, error->message);
    }
  return NULL;
}

static char *
dup_status (TgPlanPage *self, guint n_changes)
{
  const TgPlanVersion *version =
      tg_plan_versions_get_current (tg_snapshot_get_plan_versions (get_snapshot (self)));

  if (n_changes > 0)
    return g_strdup_printf (
        ngettext ("%u change is not applied yet.", "%u changes are not applied yet.", n_changes),
        n_changes);
  if (version == NULL)
    return g_strdup (_ ("The case has no plan, so the checks run on their defaults."));
  return g_strdup_printf (_ ("Version %u is in force · %s"), version->number,
                          tg_plan_origin_get_label (version->revision.origin));
}

static void
show_status (TgPlanPage *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  g_autoptr (GPtrArray) changes = tg_plan_editor_dup_changes (self->editor);
  g_autofree char *fault = dup_fault (self, changes);
  g_autofree char *status = dup_status (self, changes->len);
  const gboolean has_plan = tg_snapshot_get_plan_text (get_snapshot (self)) != NULL;
  const char *style = changes->len > 0 ? "heading" : "dim-label";
  const char *state = has_plan || self->is_begun || changes->len > 0 ? "editor" : "invitation";

  gtk_label_set_text (self->status, fault != NULL ? fault : status);
  gtk_widget_set_css_classes (GTK_WIDGET (self->status),
                              (const char *[]){ fault != NULL ? "error" : style, NULL });
  gtk_widget_action_set_enabled (widget, "plan.review", changes->len > 0 && fault == NULL);
  gtk_widget_action_set_enabled (widget, "plan.discard", changes->len > 0);
  gtk_widget_action_set_enabled (widget, "plan.draft", fault == NULL);
  gtk_widget_action_set_enabled (widget, "plan.export", has_plan);
  tg_plan_leaving_set_edited (tg_plan_editor_get_session (self->editor), changes->len > 0);
  self->is_begun |= changes->len > 0;
  gtk_stack_set_visible_child_name (
      self->states, tg_plan_editor_get_catalog (self->editor) != NULL ? state : "busy");
}

static void
show_tab (TgPlanPage *self)
{
  if (self->editor == NULL || tg_plan_editor_get_catalog (self->editor) == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (tabs); i++)
    {
      GtkWidget *holder = gtk_stack_get_child_by_name (self->tab_stack, tabs[i].name);

      adw_bin_set_child (ADW_BIN (holder), holder == gtk_stack_get_visible_child (self->tab_stack)
                                               ? tabs[i].create (self->editor)
                                               : NULL);
    }
  show_status (self);
}

static void
refresh (TgPlanPage *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    tg_plan_editor_refresh (self->editor);
}

GtkWidget *
tg_plan_page_new (TgSession *session)
{
  TgPlanPage *self = g_object_new (TG_TYPE_PLAN_PAGE, NULL);

  self->editor = tg_plan_editor_new (session);
  g_signal_connect_object (self->editor, "edited", G_CALLBACK (show_status), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->editor, "replaced", G_CALLBACK (show_tab), self,
                           G_CONNECT_SWAPPED);
  tg_session_watch (session, "snapshot", G_CALLBACK (refresh), self);
  return GTK_WIDGET (self);
}

static void
import_file (GtkWidget *widget, const char *action, GVariant *target)
{
  const char *path = g_variant_get_bytestring (target);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = tg_plan_read_file (path, NULL, &error);
  g_autofree char *name = g_filename_display_basename (path);

  if (text == NULL)
    tg_show_message (widget, _ ("The Plan Could Not Be Read"), error->message);
  else
    tg_plan_review_show (widget, TG_PLAN_PAGE (widget)->editor,
                         &(TgPlanRevision){ text, TG_PLAN_IMPORTED, .file = name }, FALSE);
}

static void
export_file (GtkWidget *widget, const char *action, GVariant *target)
{
  TgPlanPage *self = TG_PLAN_PAGE (widget);
  TgSession *session = tg_plan_editor_get_session (self->editor);
  const char *text = tg_snapshot_get_plan_text (get_snapshot (self));
  g_autoptr (GError) error = NULL;
  g_autofree char *notice =
      g_strdup_printf (_ ("Version %u of the plan was exported."),
                       tg_snapshot_get_plan_versions (get_snapshot (self))->len);

  if (tg_export_bytes (session, "plan", g_variant_get_bytestring (target), text, strlen (text),
                       &error))
    tg_session_notify (session, notice);
  else
    tg_show_message (widget, _ ("The Plan Could Not Be Exported"), error->message);
}

static void
choose_file (GtkWidget *widget, const char *action, GVariant *target)
{
  if (g_str_equal (action, "plan.export"))
    tg_choose_path (widget, _ ("Export the Plan"), "plan.ini", "plan.export-file");
  else
    tg_choose_path (widget, _ ("Import a Plan"), NULL, "plan.import-file");
}

static void
draft (GtkWidget *widget, const char *action, GVariant *target)
{
  tg_draft_dialog_show (widget, TG_PLAN_PAGE (widget)->editor);
}

static void
set_up (GtkWidget *widget, const char *action, GVariant *target)
{
  tg_set_up_dialog_show (GTK_WINDOW (gtk_widget_get_root (widget)));
}

static void
begin (GtkWidget *widget, const char *action, GVariant *target)
{
  TG_PLAN_PAGE (widget)->is_begun = TRUE;
  show_status (TG_PLAN_PAGE (widget));
}

static void
review (GtkWidget *widget, const char *action, GVariant *target)
{
  tg_plan_review_show_edits (widget, TG_PLAN_PAGE (widget)->editor);
}

static void
discard (GtkWidget *widget, const char *action, GVariant *target)
{
  tg_plan_editor_discard (TG_PLAN_PAGE (widget)->editor);
}

static void
tg_plan_page_dispose (GObject *object)
{
  g_autoptr (TgPlanEditor) editor = g_steal_pointer (&TG_PLAN_PAGE (object)->editor);

  G_OBJECT_CLASS (tg_plan_page_parent_class)->dispose (object);
}

static void
tg_plan_page_class_init (TgPlanPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_plan_page_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/pages/plan/page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgPlanPage, states);
  gtk_widget_class_bind_template_child (widget_class, TgPlanPage, tab_stack);
  gtk_widget_class_bind_template_child (widget_class, TgPlanPage, status);
  gtk_widget_class_bind_template_callback (widget_class, show_tab);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_install_action (widget_class, "plan.draft", NULL, draft);
  gtk_widget_class_install_action (widget_class, "plan.set-up", NULL, set_up);
  gtk_widget_class_install_action (widget_class, "plan.begin", NULL, begin);
  gtk_widget_class_install_action (widget_class, "plan.review", NULL, review);
  gtk_widget_class_install_action (widget_class, "plan.discard", NULL, discard);
  gtk_widget_class_install_action (widget_class, "plan.import", NULL, choose_file);
  gtk_widget_class_install_action (widget_class, "plan.export", NULL, choose_file);
  gtk_widget_class_install_action (widget_class, "plan.import-file", "ay", import_file);
  gtk_widget_class_install_action (widget_class, "plan.export-file", "ay", export_file);
}

static void
tg_plan_page_init (TgPlanPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (tabs); i++)
    gtk_stack_add_titled (self->tab_stack, adw_bin_new (), tabs[i].name, _ (tabs[i].title));
}
