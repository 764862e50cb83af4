#include "app/pages/findings/tg-queue-pane.h"

#include "app/dialogs/tg-sign-dialog.h"
#include "app/pages/findings/tg-episode-detail.h"
#include "app/pages/findings/tg-finding-detail.h"
#include "app/pages/findings/tg-finding-events.h"
#include "app/pages/findings/tg-finding-list.h"
#include "app/pages/findings/tg-queue-place.h"
#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-findings-table.h"

G_DECLARE_FINAL_TYPE (TgQueuePane, tg_queue_pane, TG, QUEUE_PANE, AdwBin)

struct _TgQueuePane
{
  AdwBin parent_instance;
  GtkStack *stack;
  AdwStatusPage *empty;
  GtkWidget *close_out, *opened_bar;
  TgSplitView *split;
  TgFindingList *list;
  GtkScrolledWindow *detail_scroller;
  GtkBox *detail;
  GtkLabel *place, *opened_title;
  TgSession *session;
  TgQueuePlace at;
};

G_DEFINE_FINAL_TYPE (TgQueuePane, tg_queue_pane, ADW_TYPE_BIN)

static guint
count_rows (const TgQueuePane *self)
{
  const GPtrArray *rows = tg_queue_place_get_rows (&self->at);

  return rows != NULL ? rows->len : 0;
}

static GPtrArray *
dup_selected (TgQueuePane *self, gboolean to_sign)
{
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);

  return tg_queue_place_list_items (&self->at, positions, to_sign);
}

/* NULL unless just one row is selected, and that is an episode. */
static const TgEpisode *
get_selected_episode (TgQueuePane *self)
{
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);

  return self->at.opened == NULL && gtk_bitset_get_size (positions) == 1
             ? self->at.episodes->pdata[gtk_bitset_get_minimum (positions)]
             : NULL;
}

/* Returns how many rows are selected. */
static guint
show_place (TgQueuePane *self)
{
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);
  const guint n_selected = (guint) gtk_bitset_get_size (positions);
  g_autofree char *number =
      tg_text_format_count (n_selected == 1 ? gtk_bitset_get_minimum (positions) + 1 : n_selected);
  g_autofree char *total = tg_text_format_count (count_rows (self));
  g_autofree char *place =
      g_strdup_printf (n_selected == 1 ? _ ("%s of %s") : _ ("%s of %s selected"), number, total);

  gtk_label_set_text (self->place, place);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "queue.decide", n_selected > 0);
  return n_selected;
}

static void
show_selection (TgQueuePane *self)
{
  g_autoptr (GPtrArray) selected = dup_selected (self, TRUE);
  const TgEpisode *episode = get_selected_episode (self);
  const guint n_rows = show_place (self);

  tg_box_clear (self->detail);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->detail_scroller), 0);
  if (episode != NULL)
    tg_box_add_episode (self->detail, self->session, self->at.snapshot, episode,
                        tg_queue_place_count_outside (&self->at, episode));
  else if (n_rows == 1)
    tg_box_add_finding (self->detail, self->session, self->at.snapshot, selected->pdata[0]);
  else if (n_rows > 1)
    tg_box_add_findings (self->detail, self->at.snapshot, selected,
                         self->at.opened == NULL ? n_rows : 0);
  else
    tg_box_add_label (self->detail, _ ("Select a row."), "dim-label");
}

static void
show_rows (TgQueuePane *self, guint position)
{
  const TgEpisode *opened = self->at.opened;
  g_autofree char *title = opened != NULL ? tg_episode_dup_title (opened) : NULL;

  gtk_label_set_text (self->opened_title, title != NULL ? title : "");
  gtk_widget_set_visible (self->opened_bar, opened != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "queue.close", opened != NULL);
  tg_finding_list_set_items (self->list, tg_queue_place_get_rows (&self->at), opened == NULL,
                             position);
}

