/* A subject's data: the casebook as it stands, and its rows of each dataset. */
#include "app/pages/compare/tg-sheet-table.h"
#include "app/pages/profile/tg-profile-tabs.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-tables.h"
#include "store/tg-labels.h"

typedef struct
{
  TgSession *session;
  const TgProfileContent *content;
  GtkDropDown *choice; /* The casebooks, then the datasets. */
  GtkLabel *summary;
  GtkWidget *history;
  TgSheetTable *sheet;
  TgTableView *rows;
} Tab;

static Tab *
get_tab (gpointer widget)
{
  return g_object_get_data (widget, "tab");
}

static void
show_chosen (GtkWidget *widget)
{
  const Tab *self = get_tab (widget);
  const GPtrArray *casebooks = self->content->casebooks;
  const guint chosen = gtk_drop_down_get_selected (self->choice);
  TgSheet *sheet = chosen < casebooks->len ? casebooks->pdata[chosen] : NULL;
  const TgSubjectRows *part =
      sheet == NULL && self->content->datasets->len > 0
          ? &g_array_index (self->content->datasets, TgSubjectRows, chosen - casebooks->len)
          : NULL;
  g_autoptr (TgTable) table = part != NULL ? tg_subject_rows_table_new (part) : NULL;

  gtk_widget_set_visible (GTK_WIDGET (self->sheet), sheet != NULL);
  gtk_widget_set_visible (self->history, sheet != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->rows), sheet == NULL);
  gtk_label_set_text (self->summary,
                      sheet != NULL  ? tg_table_get_summary (sheet->table)
                      : part != NULL ? tg_trail_get_source (self->content->profile->study->trail,
                                                            tg_dataset_get_source (part->dataset))
                                           ->path
                                     : "");
  if (sheet != NULL)
    tg_sheet_table_set_sheet (self->sheet, sheet, NULL);
  else
    tg_table_view_set_table (
        self->rows, table,
        _ ("No event gives this subject a value, and no dataset has a row for it."));
}

static void
open_line (GtkWidget *widget, guint position)
{
  const Tab *self = get_tab (widget);
  const TgLine line = tg_sheet_get_line (tg_sheet_table_get_sheet (self->sheet), position);

  tg_session_go (self->session, "events", self->content->profile->scope);
  tg_session_show_row (self->session, line.event != TG_ROW_NONE ? line.event : line.field);
}

static void
open_history (GtkWidget *widget)
{
  const Tab *self = get_tab (widget);

  tg_session_go (self->session, "compare", self->content->profile->scope);
  tg_session_show_tab (self->session, "casebook");
}

static GListModel *
list_choices (const TgProfileContent *content)
{
  GtkStringList *names = gtk_string_list_new (NULL);

  for (guint i = 0; i < content->casebooks->len; i++)
    {
      const char *study = tg_trail_get_row_label (
          content->profile->study->trail, tg_sheet_get_line (content->casebooks->pdata[i], 0).field,
          TG_COLUMN_STUDY);

      gtk_string_list_take (names, g_strjoin (" · ", _ ("Casebook"),
                                              content->casebooks->len > 1 ? study : NULL, NULL));
    }
  TG_FOR_EACH (const TgSubjectRows, part, content->datasets)
    {
      const char *label = tg_dataset_get_label (part->dataset);

      gtk_string_list_take (names,
                            g_strjoin (" · ", tg_dataset_get_name (part->dataset),
                                       label != NULL && *label != '\0' ? label : NULL, NULL));
    }
  return G_LIST_MODEL (names);
}

GtkWidget *
tg_casebook_tab_new (TgSession *session, const TgProfileContent *content)
{
  GtkBox *page = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkBox *header = tg_box_add_box (page, GTK_ORIENTATION_HORIZONTAL, 12, "profile-bar");
  Tab *self = g_new (Tab, 1);

  *self = (Tab){ session, content, GTK_DROP_DOWN (gtk_drop_down_new (list_choices (content), NULL)),
                 .sheet = g_object_new (TG_TYPE_SHEET_TABLE, "vexpand", TRUE, NULL),
                 .rows = g_object_new (TG_TYPE_TABLE_VIEW, "vexpand", TRUE, NULL) };
  g_object_set_data_full (G_OBJECT (page), "tab", self, g_free);
  g_object_set (self->choice, "tooltip-text", _ ("What to Show"), "visible",
                content->casebooks->len + content->datasets->len > 0, NULL);
  gtk_box_append (header, GTK_WIDGET (self->choice));
  self->summary = GTK_LABEL (tg_box_add_label (header, NULL, "dim-label"));
  gtk_widget_set_hexpand (GTK_WIDGET (self->summary), TRUE);
  self->history = tg_box_add_button (header, _ ("Step Through Its History"), NULL,
                                     G_CALLBACK (open_history), page, 0);
  gtk_box_append (page, GTK_WIDGET (self->sheet));
  gtk_box_append (page, GTK_WIDGET (self->rows));
  g_signal_connect_object (self->choice, "notify::selected", G_CALLBACK (show_chosen), page,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->sheet, "activated", G_CALLBACK (open_line), page,
                           G_CONNECT_SWAPPED);
  show_chosen (GTK_WIDGET (page));
  return GTK_WIDGET (page);
}

void
tg_casebook_tab_show_record (GtkWidget *tab, TgRecord record)
{
  const Tab *self = get_tab (tab);

  for (guint i = 0; i < self->content->datasets->len; i++)
    {
      const TgSubjectRows *part = &g_array_index (self->content->datasets, TgSubjectRows, i);
      guint position;

      if (part->dataset != record.dataset
          || !g_array_binary_search (part->rows, &record.row, tg_row_compare, &position))
        continue;
      gtk_drop_down_set_selected (self->choice, self->content->casebooks->len + i);
      tg_table_view_select (self->rows, position);
    }
}
