/* Folding is decided as the view is given its size, when nothing may ask for another. So it only
 * maps and unmaps the parts, and tells others afterwards. */
#include "app/widgets/tg-split-view.h"

#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-text-scale.h"
#include "core/tg-i18n.h"

#include <math.h>

#define HANDLE_WIDTH 1
#define GRIP_WIDTH 9
#define SHARE_STEP 0.15
#define STACKED_SHARE 0.37
#define LEAST_STACKED_HEIGHT 120

struct _TgSplitView
{
  GtkWidget parent_instance;
  GtkWidget *list, *detail;
  GtkWidget *handle, *grip; /* The line between them, and the wider strip that drags it. */
  GtkWidget *back, *forward;
  int list_width, detail_width, stack_below;
  double detail_share, stacked_share;
  gboolean is_folded, is_stacked, wants_detail;
  guint announcement;
};

G_DEFINE_FINAL_TYPE (TgSplitView, tg_split_view, GTK_TYPE_WIDGET)

enum
{
  PROP_LIST = 1,
  PROP_DETAIL,
  PROP_LIST_WIDTH,
  PROP_DETAIL_WIDTH,
  PROP_DETAIL_SHARE,
  PROP_STACK_BELOW,
  PROP_FOLDED,
};

static gboolean
is_present (GtkWidget *pane)
{
  return pane != NULL && gtk_widget_get_visible (pane);
}

static int
measure (GtkWidget *part, GtkOrientation orientation, int for_size)
{
  int least = 0;

  if (is_present (part))
    gtk_widget_measure (part, orientation, for_size, &least, NULL, NULL, NULL);
  return least;
}

static int
get_least_width (GtkWidget *pane, int asked)
{
  return MAX (measure (pane, GTK_ORIENTATION_HORIZONTAL, -1),
              (int) (asked * sqrt (tg_text_scale_get ())));
}

/* The detail's width beside the list, or 0 if they do not both fit in @width. */
static int
fit_detail (const TgSplitView *self, int width)
{
  const int least = get_least_width (self->detail, self->detail_width);
  const int most = width - HANDLE_WIDTH - get_least_width (self->list, self->list_width);

  return least <= most ? CLAMP ((int) (width * self->detail_share), least, most) : 0;
}

/* By the detail's least width, so that dragging it wider does not make it jump. */
static gboolean
stacks (const TgSplitView *self, int width)
{
  return fit_detail (self, width) > 0
         && width < (self->stack_below + self->detail_width) * tg_text_scale_get ()
         && self->stack_below > 0;
}

static int
fit_stacked_detail (const TgSplitView *self, int width, int height)
{
  const int least = measure (self->detail, GTK_ORIENTATION_VERTICAL, width);
  const int most =
      height - HANDLE_WIDTH
      - MAX (LEAST_STACKED_HEIGHT, measure (self->list, GTK_ORIENTATION_VERTICAL, width));

  return MAX (least, MIN (most, MAX (LEAST_STACKED_HEIGHT, (int) (height * self->stacked_share))));
}

static gboolean
shows_detail_alone (const TgSplitView *self)
{
  return self->is_folded && self->wants_detail && is_present (self->detail);
}

static void
map_parts (TgSplitView *self)
{
  const gboolean is_alone = shows_detail_alone (self);
  const gboolean are_both = !self->is_folded && is_present (self->detail);

  if (self->list != NULL)
    gtk_widget_set_child_visible (self->list, !is_alone);
  if (self->detail != NULL)
    gtk_widget_set_child_visible (self->detail, is_alone || !self->is_folded);
  gtk_widget_set_child_visible (self->handle, are_both);
  gtk_widget_set_child_visible (self->grip, are_both);
  gtk_widget_set_child_visible (self->back, is_alone);
  gtk_widget_set_child_visible (self->forward,
                                self->is_folded && !is_alone && is_present (self->detail));
}

static void
turn (TgSplitView *self, gboolean to_detail)
{
  const gboolean had_focus = tg_focus_is_within (GTK_WIDGET (self));
  const gboolean was_alone = shows_detail_alone (self);

  self->wants_detail = to_detail;
  if (shows_detail_alone (self) == was_alone)
    return;
  map_parts (self);
  gtk_widget_queue_resize (GTK_WIDGET (self));
  if (had_focus && to_detail)
    gtk_widget_grab_focus (self->back);
  else if (had_focus)
    tg_focus_enter (self->list);
}

