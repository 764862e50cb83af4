#include "app/dialogs/manual/tg-manual-window.h"

#include "app/dialogs/manual/tg-manual-text.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-widgets.h"

typedef struct
{
  const TgManualPage *page;
  double scrolled;
} Place;

struct _TgManualWindow
{
  AdwWindow parent_instance;

  GtkSearchEntry *search;
  TgSplitView *split;
  GtkListBox *contents;
  GtkScrolledWindow *scroller;
  AdwClamp *clamp;

  const TgManualPage *page;
  GArray *trail; /* The Places that Back returns to. */
};

G_DEFINE_FINAL_TYPE (TgManualWindow, tg_manual_window, ADW_TYPE_WINDOW)

static const char *
get_title (const TgManualPage *page)
{
  return ((const TgManualBlock *) page->blocks->pdata[0])->text->str;
}

static void
add_row (TgManualWindow *self, const TgManualPage *page, const TgManualBlock *heading)
{
  g_autofree char *address = g_strconcat (page->name, "#", heading->key, NULL);
  GtkWidget *lines = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", lines, "name", page->name, NULL);

  gtk_widget_set_valign (lines, GTK_ALIGN_CENTER);
  tg_box_add_label (GTK_BOX (lines), heading->text->str, NULL);
  if (heading->level > 1)
    tg_box_add_label (GTK_BOX (lines), get_title (page), "caption dim-label");
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "s", address);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "manual.show");
  tg_widget_set_accessible_name (row, heading->text->str);
  gtk_list_box_append (self->contents, row);
}

static void
add_matching_sections (TgManualWindow *self, const TgManualPage *page, const char *words)
{
  for (guint i = 0; i < page->blocks->len;)
    {
      const TgManualBlock *heading = page->blocks->pdata[i++];
      g_autoptr (GString) text = g_string_new (heading->text->str);

      for (; i < page->blocks->len; i++)
        {
          const TgManualBlock *block = page->blocks->pdata[i];

          if (block->kind == TG_MANUAL_HEADING)
            break;
          g_string_append_printf (text, " %s", block->text->str);
        }
      if (g_str_match_string (words, text->str, FALSE))
        add_row (self, page, heading);
    }
}

static gboolean
is_searching (TgManualWindow *self)
{
  return *gtk_editable_get_text (GTK_EDITABLE (self->search)) != '\0';
}

static void
mark_page (TgManualWindow *self)
{
  GtkListBoxRow *row;

  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->contents, i)) != NULL; i++)
    if (self->page != NULL && !is_searching (self)
        && g_str_equal (gtk_widget_get_name (GTK_WIDGET (row)), self->page->name))
      gtk_list_box_select_row (self->contents, row);
}

static void
list_contents (TgManualWindow *self)
{
  g_autoptr (GPtrArray) pages = tg_manual_list_pages ();
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->contents, 0)) != NULL)
    gtk_list_box_remove (self->contents, GTK_WIDGET (row));
  for (guint i = 0; i < pages->len; i++)
    {
      const TgManualPage *page = pages->pdata[i];

      if (is_searching (self))
        add_matching_sections (self, page, gtk_editable_get_text (GTK_EDITABLE (self->search)));
      else
        add_row (self, page, page->blocks->pdata[0]);
    }
  mark_page (self);
}

static void
show_first_match (TgManualWindow *self)
{
  list_contents (self);
  if (gtk_list_box_get_row_at_index (self->contents, 0) != NULL)
    gtk_widget_activate (GTK_WIDGET (gtk_list_box_get_row_at_index (self->contents, 0)));
}

/* Scrolls to @offset below the top of @block, once that has been laid out. */
static gboolean
scroll_to (GtkWidget *block, GdkFrameClock *clock, gpointer offset)
{
  TgManualWindow *self = TG_MANUAL_WINDOW (gtk_widget_get_root (block));
  const gboolean is_title = gtk_widget_get_prev_sibling (block) == NULL;
  graphene_rect_t bounds;

  if (gtk_widget_get_height (block) == 0
      || !gtk_widget_compute_bounds (block, GTK_WIDGET (self->clamp), &bounds))
    return G_SOURCE_CONTINUE;
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller),
                            (is_title ? 0 : (double) bounds.origin.y) + GPOINTER_TO_INT (offset));
  return G_SOURCE_REMOVE;
}

