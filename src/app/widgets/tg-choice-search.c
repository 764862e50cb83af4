#include "app/widgets/tg-choice-search.h"

static gpointer
find_part (GtkWidget *widget, GType type)
{
  gpointer part = G_TYPE_CHECK_INSTANCE_TYPE (widget, type) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && part == NULL;
       child = gtk_widget_get_next_sibling (child))
    part = find_part (child, type);
  return part;
}

/* The filter is private, but can be reached through the models of the popup's list. */
static void
loosen_filter (GtkDropDown *choice)
{
  GtkListView *list = find_part (GTK_WIDGET (choice), GTK_TYPE_LIST_VIEW);
  gpointer selection = list != NULL ? gtk_list_view_get_model (list) : NULL;
  gpointer model =
      GTK_IS_SINGLE_SELECTION (selection) ? gtk_single_selection_get_model (selection) : NULL;
  gpointer filter =
      GTK_IS_FILTER_LIST_MODEL (model) ? gtk_filter_list_model_get_filter (model) : NULL;

  if (GTK_IS_STRING_FILTER (filter))
    gtk_string_filter_set_match_mode (filter, GTK_STRING_FILTER_MATCH_MODE_SUBSTRING);
}

void
tg_drop_down_search_anywhere (GtkDropDown *choice)
{
  GtkSearchEntry *search = find_part (GTK_WIDGET (choice), GTK_TYPE_SEARCH_ENTRY);

  /* The popup opens with the focus in its list, where typing would be lost. */
  if (search != NULL)
    gtk_search_entry_set_key_capture_widget (search,
                                             find_part (GTK_WIDGET (choice), GTK_TYPE_POPOVER));
  g_signal_connect (choice, "notify::model", G_CALLBACK (loosen_filter), NULL);
  g_signal_connect (choice, "notify::expression", G_CALLBACK (loosen_filter), NULL);
  loosen_filter (choice);
}
