#include "app/dialogs/import/tg-reading-rows.h"

#include "analysis/proposals/tg-zone-table.h"
#include "app/widgets/tg-choice-search.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define MOST_UNSEARCHED_CHOICES 12
#define WIDEST_CHOICE_CHARACTERS 22
#define WIDEST_LISTED_CHARACTERS 50

static const struct
{
  const char *name;
  const char *label;
} encodings[] = {
  { "WINDOWS-1252", N_ ("Western European (Windows-1252)") },
  { "ISO-8859-15", N_ ("Western European (ISO 8859-15)") },
  { "MACINTOSH", N_ ("Western European (Mac)") },
  { "WINDOWS-1250", N_ ("Central European (Windows-1250)") },
  { "WINDOWS-1251", N_ ("Cyrillic (Windows-1251)") },
  { "WINDOWS-1253", N_ ("Greek (Windows-1253)") },
  { "WINDOWS-1254", N_ ("Turkish (Windows-1254)") },
  { "CP932", N_ ("Japanese (Shift JIS)") },
  { "GB18030", N_ ("Simplified Chinese (GB 18030)") },
  { "BIG5", N_ ("Traditional Chinese (Big5)") },
  { "CP949", N_ ("Korean (Windows-949)") },
};

static void
set_up_choice (GtkSignalListItemFactory *factory, GtkListItem *item, gpointer n_characters)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                   "width-chars", GPOINTER_TO_INT (n_characters) / 2 + 4,
                                   "max-width-chars", GPOINTER_TO_INT (n_characters), NULL);

  gtk_list_item_set_child (item, label);
  gtk_expression_bind (
      gtk_property_expression_new (GTK_TYPE_STRING_OBJECT,
                                   gtk_property_expression_new (GTK_TYPE_LIST_ITEM, NULL, "item"),
                                   "string"),
      label, "label", item);
}

static GtkListItemFactory *
new_factory (int n_characters)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_choice), GINT_TO_POINTER (n_characters));
  return factory;
}

/* So that "New York" finds America/New_York too. */
static char *
dup_searched_text (GtkStringObject *choice)
{
  const char *text = gtk_string_object_get_string (choice);
  g_autofree char *spaced = g_strdelimit (g_strdup (text), "_", ' ');

  return g_strjoin ("\n", text, spaced, NULL);
}

GtkDropDown *
tg_group_add_choice (AdwPreferencesGroup *group, const char *title, const char *subtitle,
                     GListModel *choices)
{
  g_autoptr (GtkListItemFactory) factory = new_factory (WIDEST_CHOICE_CHARACTERS);
  g_autoptr (GtkListItemFactory) list_factory = new_factory (WIDEST_LISTED_CHARACTERS);
  g_autofree char *subtitle_markup = g_markup_escape_text (subtitle != NULL ? subtitle : "", -1);
  g_autofree char *title_markup = g_markup_escape_text (title, -1);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", title_markup, "subtitle",
                                 subtitle_markup, "title-lines", 1, "subtitle-lines", 2, NULL);
  GtkWidget *list =
      gtk_drop_down_new (g_object_ref (choices),
                         gtk_cclosure_expression_new (G_TYPE_STRING, NULL, 0, NULL,
                                                      G_CALLBACK (dup_searched_text), NULL, NULL));

  tg_drop_down_search_anywhere (GTK_DROP_DOWN (list));
  g_object_set (list, "valign", GTK_ALIGN_CENTER, "factory", factory, "list-factory", list_factory,
                "enable-search", g_list_model_get_n_items (choices) > MOST_UNSEARCHED_CHOICES,
                NULL);
  tg_widget_set_accessible_name (list, title);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), list);
  adw_action_row_set_activatable_widget (ADW_ACTION_ROW (row), list);
  adw_preferences_group_add (group, row);
  return GTK_DROP_DOWN (list);
}

GtkDropDown *
tg_group_add_zones (AdwPreferencesGroup *group, const char *zone)
{
  g_auto (GStrv) names = tg_zone_table_dup_zones (NULL);
  g_autoptr (GtkStringList) zones = gtk_string_list_new ((const char *const *) names);
  const gboolean is_utc = g_strcmp0 (zone, "UTC") == 0;
  GtkDropDown *list;

  gtk_string_list_splice (
      zones, 0, 0, (const char *const[]){ _ ("Not known"), "UTC", is_utc ? NULL : zone, NULL });
  list =
      tg_group_add_choice (group, _ ("Time zone"), _ ("For times that are written without a zone"),
                           G_LIST_MODEL (zones));
  gtk_widget_set_name (GTK_WIDGET (list), "zone");
  gtk_drop_down_set_selected (list, zone == NULL ? 0 : is_utc ? 1 : 2);
  return list;
}

const char *
tg_zones_get_chosen (GtkDropDown *zones)
{
  GtkStringObject *chosen = gtk_drop_down_get_selected_item (zones);

  return chosen != NULL && gtk_drop_down_get_selected (zones) > 0
             ? gtk_string_object_get_string (chosen)
             : NULL;
}

GtkDropDown *
tg_group_add_date_orders (AdwPreferencesGroup *group, TgDateOrder order)
{
  const char *const labels[] = { [TG_DATE_ORDER_UNKNOWN] = _ ("Work it out"),
                                 [TG_DATE_ORDER_DMY] = _ ("Day first"),
                                 [TG_DATE_ORDER_MDY] = _ ("Month first"),
                                 [TG_DATE_ORDER_YMD] = _ ("Year first"),
                                 NULL };
  g_autoptr (GtkStringList) orders = gtk_string_list_new (labels);
  GtkDropDown *list = tg_group_add_choice (group, _ ("Date order"),
                                           _ ("For dates such as 03/04/24"), G_LIST_MODEL (orders));

  gtk_drop_down_set_selected (list, order);
  return list;
}

GtkDropDown *
tg_encodings_new (const char *unchosen)
{
  const char *labels[G_N_ELEMENTS (encodings) + 2] = { unchosen };
  GtkWidget *list;

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++)
    labels[i + 1] = _ (encodings[i].label);
  list = gtk_drop_down_new_from_strings (labels);
  tg_widget_set_accessible_name (list, _ ("Encoding"));
  return GTK_DROP_DOWN (list);
}

const char *
tg_encodings_get_chosen (GtkDropDown *list)
{
  const guint position = gtk_drop_down_get_selected (list);

  return position > 0 ? encodings[position - 1].name : NULL;
}