static void
show_page (TgManualWindow *self, const TgManualPage *page, int position, double offset)
{
  GtkWidget *text = tg_manual_text_new (page);
  GtkWidget *block = gtk_widget_get_first_child (text);

  tg_split_view_show_detail (self->split);

  /* So that the keys scroll, and the focus is not left in a link that is about to go. */
  gtk_widget_grab_focus (GTK_WIDGET (self->scroller));
  self->page = page;
  adw_clamp_set_child (self->clamp, text);
  for (int i = 0; i < position; i++)
    block = gtk_widget_get_next_sibling (block);
  gtk_widget_add_tick_callback (block, scroll_to, GINT_TO_POINTER ((int) offset), NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "manual.back", self->trail->len > 0);
  mark_page (self);
}

void
tg_manual_window_show (TgManualWindow *self, const char *address)
{
  const TgManualPage *page = tg_manual_get_page (address);
  const Place left = { self->page, gtk_adjustment_get_value (
                                       gtk_scrolled_window_get_vadjustment (self->scroller)) };

  if (page == NULL)
    return;
  if (left.page != NULL)
    g_array_append_val (self->trail, left);
  show_page (self, page, tg_manual_page_find (page, address), 0);
}

static void
on_show (GtkWidget *widget, const char *action, GVariant *address)
{
  /* The label whose link was clicked is still handling the click. */
  GtkWidget *text = adw_clamp_get_child (TG_MANUAL_WINDOW (widget)->clamp);

  if (text != NULL)
    g_object_set_data_full (G_OBJECT (widget), "text-left", g_object_ref (text), g_object_unref);
  tg_manual_window_show (TG_MANUAL_WINDOW (widget), g_variant_get_string (address, NULL));
}

static void
on_back (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgManualWindow *self = TG_MANUAL_WINDOW (widget);
  const Place place = g_array_index (self->trail, Place, self->trail->len - 1);

  g_array_set_size (self->trail, self->trail->len - 1);
  show_page (self, place.page, 0, place.scrolled);
}

static void
on_search (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_split_view_show_list (TG_MANUAL_WINDOW (widget)->split);
  gtk_widget_grab_focus (GTK_WIDGET (TG_MANUAL_WINDOW (widget)->search));
}

static void
tg_manual_window_finalize (GObject *object)
{
  g_array_unref (TG_MANUAL_WINDOW (object)->trail);
  G_OBJECT_CLASS (tg_manual_window_parent_class)->finalize (object);
}

static void
tg_manual_window_class_init (TgManualWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  G_OBJECT_CLASS (klass)->finalize = tg_manual_window_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/manual/window.ui");
  gtk_widget_class_bind_template_child (widget_class, TgManualWindow, split);
  gtk_widget_class_bind_template_child (widget_class, TgManualWindow, search);
  gtk_widget_class_bind_template_child (widget_class, TgManualWindow, contents);
  gtk_widget_class_bind_template_child (widget_class, TgManualWindow, scroller);
  gtk_widget_class_bind_template_child (widget_class, TgManualWindow, clamp);
  gtk_widget_class_bind_template_callback (widget_class, gtk_window_close);
  gtk_widget_class_bind_template_callback (widget_class, list_contents);
  gtk_widget_class_bind_template_callback (widget_class, show_first_match);
  gtk_widget_class_install_action (widget_class, "manual.show", "s", on_show);
  gtk_widget_class_install_action (widget_class, "manual.back", NULL, on_back);
  gtk_widget_class_install_action (widget_class, "manual.search", NULL, on_search);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Left, GDK_ALT_MASK, "manual.back",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_f, GDK_CONTROL_MASK, "manual.search",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  gtk_css_provider_load_from_resource (style,
                                       "/org/trailglass/Trailglass/ui/dialogs/manual/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
tg_manual_window_init (TgManualWindow *self)
{
  self->trail = g_array_new (FALSE, FALSE, sizeof (Place));
  gtk_widget_init_template (GTK_WIDGET (self));
  list_contents (self);
}
