/* It is filled only while it shows. */
#include "app/shell/tg-saved-views-menu.h"

#include "app/models/tg-array-model.h"
#include "app/models/tg-saved-views-model.h"
#include "app/shell/tg-case-view.h"
#include "app/shell/tg-window.h"
#include "app/widgets/tg-box-binding.h"
#include "app/widgets/tg-event-line.h"
#include "app/widgets/tg-text-question.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "store/tg-filter-text.h"

G_DECLARE_FINAL_TYPE (TgSavedViewsMenu, tg_saved_views_menu, TG, SAVED_VIEWS_MENU, GtkPopover)

struct _TgSavedViewsMenu
{
  GtkPopover parent_instance;
  GtkBox *views, *bookmarks;
  GtkWidget *save, *list_all;
  TgSession *session;
  TgArrayModel *saved; /* TgSavedView. Kept by their box. */
};

G_DEFINE_FINAL_TYPE (TgSavedViewsMenu, tg_saved_views_menu, GTK_TYPE_POPOVER)

static const TgSavedView *
get_view (TgSavedViewsMenu *self, GtkButton *button)
{
  return tg_saved_views_model_get (self->session, NULL)
      ->views->pdata[tg_button_get_number (button)];
}

/* A page that this version lacks gives way to the events themselves. */
static const char *
get_page (const TgSavedView *view)
{
  return tg_case_view_get_page_title (view->page) != NULL ? view->page : "events";
}

static void
open_view (TgSavedViewsMenu *self, GtkButton *button)
{
  const TgSavedView *view = get_view (self, button);

  gtk_popover_popdown (GTK_POPOVER (self));
  tg_session_set_site_time (self->session, view->site_time);
  tg_session_go (self->session, get_page (view), view->filter);
  if (view->tab != NULL)
    tg_session_show_tab (self->session, view->tab);
}

static void
delete_view (TgSavedViewsMenu *self, GtkButton *button)
{
  gtk_widget_grab_focus (self->save);
  tg_saved_views_model_delete_view (self->session, get_view (self, button)->name);
}

static GtkWidget *
new_view_line (gpointer item, gpointer menu)
{
  TgSavedViewsMenu *self = menu;
  const TgSavedView *view = tg_array_item_get_record (item);
  const guint number = tg_array_item_get_position (item);
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0));
  GtkBox *words = tg_box_add_link (line, G_CALLBACK (open_view), self, number);
  g_autofree char *scope = tg_filter_describe (view->filter, tg_session_get_trail (self->session));
  g_autofree char *place =
      g_strjoin (" · ", tg_case_view_get_page_title (get_page (view)), scope, NULL);
  g_autofree char *deleting = g_strdup_printf (_ ("Delete “%s”"), view->name);

  gtk_widget_set_hexpand (GTK_WIDGET (words), TRUE);
  g_object_set (tg_box_add_label (words, view->name, NULL), "lines", 2, "ellipsize",
                PANGO_ELLIPSIZE_END, NULL);
  g_object_set (tg_box_add_label (words, place, "caption dim-label"), "lines", 2, "ellipsize",
                PANGO_ELLIPSIZE_END, NULL);
  g_object_set (tg_box_add_button (line, NULL, "flat", G_CALLBACK (delete_view), self, number),
                "icon-name", "user-trash-symbolic", "tooltip-text", deleting, "valign",
                GTK_ALIGN_CENTER, NULL);
  return GTK_WIDGET (line);
}

static void
add_bookmarks (TgSavedViewsMenu *self, const TgSavedViews *saved)
{
  tg_box_add_event_lines (self->bookmarks, self->session, saved->bookmarked, TG_ROW_NONE);
  if (saved->n_absent > 0)
    {
      g_autofree char *absent = g_strdup_printf (
          ngettext ("%u bookmarked event is not in the case as you see it now.",
                    "%u bookmarked events are not in the case as you see it now.", saved->n_absent),
          saved->n_absent);

      tg_box_add_label (self->bookmarks, absent, "caption warning");
    }
  else if (saved->bookmarked->len == 0)
    tg_box_add_label (self->bookmarks, _ ("Click the star beside an event to find it here again."),
                      "dim-label");
}

static void
fill (TgSavedViewsMenu *self)
{
  const char *problem = NULL;
  const TgSavedViews *saved = tg_saved_views_model_get (self->session, &problem);

  tg_array_model_set_records (self->saved, saved != NULL ? saved->views : NULL);
  tg_box_clear (self->bookmarks);
  gtk_widget_set_visible (self->list_all, saved != NULL && saved->bookmarked->len > 0);
  if (saved == NULL)
    {
      tg_box_add_label (self->bookmarks, problem != NULL ? problem : _ ("Loading…"), "warning");
      return;
    }
  add_bookmarks (self, saved);
}

static void
on_saved_views_changed (TgSavedViewsMenu *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self)))
    fill (self);
}

static void
save_named (GtkWidget *window, const char *name, gpointer unused)
{
  tg_saved_views_model_save_view (tg_window_get_session (TG_WINDOW (window)), name);
}

static void
on_save (TgSavedViewsMenu *self)
{
  const TgTextQuestion question = {
    .heading = _ ("Save This View"),
    .body =
        _ ("The page and the scope are kept in this case. A view of the same name is replaced."),
    .hint = _ ("Name"),
    .accept = _ ("_Save"),
  };

  gtk_popover_popdown (GTK_POPOVER (self));
  tg_ask_text (GTK_WIDGET (self), &question, save_named, NULL, g_free);
}

static void
on_list_all (TgSavedViewsMenu *self)
{
  g_autoptr (TgFilter) filter =
      tg_filter_new_for_rows (tg_session_get_trail (self->session),
                              tg_saved_views_model_get (self->session, NULL)->bookmarked);

  gtk_popover_popdown (GTK_POPOVER (self));
  tg_session_go (self->session, "events", filter);
}

static void
tg_saved_views_menu_show (GtkWidget *widget)
{
  fill (TG_SAVED_VIEWS_MENU (widget));
  GTK_WIDGET_CLASS (tg_saved_views_menu_parent_class)->show (widget);
}

static void
tg_saved_views_menu_class_init (TgSavedViewsMenuClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->show = tg_saved_views_menu_show;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/shell/saved-views-menu.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSavedViewsMenu, views);
  gtk_widget_class_bind_template_child (widget_class, TgSavedViewsMenu, bookmarks);
  gtk_widget_class_bind_template_child (widget_class, TgSavedViewsMenu, save);
  gtk_widget_class_bind_template_child (widget_class, TgSavedViewsMenu, list_all);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
  gtk_widget_class_bind_template_callback (widget_class, on_list_all);
}

static void
tg_saved_views_menu_init (TgSavedViewsMenu *self)
{
  g_autoptr (TgArrayModel) saved = tg_array_model_new ();

  self->saved = saved;
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_box_bind_model (self->views, G_LIST_MODEL (saved), new_view_line, self);
}

GtkWidget *
tg_saved_views_menu_new (TgSession *session)
{
  TgSavedViewsMenu *self = g_object_new (tg_saved_views_menu_get_type (), NULL);

  self->session = session;
  tg_saved_views_model_watch (session, G_CALLBACK (on_saved_views_changed), self);
  tg_session_watch (session, "place", G_CALLBACK (gtk_popover_popdown), self);
  return GTK_WIDGET (self);
}