void
tg_split_view_show_detail (TgSplitView *self)
{
  turn (self, TRUE);
}

void
tg_split_view_show_list (TgSplitView *self)
{
  turn (self, FALSE);
}

gboolean
tg_split_view_get_folded (TgSplitView *self)
{
  return self->is_folded;
}

gboolean
tg_split_view_hides_detail_of (TgSplitView *self, GtkWidget *widget)
{
  return self->is_folded && is_present (self->detail) && !self->wants_detail
         && (widget == self->list || gtk_widget_is_ancestor (widget, self->list));
}

static void
on_show_detail (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_split_view_show_detail (TG_SPLIT_VIEW (widget));
}

static gboolean
on_escape (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  if (!shows_detail_alone (TG_SPLIT_VIEW (widget)))
    return FALSE;
  tg_split_view_show_list (TG_SPLIT_VIEW (widget));
  return TRUE;
}

static int
get_detail_size (TgSplitView *self)
{
  const int width = gtk_widget_get_width (GTK_WIDGET (self));

  return self->is_stacked
             ? fit_stacked_detail (self, width, gtk_widget_get_height (GTK_WIDGET (self)))
             : fit_detail (self, width);
}

/* Enlarges the detail by a step, and from its largest goes back to its smallest. */
static gboolean
on_resize_key (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  TgSplitView *self = TG_SPLIT_VIEW (widget);
  double *share = self->is_stacked ? &self->stacked_share : &self->detail_share;
  const int before = get_detail_size (self);

  if (self->is_folded || !is_present (self->detail))
    return FALSE;
  *share = SHARE_STEP
           + (double) before
                 / gtk_widget_get_size (widget, self->is_stacked ? GTK_ORIENTATION_VERTICAL
                                                                 : GTK_ORIENTATION_HORIZONTAL);
  if (get_detail_size (self) == before)
    *share = 0;
  gtk_widget_queue_resize (widget);
  return TRUE;
}

/* The grip moves as it is dragged, so the pointer is placed within the view. */
static void
on_dragged (TgSplitView *self, double dx, double dy, GtkGestureDrag *drag)
{
  GtkWidget *widget = GTK_WIDGET (self);
  double x, y;

  gtk_gesture_drag_get_start_point (drag, &x, &y);
  if (!gtk_widget_translate_coordinates (self->grip, widget, x + dx, y + dy, &x, &y))
    return;
  x = CLAMP (x / gtk_widget_get_width (widget), 0, 1);
  if (self->is_stacked)
    self->stacked_share = 1 - CLAMP (y / gtk_widget_get_height (widget), 0, 1);
  else
    self->detail_share = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL ? x : 1 - x;
  gtk_widget_queue_resize (widget);
}

static void
tg_split_view_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                       int *natural, int *minimum_baseline, int *natural_baseline)
{
  const TgSplitView *self = TG_SPLIT_VIEW (widget);

  if (!is_present (self->detail))
    *minimum =
        measure (self->list, orientation, orientation == GTK_ORIENTATION_VERTICAL ? for_size : -1);
  else if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum = MAX (
        MAX (measure (self->list, orientation, -1), measure (self->back, orientation, -1)),
        MAX (measure (self->detail, orientation, -1), measure (self->forward, orientation, -1)));
  else if (for_size < 0)
    *minimum = MAX (measure (self->list, orientation, -1), measure (self->detail, orientation, -1));
  else
    {
      const int beside = fit_detail (self, for_size);

      if (stacks (self, for_size))
        *minimum = measure (self->list, orientation, for_size) + HANDLE_WIDTH
                   + measure (self->detail, orientation, for_size);
      else if (beside > 0)
        *minimum = MAX (measure (self->list, orientation, for_size - beside - HANDLE_WIDTH),
                        measure (self->detail, orientation, beside));
      else
        *minimum = MAX (measure (self->list, orientation, for_size)
                            + measure (self->forward, orientation, for_size),
                        measure (self->detail, orientation, for_size)
                            + measure (self->back, orientation, for_size));
    }
  *natural = *minimum;
}

