#include "app/widgets/tg-wrap-box.h"

#define LEAST_LINE_SPACING 4

struct _TgWrapBox
{
  GtkBox parent_instance;
  int spacing;
  gboolean is_homogeneous;
};

G_DEFINE_FINAL_TYPE (TgWrapBox, tg_wrap_box, GTK_TYPE_BOX)

enum
{
  PROP_SPACING = 1,
  PROP_HOMOGENEOUS,
};

/* GtkRequestedSize: the width that each child asks for, with the child as its data. */
static GArray *
measure_children (TgWrapBox *self)
{
  GArray *sizes = g_array_new (FALSE, FALSE, sizeof (GtkRequestedSize));
  GtkRequestedSize widest = { 0 };

  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (self)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_should_layout (child))
      {
        GtkRequestedSize size = { .data = child };

        gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &size.minimum_size,
                            &size.natural_size, NULL, NULL);
        widest.minimum_size = MAX (widest.minimum_size, size.minimum_size);
        widest.natural_size = MAX (widest.natural_size, size.natural_size);
        g_array_append_val (sizes, size);
      }
  for (guint i = 0; self->is_homogeneous && i < sizes->len; i++)
    {
      g_array_index (sizes, GtkRequestedSize, i).minimum_size = widest.minimum_size;
      g_array_index (sizes, GtkRequestedSize, i).natural_size = widest.natural_size;
    }
  return sizes;
}

static gboolean
expands (const TgWrapBox *self, const GtkRequestedSize *size)
{
  return self->is_homogeneous || gtk_widget_compute_expand (size->data, GTK_ORIENTATION_HORIZONTAL);
}

/* Takes as many of @sizes as fit in @width, and leaves their widths in minimum_size. */
static guint
fill_line (const TgWrapBox *self, GtkRequestedSize *sizes, guint n_left, int width)
{
  int spare = width - sizes[0].minimum_size;
  guint count = 1;
  int n_expanding = 0;

  for (; count < n_left && spare >= self->spacing + sizes[count].minimum_size; count++)
    spare -= self->spacing + sizes[count].minimum_size;

  /* Six tiles are two lines of three, not one of five and an orphan. */
  if (self->is_homogeneous)
    {
      const guint n_lines = (n_left + count - 1) / count;
      const guint even = (n_left + n_lines - 1) / n_lines;

      spare += (int) (count - even) * (self->spacing + sizes[0].minimum_size);
      count = even;
    }
  spare = MAX (spare, 0);
  if (!self->is_homogeneous)
    spare = gtk_distribute_natural_allocation (spare, count, sizes);
  for (guint i = 0; i < count; i++)
    n_expanding += expands (self, &sizes[i]);

  /* A card, or a column of them, that is alone on its line takes all of it. */
  if (count == 1
      && (gtk_widget_has_css_class (sizes[0].data, "card")
          || gtk_widget_has_css_class (sizes[0].data, "cards")))
    sizes[0].minimum_size += spare;
  else
    for (guint i = 0; i < count && n_expanding > 0; i++)
      if (expands (self, &sizes[i]))
        {
          const int share = spare / n_expanding--;

          sizes[i].minimum_size += share;
          spare -= share;
        }
  return count;
}

/* Returns the least height for @width. Unless @height is negative, also places the children. */
static int
lay_out (TgWrapBox *self, int width, int height)
{
  g_autoptr (GArray) all = measure_children (self);
  const gboolean is_mirrored = gtk_widget_get_direction (GTK_WIDGET (self)) == GTK_TEXT_DIR_RTL;
  int y = 0;

  for (guint first = 0, count; first < all->len; first += count)
    {
      GtkRequestedSize *sizes = &g_array_index (all, GtkRequestedSize, first);
      int line_height = 0, x = 0;

      count = fill_line (self, sizes, all->len - first, width);
      y += first > 0 ? MAX (self->spacing, LEAST_LINE_SPACING) : 0;
      for (guint i = 0; i < count; i++)
        {
          int least;

          gtk_widget_measure (sizes[i].data, GTK_ORIENTATION_VERTICAL, sizes[i].minimum_size,
                              &least, NULL, NULL, NULL);
          line_height = MAX (line_height, least);
        }
      if (first + count == all->len)
        line_height = MAX (line_height, height - y);
      for (guint i = 0; i < count && height >= 0; i++)
        {
          const GtkAllocation place = { is_mirrored ? width - x - sizes[i].minimum_size : x, y,
                                        sizes[i].minimum_size, line_height };

          gtk_widget_size_allocate (sizes[i].data, &place, -1);
          x += place.width + self->spacing;
        }
      y += line_height;
    }
  return y;
}

static void
tg_wrap_box_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                     int *natural, int *minimum_baseline, int *natural_baseline)
{
  TgWrapBox *self = TG_WRAP_BOX (widget);
  g_autoptr (GArray) sizes = measure_children (self);

  *minimum = *natural = 0;
  for (guint i = 0; i < sizes->len; i++)
    {
      const GtkRequestedSize *size = &g_array_index (sizes, GtkRequestedSize, i);

      *minimum = MAX (*minimum, size->minimum_size);
      *natural += size->natural_size + (i > 0 ? self->spacing : 0);
    }
  if (orientation == GTK_ORIENTATION_VERTICAL)
    *minimum = *natural = lay_out (self, for_size >= 0 ? for_size : *natural, -1);
}

static void
tg_wrap_box_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  lay_out (TG_WRAP_BOX (widget), width, height);
}

static GtkSizeRequestMode
tg_wrap_box_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
tg_wrap_box_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id == PROP_SPACING)
    TG_WRAP_BOX (object)->spacing = g_value_get_int (value);
  else
    TG_WRAP_BOX (object)->is_homogeneous = g_value_get_boolean (value);
  gtk_widget_queue_resize (GTK_WIDGET (object));
}

static void
tg_wrap_box_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_SPACING)
    g_value_set_int (value, TG_WRAP_BOX (object)->spacing);
  else
    g_value_set_boolean (value, TG_WRAP_BOX (object)->is_homogeneous);
}

static void
tg_wrap_box_class_init (TgWrapBoxClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->set_property = tg_wrap_box_set_property;
  object_class->get_property = tg_wrap_box_get_property;
  g_object_class_override_property (object_class, PROP_SPACING, "spacing");
  g_object_class_override_property (object_class, PROP_HOMOGENEOUS, "homogeneous");
  widget_class->measure = tg_wrap_box_measure;
  widget_class->size_allocate = tg_wrap_box_size_allocate;
  widget_class->get_request_mode = tg_wrap_box_get_request_mode;
}

static void
tg_wrap_box_init (TgWrapBox *self)
{
  gtk_widget_set_layout_manager (GTK_WIDGET (self), NULL);
}