void
tg_queue_pane_set_group (GtkWidget *pane, const TgQueueListing *listing,
                         const TgFindingGroup *group)
{
  TgQueuePane *self = TG_QUEUE_PANE (pane);
  g_autoptr (GtkBitset) selected = tg_finding_list_dup_selection (self->list);
  TgQueuePlace before = self->at;
  const char *title;
  g_autofree char *why_empty =
      g_markup_escape_text (tg_queue_listing_explain_empty (listing, &title), -1);

  self->at =
      (TgQueuePlace){ .snapshot = tg_snapshot_ref (listing->snapshot),
                      .episodes = tg_queue_list_episodes (group->items),
                      .in_scope = g_ptr_array_ref (listing->in_scope),
                      .listed = g_ptr_array_ref (tg_queue_listing_get_all (listing)->items) };
  show_rows (self, tg_queue_place_follow (&self->at, &before, selected));
  tg_queue_place_clear (&before);
  g_object_set (self->empty, "title", title, "description", why_empty, "icon-name",
                tg_queue_listing_is_finished (listing) ? "emblem-ok-symbolic" : NULL, NULL);
  gtk_widget_set_visible (self->close_out, tg_queue_listing_is_finished (listing));
  gtk_stack_set_visible_child_name (self->stack, count_rows (self) > 0 ? "findings" : "empty");
}

gboolean
tg_queue_pane_show (GtkWidget *pane, const char *id)
{
  TgQueuePane *self = TG_QUEUE_PANE (pane);
  const TgQueue *queue = tg_snapshot_get_queue (self->at.snapshot);
  const TgEpisode *episode = tg_queue_find_episode (queue, id);
  const TgQueueItem *item = tg_queue_find (queue, id);
  guint position = 0;

  if (!g_ptr_array_find (self->at.episodes, episode, &position))
    return FALSE;
  tg_queue_place_close (&self->at);
  show_rows (self, item != NULL && episode->items->len > 1
                       ? tg_queue_place_open (&self->at, episode, item)
                       : position);
  tg_split_view_show_detail (self->split);
  return TRUE;
}

static void
open_episode (GtkWidget *widget, const char *action, GVariant *finding_id)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  const TgEpisode *episode = get_selected_episode (self);
  const TgQueueItem *item;

  if (episode == NULL)
    return;
  item = tg_queue_find (tg_snapshot_get_queue (self->at.snapshot),
                        g_variant_get_string (finding_id, NULL));
  if (item == NULL)
    tg_split_view_show_list (self->split);
  gtk_widget_grab_focus (GTK_WIDGET (self->list));
  show_rows (self, tg_queue_place_open (&self->at, episode, item));
}

static void
close_episode (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);

  gtk_widget_grab_focus (GTK_WIDGET (self->list));
  show_rows (self, tg_queue_place_close (&self->at));
}

static void
step (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);
  guint position = 0;

  if (count_rows (self) == 0)
    return;
  if (!gtk_bitset_is_empty (positions))
    position = g_str_equal (action, "queue.next")
                   ? MIN (gtk_bitset_get_maximum (positions) + 1, count_rows (self) - 1)
                   : MAX (gtk_bitset_get_minimum (positions), 1) - 1;
  tg_finding_list_select (self->list, position);
  if (gtk_widget_get_mapped (GTK_WIDGET (self->list)))
    gtk_widget_grab_focus (GTK_WIDGET (self->list));
}

static void
select_all (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_finding_list_select_all (TG_QUEUE_PANE (widget)->list);
}

static void
decide (GtkWidget *widget, const char *action, GVariant *verdict)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  g_autoptr (GPtrArray) selected = dup_selected (self, TRUE);

  tg_sign_dialog_present (widget, self->session, self->at.snapshot, selected,
                          (TgVerdict) g_variant_get_int32 (verdict));
}

static void
open_events (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  g_autoptr (GPtrArray) selected = dup_selected (self, FALSE);
  g_autoptr (TgFilter) filter = NULL;

  if (selected->len == 0)
    return;
  filter = tg_filter_new_for_findings (tg_snapshot_get_trail (self->at.snapshot), selected);
  tg_session_go (self->session, "events", filter);
}

/* One level further in: a hidden detail, an episode's findings, or the events. */
static void
enter (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  const TgEpisode *episode = get_selected_episode (self);

  if (tg_split_view_get_folded (self->split))
    tg_split_view_show_detail (self->split);
  else if (episode != NULL && episode->items->len > 1)
    gtk_widget_activate_action (widget, "queue.open", "s", "");
  else
    open_events (widget, action, parameter);
}

static void
on_list_clicked (TgQueuePane *self, int n_presses, double x, double y, GtkEventController *click)
{
  if ((gtk_event_controller_get_current_event_state (click) & (GDK_SHIFT_MASK | GDK_CONTROL_MASK))
      == 0)
    tg_split_view_show_detail (self->split);
}

