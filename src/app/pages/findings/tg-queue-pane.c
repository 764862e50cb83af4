#include "app/pages/findings/tg-queue-pane.h"

#include "app/dialogs/tg-sign-dialog.h"
#include "app/pages/findings/tg-finding-detail.h"
#include "app/pages/findings/tg-finding-list.h"
#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-findings-table.h"
#include "store/tg-filter-text.h"

G_DECLARE_FINAL_TYPE (TgQueuePane, tg_queue_pane, TG, QUEUE_PANE, AdwBin)

struct _TgQueuePane
{
  AdwBin parent_instance;
  GtkStack *stack;
  AdwStatusPage *empty;
  TgFindingList *list;
  GtkScrolledWindow *detail_scroller;
  GtkBox *detail;
  GtkLabel *place;
  TgSession *session;
  TgSnapshot *snapshot;
  GPtrArray *items;
};

G_DEFINE_FINAL_TYPE (TgQueuePane, tg_queue_pane, ADW_TYPE_BIN)

static GPtrArray *
dup_selected (TgQueuePane *self)
{
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);
  GPtrArray *selected = g_ptr_array_new ();
  GtkBitsetIter iter;
  guint position;

  for (gboolean has_more = gtk_bitset_iter_init_first (&iter, positions, &position); has_more;
       has_more = gtk_bitset_iter_next (&iter, &position))
    g_ptr_array_add (selected, self->items->pdata[position]);
  return selected;
}

static void
show_place (TgQueuePane *self)
{
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);
  const guint64 n_selected = gtk_bitset_get_size (positions);
  g_autofree char *number =
      tg_text_format_count (n_selected == 1 ? gtk_bitset_get_minimum (positions) + 1 : n_selected);
  g_autofree char *total = tg_text_format_count (self->items->len);
  g_autofree char *place =
      g_strdup_printf (n_selected == 1 ? _ ("%s of %s") : _ ("%s of %s selected"), number, total);

  gtk_label_set_text (self->place, place);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "queue.decide", n_selected > 0);
}

static void
show_selection (TgQueuePane *self)
{
  g_autoptr (GPtrArray) selected = dup_selected (self);

  show_place (self);
  tg_box_clear (self->detail);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->detail_scroller), 0);
  if (selected->len == 1)
    tg_box_add_finding (self->detail, self->session, self->snapshot, selected->pdata[0]);
  else if (selected->len > 1)
    tg_box_add_findings (self->detail, self->snapshot, selected);
  else
    tg_box_add_label (self->detail, _ ("Select a finding."), "dim-label");
}

static gboolean
was_just_decided (const TgQueueItem *before, const TgQueue *queue)
{
  const TgQueueItem *after = tg_queue_find (queue, before->finding->id);

  return after != NULL && after->decision != NULL
         && (before->decision == NULL
             || !g_str_equal (before->decision->entry->hash, after->decision->entry->hash));
}

static gboolean
find_again (const TgQueueItem *before, const TgQueue *queue, GPtrArray *items, guint *position)
{
  return g_ptr_array_find (items, tg_queue_find (queue, before->finding->id), position);
}

/* Where among @items, which are @queue's, the reviewer goes on. */
static guint
choose_position (TgQueuePane *self, const TgQueue *queue, GPtrArray *items)
{
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);
  const guint first = gtk_bitset_get_minimum (positions);
  const guint next = gtk_bitset_get_maximum (positions) + 1;
  guint position = 0;

  if (gtk_bitset_is_empty (positions) || items->len == 0)
    return 0;
  /* After the last finding come those that were skipped. */
  const gboolean moves_on =
      next < self->items->len && was_just_decided (self->items->pdata[first], queue);
  return find_again (self->items->pdata[moves_on ? next : first], queue, items, &position)
             ? position
             : 0;
}

void
tg_queue_pane_set_items (GtkWidget *pane, TgSnapshot *snapshot, GPtrArray *items, const char *title,
                         const char *why_empty)
{
  TgQueuePane *self = TG_QUEUE_PANE (pane);
  const guint position = choose_position (self, tg_snapshot_get_queue (snapshot), items);
  G_GNUC_UNUSED g_autoptr (TgSnapshot) old_snapshot = self->snapshot;
  G_GNUC_UNUSED g_autoptr (GPtrArray) old_items = self->items;
  g_autofree char *description = g_markup_escape_text (why_empty, -1);

  self->snapshot = tg_snapshot_ref (snapshot);
  self->items = g_ptr_array_ref (items);
  tg_finding_list_set_items (self->list, items, position);
  g_object_set (self->empty, "title", title, "description", description, NULL);
  gtk_stack_set_visible_child_name (self->stack, items->len > 0 ? "findings" : "empty");
}

