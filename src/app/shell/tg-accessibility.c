/* Watches for new windows, so that no dialog has to remember to ask. */
#include "app/shell/tg-accessibility.h"

#include "app/shell/tg-names.h"
#include "app/shell/tg-shortcuts.h"
#include "app/widgets/tg-cut-labels.h"
#include "app/widgets/tg-dialog-manners.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-text-scale.h"
#include "app/widgets/tg-wrap-box.h"

/* Whatever changes a name or takes the focus away also causes a frame. */
static void
on_painted (GtkWindow *window)
{
  tg_focus_mend (window);
  tg_names_update (window);
}

static void
on_realized (GtkWindow *window)
{
  tg_text_scale_fit_window (window);
  tg_dialog_fit_parent (window);
  g_signal_connect_object (gtk_widget_get_frame_clock (GTK_WIDGET (window)), "paint",
                           G_CALLBACK (on_painted), window, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void
on_windows_changed (GListModel *windows, guint position, guint n_removed, guint n_added)
{
  for (guint i = position; i < position + n_added; i++)
    {
      g_autoptr (GtkWindow) window = g_list_model_get_item (windows, i);

      tg_focus_watch (window);
      tg_dialog_watch_keys (window);
      g_signal_connect (window, "realize", G_CALLBACK (on_realized), NULL);
      g_signal_connect_after (window, "map", G_CALLBACK (tg_names_update), NULL);
      g_signal_connect (window, "notify::focus-widget", G_CALLBACK (tg_names_update_focus), NULL);
    }
}

void
tg_accessibility_start (GtkApplication *application)
{
  g_type_ensure (TG_TYPE_SPLIT_VIEW);
  g_type_ensure (TG_TYPE_WRAP_BOX);
  tg_shortcuts_install (application);
  tg_cut_labels_start ();
  tg_text_scale_start ();
  g_signal_connect_object (gtk_window_get_toplevels (), "items-changed",
                           G_CALLBACK (on_windows_changed), application, G_CONNECT_DEFAULT);
}