static void
go_to_close_out (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgSession *session = TG_QUEUE_PANE (widget)->session;

  tg_session_go (session, "decisions", NULL);
  tg_session_show_tab (session, "close-out");
}

/* They work wherever the focus is, but for a text field, while the pane is shown. */
static void
add_shortcuts (TgQueuePane *self)
{
  static const struct
  {
    const char *keys;
    const char *action;
    int verdict; /* Negative for none. */
  } shortcuts[] = {
    { "j", "queue.next", -1 },
    { "k", "queue.previous", -1 },
    { "e", "queue.open-events", -1 },
    { "<Control>a", "queue.select-all", -1 },
    { "1|KP_1", "queue.decide", TG_VERDICT_NO_ISSUE },
    { "2|KP_2", "queue.decide", TG_VERDICT_EXPLAINED },
    { "3|KP_3", "queue.decide", TG_VERDICT_FOLLOW_UP },
    { "4|KP_4", "queue.decide", TG_VERDICT_ISSUE },
    { "<Control>d", "queue.decide", TG_N_VERDICTS },
  };
  GtkShortcutController *controller = GTK_SHORTCUT_CONTROLLER (gtk_shortcut_controller_new ());

  gtk_shortcut_controller_set_scope (controller, GTK_SHORTCUT_SCOPE_MANAGED);
  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    {
      GtkShortcut *shortcut =
          gtk_shortcut_new (gtk_shortcut_trigger_parse_string (shortcuts[i].keys),
                            gtk_named_action_new (shortcuts[i].action));

      if (shortcuts[i].verdict >= 0)
        gtk_shortcut_set_arguments (shortcut, g_variant_new_int32 (shortcuts[i].verdict));
      gtk_shortcut_controller_add_shortcut (controller, shortcut);
    }
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (controller));
}

static void
copy_selected (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (GPtrArray) selected = dup_selected (TG_QUEUE_PANE (widget), FALSE);

  if (tg_copy_is_allowed (widget, selected->len))
    {
      g_autoptr (TgTable) table =
          tg_findings_table_new (TG_QUEUE_PANE (widget)->at.snapshot, selected, FALSE);

      tg_copy_table (widget, table);
    }
}

static void
tg_queue_pane_finalize (GObject *object)
{
  TgQueuePane *self = TG_QUEUE_PANE (object);

  tg_queue_place_clear (&self->at);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_queue_pane_parent_class)->finalize (object);
}

static void
tg_queue_pane_class_init (TgQueuePaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_queue_pane_finalize;
  g_type_ensure (TG_TYPE_FINDING_LIST);
  g_type_ensure (TG_TYPE_SPLIT_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/queue-pane.ui");
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, stack);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, empty);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, list);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, detail_scroller);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, detail);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, place);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, split);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, close_out);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, opened_bar);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, opened_title);
  gtk_widget_class_bind_template_callback (widget_class, show_selection);
  gtk_widget_class_bind_template_callback (widget_class, on_list_clicked);
  gtk_widget_class_install_action (widget_class, "queue.enter", NULL, enter);
  gtk_widget_class_install_action (widget_class, "queue.open", "s", open_episode);
  gtk_widget_class_install_action (widget_class, "queue.close", NULL, close_episode);
  gtk_widget_class_install_action (widget_class, "queue.close-out", NULL, go_to_close_out);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "queue.close", NULL);
  gtk_widget_class_install_action (widget_class, "queue.next", NULL, step);
  gtk_widget_class_install_action (widget_class, "queue.previous", NULL, step);
  gtk_widget_class_install_action (widget_class, "queue.select-all", NULL, select_all);
  gtk_widget_class_install_action (widget_class, "queue.decide", "i", decide);
  gtk_widget_class_install_action (widget_class, "queue.open-events", NULL, open_events);
  gtk_widget_class_install_action (widget_class, "queue.copy", NULL, copy_selected);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "queue.copy",
                                       NULL);
}

static void
tg_queue_pane_init (TgQueuePane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "queue.close", FALSE);
  add_shortcuts (self);
}

GtkWidget *
tg_queue_pane_new (TgSession *session)
{
  TgQueuePane *self = g_object_new (tg_queue_pane_get_type (), NULL);

  self->session = g_object_ref (session);
  return GTK_WIDGET (self);
}
