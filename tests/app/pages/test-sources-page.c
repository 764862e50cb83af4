/* The import assistant, fitness, aliases and withdrawal, in the real window. */
#include "app/window-driver.h"

#include "support/tg-test.h"

#include <archive.h>
#include <archive_entry.h>

#define EDC                                                                                        \
  "timestamp,system,subject,item,old_value,new_value,reason,user\n"                                \
  "2024-03-01 10:00,EDC,001,HR,,70,,crc\n2024-03-02 10:00,EDC,001,HR,70,72,,crc\n"                 \
  "2024-03-02 11:00,EDC,002,HR,,64,,crc\n"

static TgWindow *
open_text (const char *name, const char *text)
{
  g_autofree char *path = tg_test_write (name, text, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  return window;
}

static const TgTrail *
get_trail (TgWindow *window)
{
  return tg_session_get_trail (tg_window_get_session (window));
}

static void
choose (GtkWindow *dialog, const char *name, const char *text)
{
  GtkDropDown *choice = driver_find (dialog, name);
  GtkStringList *texts = GTK_STRING_LIST (gtk_drop_down_get_model (choice));
  guint position = 0;

  while (g_strcmp0 (gtk_string_list_get_string (texts, position), text) != 0)
    g_assert_nonnull (gtk_string_list_get_string (texts, position++));
  gtk_drop_down_set_selected (choice, position);
}

static void
answer (TgWindow *window, const char *entry, const char *text, const char *button)
{
  GtkWindow *dialog = driver_get_dialog (window);

  if (text != NULL)
    gtk_editable_set_text (driver_find (dialog, entry), text);
  driver_click (dialog, button);
}

static void
test_assistant (void)
{
  TgWindow *window = open_text ("odd.csv", "kiedy;kto;pole;czyn;bylo;jest\n"
                                           "01.02.2024 10:00;<b>@x;HR;Dodano;;70\n"
                                           "02.02.2024 10:00;<b>@x;HR;Zmieniono;70;72\n"
                                           "03.02.2024 10:00;<b>@x;;Wejście;;\n");
  GtkWindow *assistant = driver_get_dialog (window);
  g_autofree char *saved = tg_test_scratch_path ("mapping.ini");
  g_autofree char *text = NULL;
  g_autofree char *time = NULL;

  tg_assert_contains (driver_read (assistant), "Guessed: <b>@x");
  tg_assert_contains (driver_read (assistant), "Choose the date order");
  choose (assistant, "order", "Day first");
  choose (assistant, "zone", "Europe/Warsaw");
  choose (assistant, "item", "pole");
  choose (assistant, "type", "czyn");
  choose (assistant, "Wejście", "Login");
  tg_assert_contains (driver_read (assistant), "2024-02-02 09:00:00\nChanged\n");

  gtk_widget_activate_action (GTK_WIDGET (assistant), "mapping.save-file", "^ay", saved);
  g_assert_true (g_file_get_contents (saved, &text, NULL, NULL));
  tg_assert_contains (text, "Wejście = USER_LOGIN");
  choose (assistant, "item", "No column");
  gtk_widget_activate_action (GTK_WIDGET (assistant), "mapping.load-file", "^ay", saved);

  driver_click (assistant, "Apply");
  time = tg_trail_dup_cell (get_trail (window), 1, TG_COLUMN_TIMESTAMP);
  g_assert_cmpstr (time, ==, "2024-02-02T09:00:00Z");
  g_assert_cmpstr (tg_trail_get_text (get_trail (window), 1, TG_COLUMN_ITEM), ==, "HR");
  driver_close_window (window);
}

static void
test_read_again (void)
{
  TgWindow *window = open_text ("edc.csv", EDC);
  g_autofree char *time = NULL;

  driver_go (window, "sources");
  driver_click (window, "Read Again…");
  choose (driver_get_dialog (window), "zone", "Asia/Tokyo");
  answer (window, NULL, NULL, "Apply");
  time = tg_trail_dup_cell (get_trail (window), 0, TG_COLUMN_TIMESTAMP);
  g_assert_cmpstr (time, ==, "2024-03-01T01:00:00Z");
  driver_close_window (window);
}

static void
test_fitness_join_and_withdraw (void)
{
  TgWindow *window = open_text ("edc.csv", EDC);
  g_autofree char *diary = tg_test_write (
      "diary.csv", "timestamp,system,subject,user,action\n2024-03-05 10:00,Diary,1,p,Login\n", -1);

  driver_add (window, diary);
  driver_go (window, "sources");
  driver_click (window, "Fitness");
  tg_assert_contains (driver_read (window), "The trail covers 2024-03-01 to 2024-03-05");
  tg_assert_contains (driver_read (window), "Queries\nAbsent\n");
  driver_click (window, "Match…");
  answer (window, NULL, NULL, "Match");
  g_assert_cmpstr (tg_trail_get_text (get_trail (window), 3, TG_COLUMN_SUBJECT), ==, "001");

  driver_click (window, "Changes that give a reason");
  g_assert_cmpuint (tg_session_get_rows (tg_window_get_session (window))->len, ==, 1);

  driver_go (window, "sources");
  driver_click (window, "Deliveries");
  driver_click (window, "Withdraw…");
  answer (window, "GtkEntry", "Another study's", "Withdraw");
  g_assert_cmpuint (tg_trail_get_n_rows (get_trail (window)), ==, 3);
  tg_assert_contains (driver_read (window), "Another study's");
  driver_close_window (window);
}

static void
test_password (void)
{
  g_autofree char *path = tg_test_scratch_path ("locked.zip");
  struct archive *writer = archive_write_new ();
  struct archive_entry *entry = archive_entry_new ();
  TgWindow *window = driver_new_window ();

  archive_write_set_format_zip (writer);
  archive_write_set_options (writer, "zip:encryption=aes256");
  archive_write_set_passphrase (writer, "sesame");
  archive_write_open_filename (writer, path);
  archive_entry_set_pathname (entry, "edc.csv");
  archive_entry_set_mode (entry, AE_IFREG | 0600);
  archive_write_header (writer, entry);
  archive_write_data (writer, EDC, strlen (EDC));
  archive_entry_free (entry);
  archive_write_free (writer);

  driver_open (window, path);
  answer (window, "GtkEntry", "barley", "Import");
  tg_assert_contains (driver_read (driver_get_dialog (window)), "password is wrong");
  answer (window, "GtkEntry", "sesame", "Import");
  g_assert_cmpuint (tg_trail_get_n_rows (get_trail (window)), ==, 3);
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/sources-page/assistant", test_assistant);
  g_test_add_func ("/sources-page/read-again", test_read_again);
  g_test_add_func ("/sources-page/fitness-join-and-withdraw", test_fitness_join_and_withdraw);
  g_test_add_func ("/sources-page/password", test_password);
  return g_test_run ();
}
