#include "app/pages/compare/tg-line-detail.h"

#include "app/widgets/tg-event-line.h"
#include "app/widgets/tg-marked-text.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"

#define MOST_COLUMNS 60
#define MOST_SUBJECTS 40

typedef struct
{
  GtkBox *box;
  TgSession *session;
  const TgSheet *sheet;
  TgLine line;
} Detail;

static char *
dup_label (const Detail *self, guint cell)
{
  GString *text = g_string_new (NULL);

  tg_line_append_label (&self->line, self->sheet->study->trail, cell, text);
  return g_string_free (text, FALSE);
}

/* NULL if the sheet has no such column for people. */
static const char *
get_title (const Detail *self, guint cell)
{
  for (guint i = 0; i < tg_table_get_n_columns (self->sheet->table); i++)
    if (tg_table_get_column (self->sheet->table, i)->id == cell)
      return tg_table_column_get_title (tg_table_get_column (self->sheet->table, i));
  return NULL;
}

static GtkWidget *
add_short_label (GtkBox *box, const char *text, const char *style, int n_lines)
{
  GtkWidget *label = tg_box_add_label (box, text, style);

  g_object_set (label, "lines", n_lines, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  return label;
}

static void
add_heading (const Detail *self)
{
  static const guint place_cells[] = { TG_COLUMN_VISIT, TG_COLUMN_FORM };
  g_autofree char *name =
      dup_label (self, self->line.kind != NULL ? TG_CELL_LABEL : TG_COLUMN_ITEM);
  g_autoptr (GString) place = g_string_new (self->line.key);

  for (gsize i = 0; self->line.key == NULL && i < G_N_ELEMENTS (place_cells); i++)
    {
      g_autofree char *part = dup_label (self, place_cells[i]);

      if (*part != '\0')
        g_string_append_printf (place, "%s%s", place->len > 0 ? " · " : "", part);
    }
  if (self->line.is_critical)
    g_string_append_printf (place, "%s%s", place->len > 0 ? " · " : "", _ ("★ critical item"));
  add_short_label (self->box, *name != '\0' ? name : _ ("Whole row"), "title-4", 3);
  add_short_label (self->box, place->str, "dim-label", 3);
}

/* With the value as written, where the design decodes it. */
static char *
dup_value (const char *value, const char *label, const char *unit)
{
  g_autofree char *both = label != NULL && !g_str_equal (label, value)
                              ? g_strdup_printf ("%s (%s)", label, value)
                              : g_strdup (value != NULL ? value : "");
  GString *text = g_string_new (NULL);

  tg_text_append_printable (text, both);
  if (unit != NULL)
    tg_text_append_printable (g_string_append_c (text, ' '), unit);
  return g_string_free (text, FALSE);
}

static GtkWidget *
add_card (GtkBox *box, const char *title, const char *value, const char *style)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 2, "value-card");

  tg_box_add_label (card, title, "caption dim-label");
  return add_short_label (card, *value != '\0' ? value : _ ("no value"),
                          *value != '\0' ? style : "dim-label", 8);
}

static void
add_values (const Detail *self)
{
  const TgLine *line = &self->line;
  g_autofree char *before = dup_value (line->old_value, line->old_label, line->old_unit);
  g_autofree char *after = dup_value (line->new_value, line->new_label, line->new_unit);
  const TgValueDiff diff = tg_line_diff_values (line, self->sheet->study->trail);
  GtkBox *pair;

  if (get_title (self, TG_CELL_VALUE) != NULL)
    {
      add_card (self->box, line->state.is_deleted ? _ ("Deleted value") : _ ("Value"), after,
                line->state.is_deleted ? "struck" : NULL);
      return;
    }
  if ((*before == '\0' && *after == '\0') || (line->key != NULL && line->variable == NULL))
    return;
  pair = tg_box_add_box (self->box, GTK_ORIENTATION_HORIZONTAL, 6, NULL);
  gtk_box_set_homogeneous (pair, TRUE);
  tg_label_mark_difference (add_card (pair, get_title (self, TG_COLUMN_OLD_VALUE), before, NULL),
                            &diff, before, 0, after, -1);
  tg_label_mark_difference (add_card (pair, get_title (self, TG_COLUMN_NEW_VALUE), after, NULL),
                            &diff, before, -1, after, 0);
  tg_box_add_difference (self->box, &diff);
}

static void
add_facts (const Detail *self)
{
  static const guint cells[] = { TG_CELL_CHANGE, TG_CELL_STATUS, TG_CELL_PARENT };

  for (gsize i = 0; i < G_N_ELEMENTS (cells); i++)
    if (get_title (self, cells[i]) != NULL)
      {
        g_autofree char *text = dup_label (self, cells[i]);

        tg_box_add_fact (self->box, get_title (self, cells[i]), text, NULL);
      }
  if (self->line.kind != NULL)
    {
      g_autofree char *property = dup_label (self, TG_CELL_VARIABLE);

      tg_box_add_fact (self->box, _ ("Property"), property, NULL);
    }
  if (self->line.state.outdated != 0)
    {
      g_autofree char *marks = dup_label (self, TG_CELL_OUTDATED);
      g_autofree char *text = g_strdup_printf (_ ("⚠ It changed after it was marked: %s."), marks);

      tg_box_add_label (self->box, text, "warning");
    }
  if (self->line.state.value.is_old)
    tg_box_add_label (self->box,
                      _ ("The trail does not show this value's entry. The next change states it "
                         "as the old value."),
                      "caption dim-label");
}