static void
place (GtkWidget *part, int x, int y, int width, int height)
{
  GtkWidget *view = is_present (part) ? gtk_widget_get_parent (part) : NULL;

  if (view == NULL)
    return;
  if (gtk_widget_get_direction (view) == GTK_TEXT_DIR_RTL)
    x = gtk_widget_get_width (view) - x - width;
  width = MAX (width, measure (part, GTK_ORIENTATION_HORIZONTAL, -1));
  height = MAX (height, measure (part, GTK_ORIENTATION_VERTICAL, width));
  gtk_widget_size_allocate (part, &(GtkAllocation){ x, y, width, height }, -1);
}

static void
announce_folding (gpointer data)
{
  TgSplitView *self = data;

  self->announcement = 0;
  gtk_widget_set_cursor_from_name (self->grip, self->is_stacked ? "row-resize" : "col-resize");
  g_object_notify (data, "folded");
}

static void
tg_split_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  TgSplitView *self = TG_SPLIT_VIEW (widget);
  const int beside = fit_detail (self, width);

  if (self->is_folded != (beside == 0) || self->is_stacked != stacks (self, width))
    {
      self->is_stacked = stacks (self, width);
      self->is_folded = beside == 0;
      self->wants_detail |= is_present (self->detail) && tg_focus_is_within (self->detail);
      if (self->announcement == 0)
        self->announcement = g_idle_add_once (announce_folding, self);
    }
  map_parts (self);

  if (!is_present (self->detail))
    place (self->list, 0, 0, width, height);
  else if (self->is_stacked)
    {
      const int under = fit_stacked_detail (self, width, height);
      const int edge = height - under - HANDLE_WIDTH;

      place (self->list, 0, 0, width, edge);
      place (self->handle, 0, edge, width, HANDLE_WIDTH);
      place (self->grip, 0, edge - 1, width, GRIP_WIDTH);
      place (self->detail, 0, height - under, width, under);
    }
  else if (!self->is_folded)
    {
      const int edge = width - beside - HANDLE_WIDTH;

      place (self->list, 0, 0, edge, height);
      place (self->handle, edge, 0, HANDLE_WIDTH, height);
      place (self->grip, edge - 1, 0, GRIP_WIDTH, height);
      place (self->detail, width - beside, 0, beside, height);
    }
  else if (self->wants_detail)
    {
      const int bar = measure (self->back, GTK_ORIENTATION_VERTICAL, width);

      place (self->back, 0, 0, width, bar);
      place (self->detail, 0, bar, width, height - bar);
    }
  else
    {
      const int bar = measure (self->forward, GTK_ORIENTATION_VERTICAL, width);

      place (self->list, 0, 0, width, height - bar);
      place (self->forward, 0, height - bar, width, bar);
    }
}

static GtkSizeRequestMode
tg_split_view_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* A detail that went away must not come back in the list's place unasked. */
static void
on_detail_hidden (TgSplitView *self)
{
  self->wants_detail = FALSE;
  map_parts (self);
}

static void
set_pane (TgSplitView *self, GtkWidget **slot, GtkWidget *pane, GtkWidget *before)
{
  if (*slot != NULL)
    g_signal_handlers_disconnect_by_data (*slot, self);
  g_clear_pointer (slot, gtk_widget_unparent);
  *slot = pane;
  if (pane != NULL)
    gtk_widget_insert_before (pane, GTK_WIDGET (self), before);
}

static void
tg_split_view_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TgSplitView *self = TG_SPLIT_VIEW (object);

  if (id == PROP_LIST)
    set_pane (self, &self->list, g_value_get_object (value), self->handle);
  else if (id == PROP_DETAIL)
    {
      set_pane (self, &self->detail, g_value_get_object (value), self->forward);
      if (self->detail != NULL)
        g_signal_connect_object (self->detail, "hide", G_CALLBACK (on_detail_hidden), self,
                                 G_CONNECT_SWAPPED);
    }
  else if (id == PROP_STACK_BELOW)
    self->stack_below = g_value_get_int (value);
  else if (id == PROP_DETAIL_SHARE)
    self->detail_share = g_value_get_double (value);
  else
    *(id == PROP_LIST_WIDTH ? &self->list_width : &self->detail_width) = g_value_get_int (value);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
