/* The session's properties notify when they change, and only then; and boxes follow list models. */
#include "app/models/tg-array-model.h"
#include "app/models/tg-work.h"
#include "app/widgets/tg-box-binding.h"
#include "app/window-driver.h"
#include "case/deliveries/tg-case-import.h"
#include "support/tg-test.h"

static void
note_change (GString *names, GParamSpec *property)
{
  g_string_append_printf (names, "%s ", property->name);
}

static void
assert_changed (GString *names, const char *expected)
{
  g_assert_cmpstr (g_strchomp (names->str), ==, expected);
  g_string_truncate (names, 0);
}

static void
finish_work (void)
{
  while (tg_work_is_pending ())
    g_main_context_iteration (NULL, TRUE);
}

static TgCase *
open_without_checks (void)
{
  g_autofree char *trail = g_build_filename (g_get_home_dir (), "trail.csv", NULL);
  g_autofree char *folder = g_build_filename (g_get_home_dir (), "case", NULL);

  g_assert_cmpint (g_mkdir_with_parents (g_get_home_dir (), 0700), ==, 0);
  g_assert_true (g_file_set_contents (trail,
                                      "timestamp,subject,item,type,new_value,user\n"
                                      "2024-03-01T10:00:00Z,S1,AGE,ITEM_VALUE_ENTERED,40,crc\n",
                                      -1, NULL));
  tg_case_unref (
      tg_case_import_into (folder, (const char *const[]){ trail, NULL }, NULL, NULL, NULL, NULL));
  return tg_case_open (folder, NULL, NULL);
}

static int n_steps_run; /* Atomic. */

static gboolean
note_turn (gpointer turn, const TgProgress *progress, GError **error)
{
  *(int *) turn = g_atomic_int_add (&n_steps_run, 1) + 1;
  return TRUE;
}

static void
keep_job (gpointer job)
{
}

static void
test_background (void)
{
  static const TgWork work = { note_turn, NULL, NULL, keep_job };
  int first = 0, background = 0, second = 0;

  finish_work ();
  tg_work_start (&work, NULL, &first, NULL);
  tg_work_start_in_background (&work, NULL, &background, NULL);
  tg_work_start (&work, NULL, &second, NULL);
  g_assert_true (tg_work_is_awaited ());
  finish_work ();
  g_assert_cmpint (background, ==, 3);

  tg_work_start_in_background (&work, NULL, &background, NULL);
  g_assert_true (tg_work_is_pending ());
  g_assert_false (tg_work_is_awaited ());
  finish_work ();
  g_assert_cmpint (background, ==, 4);
}

static void
test_notifications (void)
{
  TgSession *session = tg_session_new (open_without_checks ());
  g_autoptr (GString) names = g_string_new (NULL);

  g_signal_connect_swapped (session, "notify", G_CALLBACK (note_change), names);
  finish_work ();
  assert_changed (names, "selecting rows");

  tg_session_reload (session);
  tg_session_go (session, "overview", NULL);
  g_object_set (session, "site-time", FALSE, "locked", FALSE, NULL);
  assert_changed (names, "");

  tg_session_go (session, "events", NULL);
  assert_changed (names, "place page can-go-back");
  tg_session_add_filter (session, TG_COLUMN_USER, "crc", FALSE);
  finish_work ();
  assert_changed (names, "selecting place selecting rows");
  g_object_set (session, "site-time", TRUE, NULL);
  assert_changed (names, "site-time");

  g_assert_true (tg_case_run_checks (tg_session_get_case (session), NULL, NULL));
  tg_session_reload (session);
  tg_session_reload (session);
  assert_changed (names, "checked");
  g_assert_finalize_object (session);
  g_main_context_iteration (NULL, FALSE);
  finish_work ();
}

static void
assert_profile (TgSession *session, TgColumn column, const char *key)
{
  TgColumn shown;

  g_assert_cmpstr (tg_session_get_page (session), ==, "profile");
  g_assert_cmpstr (tg_session_get_profile (session, &shown), ==, key);
  g_assert_cmpint (shown, ==, column);
}

static void
test_profiles_are_steps (void)
{
  TgSession *session = tg_session_new (open_without_checks ());
  TgColumn column;

  tg_session_show_profile (session, TG_COLUMN_SUBJECT_LABEL, "S1");
  tg_session_show_profile (session, TG_COLUMN_SUBJECT, "S1");
  tg_session_show_profile (session, TG_COLUMN_USER, "crc");
  assert_profile (session, TG_COLUMN_USER, "crc");
  tg_session_step (session, -1);
  assert_profile (session, TG_COLUMN_SUBJECT, "S1");
  tg_session_step (session, -1);
  g_assert_null (tg_session_get_profile (session, &column));
  g_assert_false (tg_session_can_step (session, -1));
  tg_session_step (session, 1);
  assert_profile (session, TG_COLUMN_SUBJECT, "S1");
  finish_work ();
  g_assert_finalize_object (session);
  g_main_context_iteration (NULL, FALSE);
  finish_work ();
}

static GtkWidget *
new_label (gpointer item, gpointer unused)
{
  return gtk_label_new (tg_array_item_get_record (item));
}

static void
test_bound_box (void)
{
  g_autoptr (GPtrArray) words = g_ptr_array_new_with_free_func (g_free);
  TgArrayModel *model = tg_array_model_new ();
  GtkWidget *box = g_object_ref_sink (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));

  tg_box_bind_model (GTK_BOX (box), G_LIST_MODEL (model), new_label, NULL);
  g_object_bind_property (model, "n-items", box, "visible", G_BINDING_SYNC_CREATE);
  g_assert_false (gtk_widget_get_visible (box));

  g_ptr_array_add (words, g_strdup ("first"));
  g_ptr_array_add (words, g_strdup ("last"));
  tg_array_model_set_records (model, words);
  g_assert_true (gtk_widget_get_visible (box));
  g_assert_cmpstr (gtk_label_get_text (GTK_LABEL (gtk_widget_get_first_child (box))), ==, "first");
  g_assert_cmpstr (gtk_label_get_text (GTK_LABEL (gtk_widget_get_last_child (box))), ==, "last");

  tg_array_model_set_records (model, NULL);
  g_assert_null (gtk_widget_get_first_child (box));
  g_assert_finalize_object (box);
  g_assert_finalize_object (model);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/session/notifications", test_notifications);
  g_test_add_func ("/session/profiles-are-steps", test_profiles_are_steps);
  g_test_add_func ("/session/bound-box", test_bound_box);
  g_test_add_func ("/session/background", test_background);
  return g_test_run ();
}
