#include "app/pages/plan/tg-name-list.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

struct _TgNameList
{
  AdwBin parent_instance;

  GtkEditable *search;
  GtkLabel *count;
  GtkStack *stack;
  GtkListView *view;

  GPtrArray *names;
  GHashTable *words; /* By name, case-folded. */
  TgNameRowFunc make_row;
  gboolean (*takes_new) (const char *name);
  gpointer owner;
};

G_DEFINE_FINAL_TYPE (TgNameList, tg_name_list, ADW_TYPE_BIN)

void
tg_name_list_set_up (TgNameList *self, const char *search_hint, TgNameRowFunc make_row,
                     gboolean (*takes_new) (const char *name), gpointer owner)
{
  g_object_set (self->search, "placeholder-text", search_hint, NULL);
  tg_widget_set_accessible_name (self->search, search_hint);
  tg_widget_set_accessible_name (self->view, _ ("Search results"));
  self->make_row = make_row;
  self->takes_new = takes_new;
  self->owner = owner;
}

void
tg_name_list_add (TgNameList *self, const char *name, const char *words)
{
  g_autofree char *all = g_strjoin (" ", name, words, NULL);
  char *copy;

  if (g_hash_table_contains (self->words, name))
    return;
  copy = g_strdup (name);
  g_ptr_array_add (self->names, copy);
  g_hash_table_insert (self->words, copy, g_utf8_casefold (all, -1));
}

static gboolean
has_every_term (const char *words, GStrv terms)
{
  while (*terms != NULL && strstr (words, *terms) != NULL)
    terms++;
  return *terms == NULL;
}

void
tg_name_list_refresh (TgNameList *self)
{
  g_autofree char *typed = g_strstrip (g_strdup (gtk_editable_get_text (self->search)));
  g_autofree char *folded = g_utf8_casefold (typed, -1);
  g_auto (GStrv) terms = g_strsplit_set (folded, " *", -1);
  GtkStringList *shown = gtk_string_list_new (NULL);
  g_autoptr (GtkNoSelection) model = NULL;
  g_autofree char *count = NULL;
  guint n_found;

  for (guint i = 0; i < self->names->len; i++)
    if (has_every_term (g_hash_table_lookup (self->words, self->names->pdata[i]), terms))
      gtk_string_list_append (shown, self->names->pdata[i]);
  n_found = g_list_model_get_n_items (G_LIST_MODEL (shown));
  count = g_strdup_printf (_ ("%u of %u"), n_found, self->names->len);
  g_object_set (self->count, "label", count, "visible", n_found < self->names->len, NULL);

  /* A pattern leads the names that it matches; a plain name is new only if nothing has it. */
  if (self->takes_new != NULL && self->takes_new (typed)
      && !g_hash_table_contains (self->words, typed)
      && (n_found == 0 || strchr (typed, '*') != NULL))
    gtk_string_list_splice (shown, 0, 0, (const char *[]){ typed, NULL });
  gtk_stack_set_visible_child_name (
      self->stack, g_list_model_get_n_items (G_LIST_MODEL (shown)) > 0 ? "rows" : "empty");
  model = gtk_no_selection_new (G_LIST_MODEL (shown));
  gtk_list_view_set_model (self->view, GTK_SELECTION_MODEL (model));
}

static void
on_bind (TgNameList *self, GtkListItem *item)
{
  GtkWidget *row =
      self->make_row (self->owner, gtk_string_object_get_string (gtk_list_item_get_item (item)));

  gtk_list_item_set_activatable (item, !GTK_IS_BOX (row));
  gtk_list_item_set_child (item, row);
}

/* Arrow keys move the focus by whole rows, so Enter on one presses the button that it is. */
static void
on_activate (TgNameList *self)
{
  GtkWidget *row = gtk_widget_get_focus_child (GTK_WIDGET (self->view));

  if (row != NULL)
    gtk_widget_activate (gtk_widget_get_first_child (row));
}

static void
add_line (GtkBox *box, const char *text, const char *style)
{
  g_object_set (tg_box_add_label (box, text, style), "wrap", FALSE, "ellipsize",
                PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, "max-width-chars", 1, "hexpand",
                TRUE, "tooltip-text", strlen (text) > 50 ? text : NULL, NULL);
}

GtkBox *
tg_name_row_new (const char *title, const char *subtitle)
{
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  GtkBox *texts = tg_box_add_box (row, GTK_ORIENTATION_VERTICAL, 0, NULL);

  gtk_widget_set_valign (GTK_WIDGET (texts), GTK_ALIGN_CENTER);
  add_line (texts, title, NULL);
  if (subtitle != NULL && *subtitle != '\0')
    add_line (texts, subtitle, "caption dim-label");
  return row;
}

static void
tg_name_list_finalize (GObject *object)
{
  g_hash_table_unref (TG_NAME_LIST (object)->words);
  g_ptr_array_unref (TG_NAME_LIST (object)->names);
  G_OBJECT_CLASS (tg_name_list_parent_class)->finalize (object);
}

static void
tg_name_list_class_init (TgNameListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_name_list_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/plan/name-list.ui");
  gtk_widget_class_bind_template_child (widget_class, TgNameList, search);
  gtk_widget_class_bind_template_child (widget_class, TgNameList, count);
  gtk_widget_class_bind_template_child (widget_class, TgNameList, stack);
  gtk_widget_class_bind_template_child (widget_class, TgNameList, view);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, tg_name_list_refresh);
}

static void
tg_name_list_init (TgNameList *self)
{
  self->names = g_ptr_array_new_with_free_func (g_free);
  self->words = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  gtk_widget_init_template (GTK_WIDGET (self));
}
