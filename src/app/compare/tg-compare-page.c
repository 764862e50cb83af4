/* A new comparison is one row of the table below. */
#include "app/compare/tg-compare-page.h"

#include "app/compare/tg-comparison.h"
#include "app/compare/tg-moment-entry.h"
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
};

G_DEFINE_FINAL_TYPE (TgComparePage, tg_compare_page, GTK_TYPE_BOX)

static void
explain (TgComparePage *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_strcmp0 (kinds[i]->name, gtk_stack_get_visible_child_name (self->comparisons)) == 0)
      gtk_label_set_text (self->explanation, _ (kinds[i]->explanation));
}

GtkWidget *
tg_compare_page_new (TgSession *session)
{
  TgComparePage *self = g_object_new (tg_compare_page_get_type (), NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    gtk_stack_add_titled (self->comparisons, tg_comparison_new (kinds[i], session), kinds[i]->name,
                          _ (kinds[i]->title));
  g_signal_connect_object (self->comparisons, "notify::visible-child-name", G_CALLBACK (explain),
                           self, G_CONNECT_SWAPPED);
  explain (self);
  return GTK_WIDGET (self);
}

static void
tg_compare_page_class_init (TgComparePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (TG_TYPE_MOMENT_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/compare/page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgComparePage, comparisons);
  gtk_widget_class_bind_template_child (widget_class, TgComparePage, explanation);
}

static void
tg_compare_page_init (TgComparePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