tg_split_view_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  const TgSplitView *self = TG_SPLIT_VIEW (object);

  if (id == PROP_FOLDED)
    g_value_set_boolean (value, self->is_folded);
  else
    g_value_set_object (value, id == PROP_LIST ? self->list : self->detail);
}

static void
tg_split_view_dispose (GObject *object)
{
  TgSplitView *self = TG_SPLIT_VIEW (object);
  GtkWidget *part;

  g_clear_handle_id (&self->announcement, g_source_remove);
  set_pane (self, &self->list, NULL, NULL);
  set_pane (self, &self->detail, NULL, NULL);
  while ((part = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL)
    gtk_widget_unparent (part);
  G_OBJECT_CLASS (tg_split_view_parent_class)->dispose (object);
}

static void
tg_split_view_class_init (TgSplitViewClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  const GParamFlags pane = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
  const GParamFlags size = G_PARAM_WRITABLE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS;
  GParamSpec *properties[] = {
    [PROP_LIST] = g_param_spec_object ("list", NULL, NULL, GTK_TYPE_WIDGET, pane),
    [PROP_DETAIL] = g_param_spec_object ("detail", NULL, NULL, GTK_TYPE_WIDGET, pane),
    [PROP_LIST_WIDTH] = g_param_spec_int ("list-width", NULL, NULL, 1, G_MAXINT16, 420, size),
    [PROP_DETAIL_WIDTH] = g_param_spec_int ("detail-width", NULL, NULL, 1, G_MAXINT16, 320, size),
    [PROP_DETAIL_SHARE] = g_param_spec_double ("detail-share", NULL, NULL, 0, 1, 0.3, size),
    [PROP_STACK_BELOW] = g_param_spec_int ("stack-below", NULL, NULL, 0, G_MAXINT16, 0, size),
    [PROP_FOLDED] = g_param_spec_boolean ("folded", NULL, NULL, FALSE,
                                          G_PARAM_READABLE | G_PARAM_STATIC_STRINGS),
  };

  object_class->set_property = tg_split_view_set_property;
  object_class->get_property = tg_split_view_get_property;
  object_class->dispose = tg_split_view_dispose;
  g_object_class_install_properties (object_class, G_N_ELEMENTS (properties), properties);
  widget_class->measure = tg_split_view_measure;
  widget_class->size_allocate = tg_split_view_size_allocate;
  widget_class->get_request_mode = tg_split_view_get_request_mode;
  gtk_widget_class_set_css_name (widget_class, "splitview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_install_action (widget_class, "split.show-detail", NULL, on_show_detail);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Escape, 0, on_escape, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_F8, 0, on_resize_key, NULL);
}

static GtkWidget *
add_part (TgSplitView *self, GtkWidget *part)
{
  gtk_widget_set_child_visible (part, FALSE);
  gtk_widget_set_parent (part, GTK_WIDGET (self));
  return part;
}

static GtkWidget *
add_bar (TgSplitView *self, const char *icon, const char *label, GtkAlign side, GCallback clicked)
{
  GtkWidget *bar =
      g_object_new (GTK_TYPE_BUTTON, "css-classes", (const char *[]){ "split-bar", NULL }, "child",
                    g_object_new (ADW_TYPE_BUTTON_CONTENT, "icon-name", icon, "label", label,
                                  "halign", side, NULL),
                    NULL);

  g_signal_connect_swapped (bar, "clicked", clicked, self);
  return add_part (self, bar);
}

static void
tg_split_view_init (TgSplitView *self)
{
  GtkGesture *drag = gtk_gesture_drag_new ();

  self->stacked_share = STACKED_SHARE;
  g_object_set (self, "hexpand", TRUE, "vexpand", TRUE, NULL);
  self->back = add_bar (self, "go-previous-symbolic", _ ("Back to the List"), GTK_ALIGN_START,
                        G_CALLBACK (tg_split_view_show_list));
  self->handle = add_part (self, gtk_separator_new (GTK_ORIENTATION_VERTICAL));
  self->forward = add_bar (self, "go-next-symbolic", _ ("Show Details"), GTK_ALIGN_END,
                           G_CALLBACK (tg_split_view_show_detail));
  self->grip = add_part (self, adw_bin_new ());
  gtk_widget_set_cursor_from_name (self->grip, "col-resize");
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_dragged), self);
  gtk_widget_add_controller (self->grip, GTK_EVENT_CONTROLLER (drag));
}
