/* What the random histories of study/test-agreement.c cannot hold: undated events, a history that
 * begins with a change, and a source whose own order outranks its clock. */
#include "import/import-support.h"

#include "store/tg-field-cursor.h"
#include "store/tg-trail-builder.h"

#define HEADER "timestamp,subject,form,item,type,old_value,new_value,user\n"
#define DAY_ONE (19723 * G_TIME_SPAN_DAY) /* 2024-01-01 */

/* Of the trail's last field at the end of @day, by the cursor and by the daily statuses. */
static void
assert_status (const TgTrail *trail, int day, TgStatus expected)
{
  const TgTime end = day > 0 ? DAY_ONE + day * G_TIME_SPAN_DAY - 1 : TG_TIME_NONE;
  const TgStatuses *statuses = tg_trail_get_statuses (trail);
  g_autofree TgStatusSet *sets = tg_statuses_dup_sets (statuses, end);
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (trail);
  TgMoment moment = TG_MOMENT_END;
  TgFieldState state;

  if (day > 0)
    moment.end_row = tg_events_find_time (cursor->events, end);
  state = tg_field_cursor_read (cursor, cursor->fields->n_fields - 1, moment);
  g_assert_cmpint (tg_status_set_get_last (state.statuses), ==, expected);
  g_assert_cmpuint (sets[tg_vector_get (&statuses->courses, cursor->own.end[-1])], ==,
                    state.statuses);
}

static void
test_change_first_and_undated_last (void)
{
  g_autoptr (TgTrail) trail =
      import_read_text ("a.csv", HEADER "2024-01-02T09:00:00Z,A,F,,DATA_SIGNED,,,c\n"
                                        "2024-01-03T09:00:00Z,A,F,X,ITEM_VALUE_MODIFIED,1,2,c\n"
                                        "soon,A,F,X,DATA_LOCKED,,,c\n");

  assert_status (trail, 1, TG_STATUS_ENTERED);
  assert_status (trail, 2, TG_STATUS_SIGNED);
  assert_status (trail, 9, TG_STATUS_ENTERED);
  assert_status (trail, 0, TG_STATUS_LOCKED);
}

static void
test_sequence_outranks_clock (void)
{
  static const TgEventType types[] = { TG_EVENT_ITEM_VALUE_ENTERED, TG_EVENT_DATA_VERIFIED,
                                       TG_EVENT_ITEM_VALUE_ENTERED };
  static const guint64 sequences[] = { 2, 3, 1 };
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("a.xml", "", 0, "odm");
  g_autoptr (TgTrail) trail = NULL;

  tg_trail_builder_begin_source (builder, source);
  for (guint i = 0; i < G_N_ELEMENTS (types); i++)
    {
      TgEvent event = { .time = DAY_ONE + i * G_TIME_SPAN_DAY,
                        .type = types[i],
                        .flags = TG_FLAG_FILE_SEQUENCE,
                        .sequence = sequences[i],
                        .identity = tg_text ("record") };

      event.text[TG_COLUMN_ITEM] = tg_text ("X");
      event.text[TG_COLUMN_NEW_VALUE] = tg_text ("1");
      tg_trail_builder_add_event (builder, &event, &(TgLocation){ 0 });
    }
  trail = tg_trail_builder_finish (builder);
  assert_status (trail, 1, TG_STATUS_ENTERED);
  assert_status (trail, 2, TG_STATUS_VERIFIED);
  assert_status (trail, 3, TG_STATUS_VERIFIED);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/store/cursor/change-first-and-undated-last",
                   test_change_first_and_undated_last);
  g_test_add_func ("/store/cursor/sequence-outranks-clock", test_sequence_outranks_clock);
  return g_test_run ();
}
