#include "app/shell/tg-scope-bar.h"

#include "app/dialogs/tg-entry-dialog.h"
#include "app/shell/tg-filter-picker.h"
#include "app/shell/tg-name-offers.h"
#include "app/shell/tg-saved-views-menu.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"
#include "store/tg-filter-text.h"

/* The number of the period's chip; a term's is its index. */
#define PERIOD G_MAXUINT

G_DECLARE_FINAL_TYPE (TgScopeBar, tg_scope_bar, TG, SCOPE_BAR, GtkBox)

struct _TgScopeBar
{
  GtkBox parent_instance;
  GtkEditable *search, *from, *to;
  GtkPopover *picker_popover, *period_popover;
  GtkMenuButton *saved;
  GtkLabel *period_error, *count;
  GtkToggleButton *site_time, *utc;
  GtkWidget *chip_row;
  GtkBox *chips;
  TgSession *session;
  char *shown_search;
};

G_DEFINE_FINAL_TYPE (TgScopeBar, tg_scope_bar, GTK_TYPE_BOX)

static TgFilter *
copy_filter (TgScopeBar *self)
{
  return tg_filter_copy (tg_session_get_filter (self->session));
}

static void
toggle_chip (TgScopeBar *self, GtkButton *button)
{
  g_autoptr (TgFilter) filter = copy_filter (self);
  TgFilterTerm *term;

  if (tg_button_get_number (button) == PERIOD)
    {
      gtk_popover_popup (self->period_popover);
      return;
    }
  term = filter->terms->pdata[tg_button_get_number (button)];
  term->enabled = !term->enabled;
  tg_session_go (self->session, NULL, filter);
}

static void
remove_chip (TgScopeBar *self, GtkButton *button)
{
  g_autoptr (TgFilter) filter = copy_filter (self);

  if (tg_button_get_number (button) == PERIOD)
    filter->from = filter->to = TG_TIME_NONE;
  else
    g_ptr_array_remove_index (filter->terms, tg_button_get_number (button));
  tg_session_go (self->session, NULL, filter);
}

static void
add_chip (TgScopeBar *self, guint number, const char *text, gboolean enabled)
{
  GtkBox *chip =
      tg_box_add_box (self->chips, GTK_ORIENTATION_HORIZONTAL, 0, enabled ? "chip" : "chip off");
  GtkBox *toggle = tg_box_add_link (chip, G_CALLBACK (toggle_chip), self, number);
  GtkBox *close = tg_box_add_link (chip, G_CALLBACK (remove_chip), self, number);

  g_object_set (tg_box_add_label (toggle, text, NULL), "wrap", FALSE, "ellipsize",
                PANGO_ELLIPSIZE_END, "max-width-chars", 60, NULL);
  if (number != PERIOD)
    gtk_widget_set_tooltip_text (GTK_WIDGET (toggle), enabled ? _ ("Switch Off") : _ ("Switch On"));
  gtk_box_append (close, gtk_image_new_from_icon_name ("window-close-symbolic"));
  gtk_widget_set_valign (GTK_WIDGET (close), GTK_ALIGN_CENTER);
  gtk_widget_set_tooltip_text (gtk_widget_get_parent (GTK_WIDGET (close)), _ ("Remove Filter"));
}

static void
add_term_chip (TgScopeBar *self, guint index, const TgFilterTerm *term)
{
  g_autofree char *text = tg_filter_term_describe (term, tg_session_get_trail (self->session));

  add_chip (self, index, text, term->enabled);
}

static char *
show_bound (GtkEditable *entry, TgTime time)
{
  GString *text = g_string_new (NULL);

  tg_time_append_display (text, time, NULL);
  gtk_editable_set_text (entry, text->str);
  return g_string_free (text->len > 0 ? text : g_string_assign (text, "…"), FALSE);
}

static void
show_scope (TgScopeBar *self)
{
  const TgFilter *filter = tg_session_get_filter (self->session);
  g_autofree char *from = show_bound (self->from, filter->from);
  g_autofree char *to = show_bound (self->to, filter->to);
  g_autofree char *period = g_strdup_printf (_ ("%s to %s UTC"), from, to);

  /* Only a search that changed elsewhere may replace what is being typed. */
  if (g_strcmp0 (self->shown_search, filter->search) != 0)
    {
      g_free (self->shown_search);
      self->shown_search = g_strdup (filter->search);

      /* The entry empties itself on the way, which is no edit by the reviewer. */
      g_signal_handlers_block_matched (self->search, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, self);
      gtk_editable_set_text (self->search, filter->search != NULL ? filter->search : "");
      g_signal_handlers_unblock_matched (self->search, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, self);
    }

  tg_box_clear (self->chips);
  for (guint i = 0; i < filter->terms->len; i++)
    add_term_chip (self, i, filter->terms->pdata[i]);
  if (filter->from != TG_TIME_NONE || filter->to != TG_TIME_NONE)
    add_chip (self, PERIOD, period, TRUE);
  gtk_widget_set_visible (self->chip_row,
                          gtk_widget_get_first_child (GTK_WIDGET (self->chips)) != NULL
                              || filter->search != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "scope.save", !tg_filter_is_empty (filter));
}