static void
add_links (const Detail *self)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_SUBJECT };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      g_autoptr (GString) key = g_string_new (NULL);
      g_autofree char *label = dup_label (self, columns[i]);

      tg_line_append_cell (&self->line, self->sheet->study->trail, columns[i], key);
      tg_box_add_profile_fact (self->box, tg_column_get_title (columns[i]), columns[i], key->str,
                               label);
    }
}

static void
add_history (const Detail *self)
{
  const TgRow event = self->line.event;
  g_autoptr (GArray) rows = tg_trail_get_history (self->sheet->study->trail, self->line.field);
  guint position = 0;

  /* The deletion or restoration of the record around it. */
  while (position < rows->len && g_array_index (rows, TgRow, position) < event)
    position++;
  if (event != TG_ROW_NONE
      && tg_trail_find_field (self->sheet->study->trail, event)
             != tg_trail_find_field (self->sheet->study->trail, self->line.field))
    g_array_insert_val (rows, position, event);

  tg_box_add_label (self->box, _ ("The field's whole history"), "heading section");
  tg_box_add_event_lines (self->box, self->session, rows, event);
}

static void
add_record (const Detail *self, TgRecord record)
{
  const guint n_columns = tg_dataset_get_n_columns (record.dataset);
  const TgSource *source =
      tg_trail_get_source (self->sheet->study->trail, tg_dataset_get_source (record.dataset));
  g_autofree char *origin = g_strdup_printf (
      _ ("%s, line %lu"), source->path, (gulong) tg_dataset_get_line (record.dataset, record.row));
  GtkBox *cells;

  tg_box_add_label (self->box, tg_dataset_get_name (record.dataset), "heading section");
  tg_box_add_label (self->box, origin, "caption dim-label");
  cells = tg_box_add_box (self->box, GTK_ORIENTATION_VERTICAL, 0, "caption");
  for (guint i = 0; i < MIN (n_columns, MOST_COLUMNS); i++)
    {
      const char *cell = tg_dataset_get_cell (record.dataset, record.row, (int) i);
      g_autofree char *text = g_strdup_printf (
          "%s = %s", tg_dataset_get_column (record.dataset, i)->name, cell != NULL ? cell : "");

      add_short_label (cells, text, NULL, 4);
    }
  if (n_columns > MOST_COLUMNS)
    tg_box_add_label (cells, _ ("Sources shows the other columns."), "dim-label");
}

/* The scope, with the line's own terms in place of any on the same columns. */
static void
show_events (TgSession *session, GtkButton *button)
{
  const TgFilter *own = g_object_get_data (G_OBJECT (button), "filter");
  g_autoptr (TgFilter) filter = tg_filter_copy (tg_session_get_filter (session));

  for (guint i = 0; i < own->terms->len; i++)
    {
      const TgFilterTerm *term = own->terms->pdata[i];

      for (guint k = filter->terms->len; k-- > 0;)
        if (((const TgFilterTerm *) filter->terms->pdata[k])->column == term->column)
          g_ptr_array_remove_index (filter->terms, k);
      for (GStrv value = term->values; *value != NULL; value++)
        tg_filter_add (filter, term->column, *value, FALSE);
    }
  tg_session_go (session, "events", filter);
}

static void
add_subjects (const Detail *self)
{
  const TgLine *line = &self->line;
  g_auto (GStrv) keys =
      g_strsplit (line->subjects != NULL ? line->subjects : "", "; ", MOST_SUBJECTS + 1);
  g_autofree char *heading = tg_text_with_count (
      ngettext ("%s subject affected", "%s subjects affected", line->count), line->count);
  g_autoptr (GString) names = g_string_new (NULL);
  GtkWidget *button;

  tg_box_add_label (self->box, heading, "heading section");
  tg_box_add_label (self->box,
                    line->change == TG_CHANGE_ADDED
                        ? _ ("Those in scope with a value in what it was added to.")
                        : _ ("Those in scope with a value in it."),
                    "caption dim-label");
  if (line->count == 0)
    return;

  button = gtk_button_new_with_label (_ ("Open in Events"));
  g_object_set_data_full (G_OBJECT (button), "filter", tg_filter_copy (line->filter),
                          (GDestroyNotify) tg_filter_free);
  g_signal_connect_object (button, "clicked", G_CALLBACK (show_events), self->session,
                           G_CONNECT_SWAPPED);
  gtk_box_append (self->box, button);
  for (guint i = 0; keys[i] != NULL; i++)
    {
      const TgDesignEntry *entry = tg_design_find (tg_trail_get_design (self->sheet->study->trail),
                                                   TG_DESIGN_SUBJECT, keys[i]);

      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "",
                              i == MOST_SUBJECTS                      ? "…"
                              : entry != NULL && entry->label != NULL ? entry->label
                                                                      : keys[i]);
    }
  tg_box_add_label (self->box, names->str, "caption");
}

void
tg_box_add_line_detail (GtkBox *box, TgSession *session, const TgSheet *sheet, guint position)
{
  const Detail self = { box, session, sheet, tg_sheet_get_line (sheet, position) };

  add_heading (&self);
  add_values (&self);
  add_facts (&self);
  add_links (&self);
  if (self.line.field != TG_ROW_NONE)
    add_history (&self);
  for (gsize i = 0; i < G_N_ELEMENTS (self.line.records); i++)
    if (self.line.records[i].dataset != NULL)
      add_record (&self, self.line.records[i]);
  if (self.line.kind != NULL)
    add_subjects (&self);
}
