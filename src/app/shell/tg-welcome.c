/* Lists the recent cases afresh each time that it is shown. */
#include "app/shell/tg-welcome.h"

#include "app/models/tg-array-model.h"
#include "app/models/tg-recent.h"
#include "app/widgets/tg-box-binding.h"
#include "app/widgets/tg-widgets.h"
#include "case/tg-case.h"

#define MOST_RECENT_CASES 8

struct _TgWelcome
{
  AdwBin parent_instance;
  GtkWidget *recent_section;
  GtkBox *recent;
  TgArrayModel *cases; /* Kept by the box. */
};

G_DEFINE_FINAL_TYPE (TgWelcome, tg_welcome, ADW_TYPE_BIN)

static GtkWidget *
new_recent_button (gpointer item, gpointer unused)
{
  const TgRecentCase *recent = tg_array_item_get_record (item);
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12));
  g_autofree char *date = g_date_time_format (recent->opened, "%F %R");
  g_autofree char *folder = g_filename_display_name (recent->folder);
  g_autofree char *stem = g_filename_display_basename (recent->folder);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", line, "tooltip-text", folder,
                                    "has-frame", FALSE, NULL);

  if (g_str_has_suffix (stem, TG_CASE_SUFFIX))
    stem[strlen (stem) - strlen (TG_CASE_SUFFIX)] = '\0';
  g_object_set (tg_box_add_label (line, recent->name, NULL), "wrap", FALSE, "ellipsize",
                PANGO_ELLIPSIZE_END, NULL);

  /* A study's case and the copy from its seal have one name. */
  g_object_set (tg_box_add_label (line, g_str_equal (stem, recent->name) ? "" : stem, "dim-label"),
                "visible", TRUE, "hexpand", TRUE, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_END,
                NULL);
  g_object_set (tg_box_add_label (line, date, "dim-label numeric"), "wrap", FALSE, NULL);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "^ay", recent->folder);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.open-recent");
  return button;
}

void
tg_welcome_list_recent (TgWelcome *self)
{
  g_autoptr (GPtrArray) cases = tg_recent_list ();

  g_ptr_array_set_size (cases, (int) MIN (cases->len, MOST_RECENT_CASES));
  tg_array_model_set_records (self->cases, cases);
}

static void
tg_welcome_class_init (TgWelcomeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/shell/welcome.ui");
  gtk_widget_class_bind_template_child (widget_class, TgWelcome, recent_section);
  gtk_widget_class_bind_template_child (widget_class, TgWelcome, recent);
  gtk_widget_class_bind_template_callback (widget_class, tg_welcome_list_recent);
}

static void
tg_welcome_init (TgWelcome *self)
{
  g_autoptr (TgArrayModel) cases = tg_array_model_new ();

  self->cases = cases;
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_box_bind_model (self->recent, G_LIST_MODEL (cases), new_recent_button, NULL);
  g_object_bind_property (cases, "n-items", self->recent_section, "visible", G_BINDING_SYNC_CREATE);
}
