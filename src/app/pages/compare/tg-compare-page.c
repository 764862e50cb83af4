/* A new comparison is one row of the table below. */
#include "app/pages/compare/tg-compare-page.h"

#include "app/pages/compare/tg-comparison.h"
#include "app/pages/compare/tg-moment-entry.h"
#include "core/tg-i18n.h"

static const TgComparisonKind *const kinds[] = {
  &tg_compare_moments,  &tg_compare_casebook, &tg_compare_history,
  &tg_compare_datasets, &tg_compare_design,
};

G_DECLARE_FINAL_TYPE (TgComparePage, tg_compare_page, TG, COMPARE_PAGE, GtkBox)

struct _TgComparePage
{
  GtkBox parent_instance;
  GtkStack *comparisons;
  GtkLabel *explanation;
  TgSession *session;
};

G_DEFINE_FINAL_TYPE (TgComparePage, tg_compare_page, GTK_TYPE_BOX)

static gboolean
is_current (TgComparePage *self)
{
  return g_str_equal (tg_session_get_page (self->session), "compare");
}

static void
on_tab_changed (TgComparePage *self)
{
  if (gtk_stack_get_visible_child (self->comparisons) == NULL)
    return;
  if (is_current (self))
    tg_session_set_tab (self->session, gtk_stack_get_visible_child_name (self->comparisons));
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_strcmp0 (kinds[i]->name, gtk_stack_get_visible_child_name (self->comparisons)) == 0)
      gtk_label_set_text (self->explanation, _ (kinds[i]->explanation));
}

static void
restore_tab (TgComparePage *self)
{
  if (is_current (self) && tg_session_get_tab (self->session) != NULL)
    gtk_stack_set_visible_child_name (self->comparisons, tg_session_get_tab (self->session));
  on_tab_changed (self);
}

GtkWidget *
tg_compare_page_new (TgSession *session)
{
  TgComparePage *self = g_object_new (tg_compare_page_get_type (), NULL);

  self->session = g_object_ref (session);
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    gtk_stack_add_titled (self->comparisons, tg_comparison_new (kinds[i], session), kinds[i]->name,
                          _ (kinds[i]->title));
  g_signal_connect_object (self->comparisons, "notify::visible-child-name",
                           G_CALLBACK (on_tab_changed), self, G_CONNECT_SWAPPED);
  tg_session_watch (session, "place", G_CALLBACK (restore_tab), self);
  restore_tab (self);
  return GTK_WIDGET (self);
}

static void
tg_compare_page_finalize (GObject *object)
{
  g_object_unref (TG_COMPARE_PAGE (object)->session);
  G_OBJECT_CLASS (tg_compare_page_parent_class)->finalize (object);
}

static void
tg_compare_page_class_init (TgComparePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_compare_page_finalize;
  g_type_ensure (TG_TYPE_MOMENT_ENTRY);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/compare/page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgComparePage, comparisons);
  gtk_widget_class_bind_template_child (widget_class, TgComparePage, explanation);
}

static void
tg_compare_page_init (TgComparePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
