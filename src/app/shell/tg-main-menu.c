#include "app/shell/tg-main-menu.h"

struct _TgMainMenu
{
  AdwBin parent_instance;
};

G_DEFINE_FINAL_TYPE (TgMainMenu, tg_main_menu, ADW_TYPE_BIN)

static void
tg_main_menu_class_init (TgMainMenuClass *klass)
{
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               "/org/trailglass/Trailglass/ui/shell/main-menu.ui");
}

static void
tg_main_menu_init (TgMainMenu *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