static void
show_count (TgScopeBar *self)
{
  const GArray *rows = tg_session_get_rows (self->session);
  const guint n_all = tg_trail_get_n_rows (tg_session_get_trail (self->session));
  g_autofree char *all = tg_text_format_count (n_all);
  g_autofree char *some = tg_text_format_count (rows != NULL ? rows->len : n_all);
  g_autofree char *text =
      g_str_equal (some, all)
          ? g_strdup_printf (ngettext ("%s event", "%s events", n_all), all)
          : g_strdup_printf (ngettext ("%s of %s event", "%s of %s events", n_all), some, all);

  gtk_label_set_text (self->count, n_all > 0 ? text : _ ("No audit trail"));
}

static void
on_search_changed (TgScopeBar *self)
{
  g_autoptr (TgFilter) filter = copy_filter (self);

  tg_filter_set_search (filter, gtk_editable_get_text (self->search));
  if (g_strcmp0 (self->shown_search, filter->search) == 0)
    return;
  g_free (self->shown_search);
  self->shown_search = g_strdup (filter->search);
  tg_session_go (self->session, NULL, filter);
}

static gboolean
read_bound (GtkEditable *entry, gboolean is_end, TgTime *time, GError **error)
{
  *time = TG_TIME_NONE;
  return *gtk_editable_get_text (entry) == '\0'
         || tg_time_parse_bound (gtk_editable_get_text (entry), is_end, time, error);
}

static void
apply_period (TgScopeBar *self)
{
  g_autoptr (TgFilter) filter = copy_filter (self);
  g_autoptr (GError) error = NULL;

  if (read_bound (self->from, FALSE, &filter->from, &error)
      && read_bound (self->to, TRUE, &filter->to, &error))
    {
      gtk_popover_popdown (self->period_popover);
      tg_session_go (self->session, NULL, filter);
    }
  gtk_label_set_text (self->period_error,
                      error != NULL ? error->message : _ ("In UTC. Both ends count."));
}

static void
show_changes (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (TgFilter) filter = copy_filter (TG_SCOPE_BAR (widget));

  for (guint i = filter->terms->len; i-- > 0;)
    if (((const TgFilterTerm *) filter->terms->pdata[i])->column == TG_COLUMN_TYPE)
      g_ptr_array_remove_index (filter->terms, i);
  tg_filter_add (filter, TG_COLUMN_TYPE, tg_event_type_get_name (TG_EVENT_ITEM_VALUE_MODIFIED),
                 FALSE);
  tg_filter_add (filter, TG_COLUMN_TYPE, tg_event_type_get_name (TG_EVENT_ITEM_VALUE_DELETED),
                 FALSE);
  tg_session_go (TG_SCOPE_BAR (widget)->session, NULL, filter);
}

static void
clear_scope (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  tg_session_go (TG_SCOPE_BAR (widget)->session, NULL, filter);
}

static gboolean
tg_scope_bar_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (TG_SCOPE_BAR (widget)->search));
}

static void
save_as_check (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_present_save_check (widget, TG_SCOPE_BAR (widget)->session);
}

static void
tg_scope_bar_finalize (GObject *object)
{
  g_clear_object (&TG_SCOPE_BAR (object)->session);
  g_free (TG_SCOPE_BAR (object)->shown_search);
  G_OBJECT_CLASS (tg_scope_bar_parent_class)->finalize (object);
}

static void
tg_scope_bar_class_init (TgScopeBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_scope_bar_finalize;
  widget_class->grab_focus = tg_scope_bar_grab_focus;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/shell/scope-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, search);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, from);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, to);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, picker_popover);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, period_popover);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, period_error);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, saved);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, count);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, site_time);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, utc);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, chip_row);
  gtk_widget_class_bind_template_child (widget_class, TgScopeBar, chips);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, apply_period);
  gtk_widget_class_install_action (widget_class, "scope.changes", NULL, show_changes);
  gtk_widget_class_install_action (widget_class, "scope.clear", NULL, clear_scope);
  gtk_widget_class_install_action (widget_class, "scope.save", NULL, save_as_check);
}

static void
tg_scope_bar_init (TgScopeBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tg_scope_bar_new (TgSession *session)
{
  TgScopeBar *self = g_object_new (tg_scope_bar_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_name_offers_attach (self->search, session);
  gtk_popover_set_child (self->picker_popover, tg_filter_picker_new (session));
  gtk_menu_button_set_popover (self->saved, tg_saved_views_menu_new (session));
  tg_session_watch (session, "place", G_CALLBACK (show_scope), self);
  tg_session_watch (session, "rows", G_CALLBACK (show_count), self);
  g_object_bind_property (session, "site-time", self->site_time, "active",
                          G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
  g_object_bind_property (session, "site-time", self->utc, "active",
                          G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
  show_scope (self);
  show_count (self);
  return GTK_WIDGET (self);
}
