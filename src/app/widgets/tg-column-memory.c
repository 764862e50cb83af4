/* A layout is an "a(sib)": each column's name, the width that the user gave it for ordinary text
 * or else 0, and whether it is shown. */
#include "app/widgets/tg-column-memory.h"

#include "app/models/tg-settings.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-text-scale.h"

#include <math.h>

#define NAME_KEY "tg-column-name"
#define MEMORY_KEY "tg-column-memory"
#define LEAST_WIDTH 24
#define MOST_WIDTH 4000

typedef struct
{
  const char *table;
  GVariant *original;
  GVariant *known; /* As last loaded or saved. Only a change to it is saved. */
} Memory;

static void
memory_free (gpointer data)
{
  Memory *memory = data;

  g_variant_unref (memory->original);
  g_variant_unref (memory->known);
  g_free (memory);
}

void
tg_column_memory_name (GtkColumnViewColumn *column, const char *name)
{
  g_object_set_data (G_OBJECT (column), NAME_KEY, (gpointer) name);
}

static GVariant *
dup_layout (GtkColumnView *view)
{
  GListModel *columns = gtk_column_view_get_columns (view);
  GVariantBuilder layout = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a(sib)"));

  for (guint i = 0; i < g_list_model_get_n_items (columns); i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);

      g_variant_builder_add (
          &layout, "(sib)", g_object_get_data (G_OBJECT (column), NAME_KEY),
          (int) lround (tg_table_column_get_chosen_width (column) / tg_text_scale_get ()),
          gtk_column_view_column_get_visible (column));
    }
  return g_variant_ref_sink (g_variant_builder_end (&layout));
}

/* A column that the layout lacks goes last, and a name that the table lacks is passed over. */
static void
apply (GtkColumnView *view, GVariant *layout)
{
  GListModel *columns = gtk_column_view_get_columns (view);
  GVariantIter iter;
  const char *name;
  int width;
  gboolean is_shown;
  guint n_placed = 0;

  for (g_variant_iter_init (&iter, layout);
       g_variant_iter_next (&iter, "(&sib)", &name, &width, &is_shown);)
    for (guint i = n_placed; i < g_list_model_get_n_items (columns); i++)
      {
        g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);

        if (!g_str_equal (g_object_get_data (G_OBJECT (column), NAME_KEY), name))
          continue;
        g_object_set (
            column, "visible", is_shown, "fixed-width",
            width > 0 ? (int) (CLAMP (width, LEAST_WIDTH, MOST_WIDTH) * tg_text_scale_get ()) : -1,
            NULL);
        if (i != n_placed)
          gtk_column_view_insert_column (view, n_placed, column);
        n_placed++;
        break;
      }
}

static void
load (GtkColumnView *view)
{
  Memory *memory = g_object_get_data (G_OBJECT (view), MEMORY_KEY);
  g_autoptr (GVariant) tables = g_settings_get_value (tg_settings_get (), "columns");
  g_autoptr (GVariant) layout = g_variant_lookup_value (tables, memory->table, NULL);

  apply (view, layout != NULL ? layout : memory->original);
  g_variant_unref (memory->known);
  memory->known = dup_layout (view);
}

static void
save (GtkColumnView *view)
{
  const Memory *memory = g_object_get_data (G_OBJECT (view), MEMORY_KEY);
  g_autoptr (GVariant) layout = dup_layout (view);
  g_autoptr (GVariant) tables = g_settings_get_value (tg_settings_get (), "columns");
  GVariantBuilder all = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a{sa(sib)}"));
  GVariantIter iter;
  const char *table;
  GVariant *other;

  if (g_variant_equal (layout, memory->known))
    return;
  for (g_variant_iter_init (&iter, tables);
       g_variant_iter_loop (&iter, "{&s@a(sib)}", &table, &other);)
    if (!g_str_equal (table, memory->table))
      g_variant_builder_add (&all, "{s@a(sib)}", table, other);
  g_variant_builder_add (&all, "{s@a(sib)}", memory->table, layout);
  g_settings_set_value (tg_settings_get (), "columns", g_variant_builder_end (&all));
}

void
tg_column_memory_attach (GtkColumnView *view, const char *table)
{
  if (tg_settings_get () == NULL)
    return;

  const Memory memory = { table, dup_layout (view), dup_layout (view) };

  g_object_set_data_full (G_OBJECT (view), MEMORY_KEY, g_memdup2 (&memory, sizeof memory),
                          memory_free);
  load (view);
  tg_settings_watch ("columns", G_CALLBACK (load), view);

  /* Not at each change: dragging a width would write the settings at every pixel. */
  g_signal_connect (view, "unmap", G_CALLBACK (save), NULL);
}