static void
step (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  g_autoptr (GtkBitset) positions = tg_finding_list_dup_selection (self->list);
  guint position = 0;

  if (self->items->len == 0)
    return;
  if (!gtk_bitset_is_empty (positions))
    position = g_str_equal (action, "queue.next")
                   ? MIN (gtk_bitset_get_maximum (positions) + 1, self->items->len - 1)
                   : MAX (gtk_bitset_get_minimum (positions), 1) - 1;
  tg_finding_list_select (self->list, position);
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
  g_autoptr (GPtrArray) selected = dup_selected (self);

  tg_sign_dialog_present (widget, self->session, self->snapshot, selected,
                          (TgVerdict) g_variant_get_int32 (verdict));
}

static TgFilter *
new_filter_for_events (const TgTrail *trail, const GPtrArray *selected)
{
  g_autoptr (GHashTable) listed = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (guint i = 0; i < selected->len; i++)
    {
      const GArray *rows = ((const TgQueueItem *) selected->pdata[i])->finding->rows;

      for (guint j = 0; j < rows->len; j++)
        if (g_hash_table_add (listed,
                              &tg_trail_get_events (trail)->ids[g_array_index (rows, TgRow, j)]))
          g_array_append_val (all, g_array_index (rows, TgRow, j));
    }
  return all->len > 0 ? tg_filter_new_for_rows (trail, all) : NULL;
}

static TgFilter *
new_filter_for_place (const TgTrail *trail, const TgFinding *finding)
{
  static const TgColumn of_subject[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM,
                                         TG_COLUMN_ITEM };
  static const TgColumn otherwise[] = { TG_COLUMN_USER, TG_COLUMN_DEVICE, TG_COLUMN_SITE };
  TgFilter *filter = tg_filter_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (of_subject); i++)
    if (tg_finding_get_text (finding, trail, of_subject[i]) != NULL)
      tg_filter_add (filter, of_subject[i], tg_finding_get_text (finding, trail, of_subject[i]),
                     FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS (otherwise) && tg_filter_is_empty (filter); i++)
    if (tg_finding_get_text (finding, trail, otherwise[i]) != NULL)
      tg_filter_add (filter, otherwise[i], tg_finding_get_text (finding, trail, otherwise[i]),
                     FALSE);
  return filter;
}

static void
open_events (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgQueuePane *self = TG_QUEUE_PANE (widget);
  g_autoptr (GPtrArray) selected = dup_selected (self);
  g_autoptr (TgFilter) filter = NULL;

  if (selected->len == 0)
    return;
  filter = new_filter_for_events (tg_snapshot_get_trail (self->snapshot), selected);
  if (filter == NULL)
    filter = new_filter_for_place (tg_snapshot_get_trail (self->snapshot),
                                   ((const TgQueueItem *) selected->pdata[0])->finding);
  tg_session_go (self->session, "events", filter);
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
  g_autoptr (GPtrArray) selected = dup_selected (TG_QUEUE_PANE (widget));

  if (tg_copy_is_allowed (widget, selected->len))
    {
      g_autoptr (TgTable) table =
          tg_findings_table_new (TG_QUEUE_PANE (widget)->snapshot, selected, FALSE);

      tg_copy_table (widget, table);
    }
}

static void
tg_queue_pane_finalize (GObject *object)
{
  TgQueuePane *self = TG_QUEUE_PANE (object);

  g_ptr_array_unref (self->items);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_queue_pane_parent_class)->finalize (object);
}

static void
tg_queue_pane_class_init (TgQueuePaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_queue_pane_finalize;
  g_type_ensure (TG_TYPE_FINDING_LIST);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/queue-pane.ui");
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, stack);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, empty);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, list);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, detail_scroller);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, detail);
  gtk_widget_class_bind_template_child (widget_class, TgQueuePane, place);
  gtk_widget_class_bind_template_callback (widget_class, show_selection);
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
  self->items = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  add_shortcuts (self);
}

GtkWidget *
tg_queue_pane_new (TgSession *session)
{
  TgQueuePane *self = g_object_new (tg_queue_pane_get_type (), NULL);

  self->session = g_object_ref (session);
  return GTK_WIDGET (self);
}
